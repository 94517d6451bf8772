//! One value in the text, and the values inside its brackets.
//!
//! Whatever returns `None` here has reported why, so a reader just goes on to the next value.

use std::fmt::Display;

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
pub(in crate::scene) struct Entry<'a> {
    pub(in crate::scene) key: Option<Node<'a>>,
    pub(in crate::scene) value: Node<'a>,
}

impl Entry<'_> {
    /// Fails unless it has a key exactly if it should.
    pub(in crate::scene) fn checked(self, is_keyed: bool) -> Option<Self> {
        match self.key {
            key if key.is_some() == is_keyed => Some(self),
            _ if self.value.document.is_muted() => None,
            Some(key) => key.fail(format_args!("unexpected `{}:`; write only the value", clip(key.text()))),
            None => self
                .value
                .blame_decimal_comma()
                .and_then(|()| self.value.expected("a name, a colon and a value")),
        }
    }
}

impl<'a> Node<'a> {
    /// The one value that the text holds, unless its tokens or brackets are wrong.
    pub(in crate::scene) fn root(document: &'a Document<'a>, example: &str) -> Option<Self> {
        if document.diagnostic_count() > 0 {
            return None;
        }
        let mut lexer = Lexer::new(document.text, 0);
        let Some(root) = lexer.next().and_then(|first| Self::starting_with(document, first, &mut lexer))
        else {
            document.report(0, None, &format!("expected a value such as `{example}`"));
            return None;
        };
        lexer.eat(Kind::Comma);
        let Some(extra) = lexer.next() else { return Some(root.without_some()) };
        let extra = Self::leaf(document, extra);
        extra.blame_decimal_comma()?;
        extra.fail(format_args!("more follows the first value; write just one, such as `{example}`"))
    }

    /// The value of the outermost `version` field, however broken the rest is.
    pub(in crate::scene) fn version(document: &'a Document<'a>) -> Option<Self> {
        document.version.map(|token| Self::leaf(document, token).labelled("version"))
    }

    fn leaf(document: &'a Document<'a>, first: Token) -> Self {
        Self { document, first, open: None, end: first.end, label: "", texture: None }
    }

    /// The value that starts with `first`, if one can. The lexer moves past it.
    fn starting_with(document: &'a Document<'a>, first: Token, lexer: &mut Lexer<'a>) -> Option<Self> {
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

    pub(in crate::scene) fn end(self) -> usize {
        self.end
    }

    pub(in crate::scene) fn document(self) -> &'a Document<'a> {
        self.document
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
        self.fail_at(self.offset(), message)
    }

    /// Fails at this byte of a string's contents. Where escapes shift the bytes, it is at the string's start.
    pub(in crate::scene) fn fail_inside<T>(self, offset: usize, message: impl Display) -> Option<T> {
        let inside = self.text().find('"').map(|quote| quote + 1 + offset);
        let inside = inside.filter(|&at| self.text().get(..at).is_some_and(|before| !before.contains('\\')));
        self.fail_at(self.offset() + inside.unwrap_or_default(), message)
    }

    fn fail_at<T>(self, at: usize, message: impl Display) -> Option<T> {
        let label = if self.label.is_empty() { String::new() } else { format!("`{}`: ", clip(self.label)) };
        self.document.report(at, self.texture, &format!("{label}{message}"));
        None
    }

    pub(in crate::scene) fn expected<T>(self, wanted: impl Display) -> Option<T> {
        self.fail(format_args!("expected {wanted}, found `{}`", clip(self.text())))
    }

    /// Takes off any `Some(..)` around it.
    fn without_some(self) -> Self {
        if self.name() == Some("Some") && self.len() == 1 {
            // Walking to the end reports whatever follows the value without a comma.
            let items = self.entries().filter_map(|entry| entry.checked(false));
            items.reduce(|first, _| first).map_or(self, |entry| entry.value)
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

    /// The tokens in its brackets, and all after them.
    fn inside(self) -> Lexer<'a> {
        Lexer::new(self.document.text, self.open.map_or(self.document.text.len(), |open| open + 1))
    }

    /// Nothing stands in its brackets.
    pub(in crate::scene) fn is_empty(self) -> bool {
        self.inside().next().is_none_or(|token| token.kind == Kind::Close)
    }

    /// Its first value has a name and a colon in front.
    pub(in crate::scene) fn has_keys(self) -> bool {
        let mut lexer = self.inside();
        lexer.next().is_some_and(|token| matches!(token.kind, Kind::Word | Kind::String))
            && lexer.eat(Kind::Colon).is_some()
    }

    /// A colon stands directly in its brackets.
    pub(in crate::scene) fn has_any_key(self) -> bool {
        let mut lexer = self.inside();
        while let Some(token) = lexer.next().filter(|token| token.kind != Kind::Close) {
            if token.kind == Kind::Colon {
                return true;
            }
            Self::starting_with(self.document, token, &mut lexer);
        }
        false
    }

    /// Its brackets start with a field that has no colon.
    pub(in crate::scene) fn lacks_first_colon(self) -> bool {
        let mut lexer = self.inside();
        let first = lexer.next().map(|token| Self::leaf(self.document, token));
        self.name().is_none() && first.is_some_and(|first| first.lacks_colon(lexer))
    }

    /// It can only be a field's name, and `rest` starts with a value.
    fn lacks_colon(self, mut rest: Lexer) -> bool {
        self.word()
            .is_some_and(|word| word.starts_with(char::is_lowercase) && !matches!(word, "true" | "false"))
            && self.as_number().is_none()
            && rest.next().is_some_and(|token| matches!(token.kind, Kind::Word | Kind::String | Kind::Open))
    }

    /// The string that its brackets start with.
    pub(in crate::scene) fn leading_string(self) -> Option<Self> {
        self.inside().eat(Kind::String).map(|token| Self::leaf(self.document, token))
    }

    pub(in crate::scene) fn entries(self) -> impl Iterator<Item = Entry<'a>> {
        Entries { parent: self, lexer: self.inside(), after_comma: true }
    }

    pub(in crate::scene) fn repeated<T>(self) -> Option<T> {
        self.fail(format_args!("`{}` is given twice; remove or rename one", clip(self.text())))
    }
}

/// Walks a group, reporting misplaced commas and colons as it passes them.
struct Entries<'a> {
    parent: Node<'a>,
    lexer: Lexer<'a>,
    after_comma: bool,
}

impl<'a> Entries<'a> {
    fn adopt(&self, node: Node<'a>) -> Node<'a> {
        Node { label: self.parent.label, texture: self.parent.texture, ..node }
    }

    fn report(&self, node: Node, message: impl Display) {
        if !self.parent.document.is_muted() {
            node.fail::<()>(message);
        }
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
                let stray = self.adopt(Node::leaf(self.parent.document, token));
                self.report(stray, format_args!("expected a value, found `{}`", stray.text()));
                self.after_comma = true;
                continue;
            };
            if !self.after_comma {
                self.report(first, format_args!("a comma is missing before `{}`", clip(first.text())));
            }
            let mut key = self.lexer.eat(Kind::Colon).map(|_| first);
            if key.is_none() && first.lacks_colon(self.lexer.clone()) {
                self.report(first, format_args!("a colon is missing after `{}`", clip(first.text())));
                key = Some(first);
            }
            let value = if key.is_some() { self.value() } else { Some(first) };
            self.after_comma = self.lexer.eat(Kind::Comma).is_some();
            match value {
                Some(value) => return Some(Entry { key, value: value.without_some() }),
                None => self.report(first, format_args!("`{}` has no value; add one", clip(first.text()))),
            }
        }
        None
    }
}
