//! Errors as the author reads them, and the source files that they quote.

use std::ops::Range;
use std::sync::Arc;

use codespan_reporting::diagnostic::{Diagnostic, Label};
use codespan_reporting::files::{Files, SimpleFile};
use codespan_reporting::term::{self, Chars, Config, DisplayStyle};

/// A longer line is generated or minified, and quoting it would bury the message.
const MAX_QUOTED_BYTES: usize = 400;

/// A range of bytes in a [`Source`].
pub(crate) type Span = Range<usize>;

/// What is wrong with a shader or a parameter, as plain text.
///
/// Where the error has a place, the text has `path:line:column`, that line and a caret.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct ShaderError(Arc<str>);

impl ShaderError {
    pub(crate) fn new(message: impl Into<Arc<str>>) -> Self {
        Self(message.into())
    }

    /// Adds a line below the message.
    pub(crate) fn note(self, note: impl AsRef<str>) -> Self {
        Self::new(format!("{}\n  = {}", self.0, note.as_ref()))
    }
}

/// One file's path and decoded text.
#[derive(Debug)]
pub(crate) struct Source {
    /// As the author wrote it, for errors to quote.
    written: SimpleFile<String, String>,
    /// The same bytes, with spaces for what conditions have switched off.
    active: String,
}

impl Source {
    pub fn new(path: &str, text: String) -> Self {
        Self { active: text.clone(), written: SimpleFile::new(path.to_owned(), text) }
    }

    /// Hides a span from all but the quotes in errors.
    pub fn blank(&mut self, span: Span) {
        let spaces = " ".repeat(span.len());
        self.active.replace_range(span, &spaces);
    }

    pub fn path(&self) -> &str {
        self.written.name()
    }

    pub fn text(&self) -> &str {
        &self.active
    }

    pub fn error(&self, span: Span, message: impl AsRef<str>) -> ShaderError {
        self.labelled_error(span, message.as_ref(), "")
    }

    /// An error that underlines the first line of `span` and writes `label` beside it.
    pub fn labelled_error(&self, span: Span, message: &str, label: &str) -> ShaderError {
        let text = self.written.source();
        let start = text.floor_char_boundary(span.start);
        let line = self.written.line_range((), self.line_index(start)).unwrap_or(start..start);
        let line_end = line.start + text[line.clone()].trim_end().len();
        let end = text.floor_char_boundary(span.end.min(line_end)).max(start);

        let display_style =
            if line.len() > MAX_QUOTED_BYTES { DisplayStyle::Short } else { DisplayStyle::Rich };
        let config = Config { display_style, chars: Chars::ascii(), ..Config::default() };
        let label = Label::primary((), start..end).with_message(label);
        let diagnostic = Diagnostic::error().with_message(message).with_label(label);
        match term::emit_into_string(&config, &self.written, &diagnostic) {
            // Whoever prints the error says that it is one.
            Ok(report) => ShaderError::new(report.replacen("error: ", "", 1).trim_end().replace('\x1b', " ")),
            Err(_) => ShaderError::new(format!("{}: {message}", self.path())),
        }
    }

    /// `path:line`.
    pub fn place(&self, offset: usize) -> String {
        format!("{}:{}", self.path(), self.line_index(offset) + 1)
    }

    /// `path:line: text`, on one line.
    pub fn quote(&self, span: Span) -> String {
        let place = self.place(span.start);
        let text = &self.text()[span];
        let text = &text[..text.floor_char_boundary(MAX_QUOTED_BYTES)];
        format!("{place}: {}", text.split_whitespace().collect::<Vec<_>>().join(" "))
    }

    /// Like [`Self::quote`], with the arguments that follow: naga places a built-in call by its name alone.
    pub fn quote_call(&self, span: Span) -> String {
        let mut depth = 0;
        let in_brackets = |byte: &u8| {
            let is_inside = depth > 0 || *byte == b'(';
            depth += i32::from(*byte == b'(') - i32::from(*byte == b')');
            is_inside
        };
        let arguments = self.text()[span.end..].bytes().take_while(in_brackets).count();
        self.quote(span.start..span.end + arguments)
    }

    /// The line that holds this byte.
    pub fn line_at(&self, offset: usize) -> &str {
        self.written.line_range((), self.line_index(offset)).map_or("", |line| &self.text()[line])
    }

    fn line_index(&self, offset: usize) -> usize {
        self.written.line_index((), offset).unwrap_or(0)
    }
}
