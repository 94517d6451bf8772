//! Turns diagnostics into errors that show their place in the file.

use std::borrow::Cow;

use crate::report::{Error, ErrorKind};

/// Reading stops after so many errors.
pub(crate) const MAX_DIAGNOSTICS: usize = 50;
/// Characters of a quoted value, and of the source line on each side of the caret.
const SHOWN: usize = 60;
/// Characters of a message, which may list names of any length.
const MAX_MESSAGE: usize = 1000;

/// A message about a byte of the text.
#[derive(PartialEq)]
pub(super) struct Diagnostic {
    pub(super) at: usize,
    message: String,
}

impl Diagnostic {
    pub(super) fn new(at: usize, texture: Option<&str>, message: &str) -> Self {
        let texture = texture.map(|name| format!("texture \"{}\": ", clip(name))).unwrap_or_default();
        Self { at, message: texture + &clip_to(message, MAX_MESSAGE) }
    }
}

/// A place in the text. Counting on from the last place keeps the cost of many places linear.
#[derive(Clone, Copy)]
pub(in crate::scene) struct Position {
    at: usize,
    pub(in crate::scene) line: usize,
    column: usize,
}

impl Position {
    pub(in crate::scene) const START: Self = Self { at: 0, line: 1, column: 1 };

    /// The position of a byte that is not before this one.
    pub(in crate::scene) fn advanced(self, text: &str, at: usize) -> Self {
        let passed = &text[self.at..at];
        let line = self.line + passed.bytes().filter(|&byte| byte == b'\n').count();
        match passed.rsplit_once('\n') {
            Some((_, last)) => Self { at, line, column: 1 + last.chars().count() },
            None => Self { at, line, column: self.column + passed.chars().count() },
        }
    }
}

/// The errors, in the order of the text.
pub(super) fn render(mut diagnostics: Vec<Diagnostic>, text: &str, path: &str) -> Vec<Error> {
    diagnostics.sort_by_key(|diagnostic| diagnostic.at);
    let mut position = Position::START;
    let mut errors = Vec::new();
    for Diagnostic { at, message } in &diagnostics {
        position = position.advanced(text, *at);
        let Position { line, column, .. } = position;
        let message = format!("{path}:{line}:{column}: {message}\n{}", excerpt(text, position));
        errors.push(Error::new(ErrorKind::Scene, message));
    }
    if diagnostics.len() >= MAX_DIAGNOSTICS {
        let message = format!("{path}: stopped after {MAX_DIAGNOSTICS} errors; fix these to see any others");
        errors.push(Error::new(ErrorKind::Scene, message));
    }
    errors
}

/// The source line, with a caret under the position.
fn excerpt(text: &str, Position { at, line, column }: Position) -> String {
    let lead = (column - 1).min(SHOWN);
    let start = text[..at].char_indices().rev().take(lead).last().map_or(at, |(start, _)| start);
    let before = format!("{}{}", if lead < column - 1 { "…" } else { "" }, &text[start..at]);
    let after: String = text[at..].chars().take_while(|&letter| letter != '\n').take(SHOWN + 1).collect();
    // A tab would push the line away from its caret.
    let source = format!("{before}{}", clip(&after)).replace(char::is_control, " ");
    let margin = " ".repeat(line.to_string().len());
    format!(" {line} | {source}\n {margin} | {}^", " ".repeat(before.chars().count()))
}

/// The start of a value, short enough to quote.
pub(crate) fn clip(text: &str) -> Cow<'_, str> {
    clip_to(text, SHOWN)
}

fn clip_to(text: &str, most: usize) -> Cow<'_, str> {
    match text.char_indices().enumerate().find(|&(count, (_, letter))| count == most || letter == '\n') {
        Some((_, (end, _))) => format!("{}…", &text[..end]).into(),
        None => text.into(),
    }
}
