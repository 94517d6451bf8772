//! One value in the text, and the values inside its brackets.
//!
//! Whatever returns `None` here has reported why, so a reader just goes on to the next value.

use std::collections::HashSet;
use std::fmt::Display;
use std::hash::Hash;

use super::document::Document;
use super::lexer::{Kind, Lexer, Token};
use super::report::clip;

/// A word, a string, or a group in brackets with or without a name in front.
#[derive(Clone, Copy)]
pub(in crate::scene) struct Node<'a> {
    pub(super) document: &'a Document<'a>,
    pub(super) first: Token,
    /// The offset of its opening bracket.
    open: Option<usize>,
    end: usize,
    /// The field that it belongs to, for messages.
    label: &'a str,
    texture: Option<&'a str>,
}

/// What stands between two commas.
pub(super) struct Entry<'a> {
    pub(super) key: Option<Node<'a>>,
    pub(super) value: Node<'a>,
}

impl<'a> Node<'a> {
    pub(super) fn leaf(document: &'a Document<'a>, first: Token) -> Self {
        Self { document, first, open: None, end: first.end, label: "", texture: None }
    }

    /// The value that starts with `first`, if one can. The lexer moves past it.
    pub(super) fn starting_with(
        document: &'a Document<'a>,
        first: Token,
        lexer: &mut Lexer<'a>,
    ) -> Option<Self> {
        let open = match first.kind {
            Kind::Open => Some(first.start),
            Kind::Word => lexer.eat(Kind::Open).map(|bracket| bracket.start),
            Kind::String => None,
            _ => return None,
        };
        let end = open.map_or(first.end, |open| document.end_of_group(open));
        *lexer = Lexer::new(document.text, end);
        Some(Self { open, end, ..Self::leaf(document, first) })
    }

    pub(in crate::scene) fn labelled(self, label: &'a str) -> Self {
        Self { label, ..self }
    }

    /// Makes messages about it, and about all inside it, name this texture.
    pub(in crate::scene) fn of_texture(self, name: &'a str) -> Self {
        Self { texture: Some(name), ..self }
    }

    pub(in crate::scene) fn offset(self) -> usize {
        self.first.start
    }

