//! The named fields of `(a: 1, b: 2)`. The fields that a reader asks for are the ones that exist.

use super::lexer::Kind;
use super::node::Node;
use super::report::{MAX_FAULTS, clip};
use crate::scene::spelling;

/// More than any struct has, with room for as many unknown ones as can be reported.
const MAX_FIELDS: usize = 2 * MAX_FAULTS;

pub(in crate::scene) struct Fields<'a> {
    /// Keys and values that nobody has asked for yet.
    unread: Vec<(Node<'a>, Node<'a>)>,
    asked: Vec<&'static str>,
    missing: Vec<&'static str>,
}

impl<'a> Node<'a> {
    /// Reads a struct, then reports the fields that `read` did not ask for or did not find.
    pub(in crate::scene) fn fields<T>(self, read: impl FnOnce(&mut Fields<'a>) -> Option<T>) -> Option<T> {
        if self.bracket() != Some('(') {
            return self.expected("fields in `(..)`");
        }
        let faults = self.document.fault_count();
        let unread = self.pairs().take(MAX_FIELDS).collect();
        let is_well_formed = self.document.fault_count() == faults;
        let mut fields = Fields { unread, asked: Vec::with_capacity(16), missing: Vec::new() };
        let result = read(&mut fields);
        for &(key, _) in &fields.unread {
            fields.refuse(key);
        }
        // A field that is misspelt or mangled is one fault, not also a missing field.
        if is_well_formed && !fields.has_unread() {
            for name in fields.missing {
                self.fail::<()>(format_args!("the field `{name}` is missing; add it"));
            }
        }
        result
    }
}

impl<'a> Fields<'a> {
    /// The field's value, unless it is left out or `None`.
    pub(in crate::scene) fn take(&mut self, name: &'static str) -> Option<Node<'a>> {
        self.asked.push(name);
        let index = self.unread.iter().position(|(key, _)| key.text() == name)?;
        Some(self.unread.remove(index).1.labelled(name)).filter(|value| value.text() != "None")
    }

    /// The value of a field that has no default.
    pub(in crate::scene) fn require(&mut self, name: &'static str) -> Option<Node<'a>> {
        let value = self.take(name);
        self.missing.extend(value.is_none().then_some(name));
        value
    }

    /// Overwrites a default, if the field is given.
    pub(in crate::scene) fn set<T>(
        &mut self,
        name: &'static str,
        setting: &mut T,
        read: impl FnOnce(Node<'a>) -> Option<T>,
    ) {
        if let Some(value) = self.take(name).and_then(read) {
            *setting = value;
        }
    }

    /// Some field has not been asked for.
    pub(in crate::scene) fn has_unread(&self) -> bool {
        !self.unread.is_empty()
    }

    fn refuse(&self, key: Node<'a>) -> Option<()> {
        let name = key.text();
        if self.asked.contains(&name) {
            key.repeated()
        } else if key.first.kind == Kind::String {
            key.expected("a field's name without quotes")
        } else {
            key.fail(format_args!("unknown field `{}`; {}", clip(name), spelling::suggest(name, &self.asked)))
        }
    }
}