    pub(in crate::scene) fn text(self) -> &'a str {
        &self.document.text[self.first.start..self.end]
    }

    /// The word that it is, or that stands before its bracket.
    pub(in crate::scene) fn name(self) -> Option<&'a str> {
        (self.first.kind == Kind::Word).then(|| &self.document.text[self.first.start..self.first.end])
    }

    pub(in crate::scene) fn bracket(self) -> Option<char> {
        self.open.map(|open| self.document.text.as_bytes()[open].into())
    }

    pub(in crate::scene) fn fail<T>(self, message: impl Display) -> Option<T> {
        let label = if self.label.is_empty() { String::new() } else { format!("`{}`: ", clip(self.label)) };
        self.document.report(self.offset(), self.texture, &format!("{label}{message}"));
        None
    }

    pub(in crate::scene) fn expected<T>(self, wanted: impl Display) -> Option<T> {
        self.fail(format_args!("expected {wanted}, found `{}`", clip(self.text())))
    }

    /// Takes off any `Some(..)` around it.
    pub(super) fn without_some(self) -> Self {
        if self.name() == Some("Some") && self.len() == 1 {
            self.items().next().unwrap_or(self)
        } else {
            self
        }
    }

    /// How many values its brackets hold. None of them is read, and nothing is reported.
    pub(in crate::scene) fn len(self) -> usize {
        let Some(open) = self.open else { return 0 };
        if let Some(group) = self.document.long_group(open) {
            return group.len;
        }
        let mut lexer = Lexer::new(self.document.text, open + 1);
        let (mut len, mut after_comma) = (0, true);
        while let Some(token) = lexer.next().filter(|token| token.kind != Kind::Close) {
            len += usize::from(after_comma);
            after_comma = token.kind == Kind::Comma;
            Self::starting_with(self.document, token, &mut lexer);
        }
        len
    }

    /// Its first value has a name and a colon in front.
    pub(in crate::scene) fn has_keys(self) -> bool {
        self.open.is_some_and(|open| {
            let mut lexer = Lexer::new(self.document.text, open + 1);
            lexer.eat(Kind::Word).or_else(|| lexer.eat(Kind::String)).and(lexer.eat(Kind::Colon)).is_some()
        })
    }

    pub(super) fn entries(self) -> Entries<'a> {
        let inside = self.open.map_or(self.document.text.len(), |open| open + 1);
        Entries { parent: self, lexer: Lexer::new(self.document.text, inside), after_comma: true }
    }

    /// The values in its brackets, which have no keys.
    pub(super) fn items(self) -> impl Iterator<Item = Self> {
        self.entries().filter_map(|Entry { key, value }| match key {
            Some(key) => key.fail(format_args!("unexpected `{}:`; write only the value", clip(key.text()))),
            None => Some(value),
        })
    }

    /// The keys and values in its brackets.
    pub(super) fn pairs(self) -> impl Iterator<Item = (Self, Self)> {
        self.entries().filter_map(|Entry { key, value }| match key {
            Some(key) => Some((key, value)),
            None => value.blame_decimal_comma().and_then(|()| value.expected("a name, a colon and a value")),
        })
    }

    /// Reads `[a, b]` or `(a, b)`, leaving out the values at fault.
    pub(in crate::scene) fn list<T>(self, read: impl FnMut(Self) -> Option<T>) -> Option<Vec<T>> {
        if !matches!(self.bracket(), Some('[' | '(')) || self.has_keys() {
            return self.expected("a list in `[..]`");
        }
        Some(self.items().filter_map(read).collect())
    }

    /// The values of `Name(a, b)`, whose right form is `usage`.
    pub(in crate::scene) fn arguments<const N: usize>(self, usage: &str) -> Option<[Self; N]> {
        if self.len() != N || self.has_keys() {
            // Only commands, which name a texture, take fractions: `D2(4,4,4)` has no decimal comma.
            if let Some(extra) = self.entries().nth(N).filter(|_| self.text().contains('"')) {
                extra.value.blame_decimal_comma()?;
            }
            return self.expected(format_args!("`{usage}`"));
        }
        self.items().take(N).collect::<Vec<_>>().try_into().ok()
    }

    /// Reads the keys of `{key: value}`, leaving out those that are repeated or at fault.
    pub(in crate::scene) fn map<K: Clone + Eq + Hash>(
        self,
        read_key: impl Fn(Self) -> Option<K>,
    ) -> Option<impl Iterator<Item = (K, Self, Self)>> {
        if self.bracket() != Some('{') {
            return self.expected("a map in `{..}`");
        }
        Some(self.unique_pairs(read_key))
    }

    /// As [`map`](Self::map), in any brackets: each key as read, the key's node and the value's.
    pub(in crate::scene) fn unique_pairs<K: Clone + Eq + Hash>(
        self,
        read_key: impl Fn(Self) -> Option<K>,
    ) -> impl Iterator<Item = (K, Self, Self)> {
        let mut seen = HashSet::new();
        self.pairs().filter_map(move |(key, value)| {
            let read = read_key(key)?;
            if seen.insert(read.clone()) { Some((read, key, value)) } else { key.repeated() }
        })
    }

    pub(super) fn repeated<T>(self) -> Option<T> {
        self.fail(format_args!("`{}` is given twice; remove or rename one", clip(self.text())))
    }
}

/// Walks a group, reporting misplaced commas and colons as it passes them.
pub(super) struct Entries<'a> {
    parent: Node<'a>,
    lexer: Lexer<'a>,
    after_comma: bool,
}

impl<'a> Entries<'a> {
    fn adopt(&self, node: Node<'a>) -> Node<'a> {
        Node { label: self.parent.label, texture: self.parent.texture, ..node }
    }

    /// The next value. Any other token is left where it is.
    fn value(&mut self) -> Option<Node<'a>> {
        let mut ahead = self.lexer.clone();
        let node = Node::starting_with(self.parent.document, ahead.next()?, &mut ahead)?;
        self.lexer = ahead;
        Some(self.adopt(node))
    }
}

impl<'a> Iterator for Entries<'a> {
    type Item = Entry<'a>;

    fn next(&mut self) -> Option<Entry<'a>> {
        while !self.parent.document.is_full() {
            let Some(first) = self.value() else {
                let token = self.lexer.clone().next().filter(|token| token.kind != Kind::Close)?;
                self.lexer.next();
                self.adopt(Node::leaf(self.parent.document, token)).expected::<()>("a value");
                self.after_comma = true;
                continue;
            };
            if !self.after_comma {
                first.fail::<()>(format_args!("a comma is missing before `{}`", clip(first.text())));
            }
            let key = self.lexer.eat(Kind::Colon).map(|_| first);
            let value = if key.is_some() { self.value() } else { Some(first) };
            self.after_comma = self.lexer.eat(Kind::Comma).is_some();
            match value {
                Some(value) => return Some(Entry { key, value: value.without_some() }),
                None => first.fail::<()>(format_args!("`{}` has no value; add one", clip(first.text()))),
            };
        }
        None
    }
}
