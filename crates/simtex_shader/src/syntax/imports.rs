//! WESL's `import` statements.

use super::lexer::{Token, Tokens};
use crate::error::{ShaderError, Source, Span};

/// The most segments in a path.
const MAX_SEGMENTS: usize = 32;

/// One name that an `import` brings into scope.
#[derive(Debug)]
pub(crate) struct Import {
    /// The whole path, such as `package`, `a`, `b`.
    pub path: Vec<String>,
    /// The last segment, or the name after `as`.
    pub name: String,
    /// Where the last segment is.
    pub span: Span,
}

/// Splits a file into its imports and the remaining tokens.
pub(super) fn extract<'a>(
    source: &Source,
    tokens: &[Token<'a>],
) -> Result<(Vec<Import>, Vec<Token<'a>>), ShaderError> {
    let mut parser = Parser { source, tokens, at: 0, imports: Vec::new() };
    let mut rest = Vec::with_capacity(tokens.len());
    while let Some(&token) = tokens.get(parser.at) {
        if parser.eat("import") {
            parser.tree(Vec::new())?;
            parser.expect(";", "`;` at the end of the import")?;
        } else {
            let end = if token.text == "{" { tokens.after_group(parser.at) } else { parser.at + 1 };
            rest.extend_from_slice(&tokens[parser.at..end]);
            parser.at = end;
        }
    }
    Ok((parser.imports, rest))
}

struct Parser<'a> {
    source: &'a Source,
    tokens: &'a [Token<'a>],
    at: usize,
    imports: Vec<Import>,
}

impl<'a> Parser<'a> {
    /// Parses `a::b`, `a::b as c` or `a::{..}` below `path`.
    fn tree(&mut self, mut path: Vec<String>) -> Result<(), ShaderError> {
        while !self.eat("{") {
            let segment = self.word()?;
            path.push(segment.text.to_owned());
            if path.len() > MAX_SEGMENTS {
                let message = format!("an import's path may have at most {MAX_SEGMENTS} parts");
                return Err(self.source.error(segment.span(), message));
            }
            if !self.eat("::") {
                let name = if self.eat("as") { self.word()? } else { segment };
                self.imports.push(Import { path, name: name.text.to_owned(), span: segment.span() });
                return Ok(());
            }
        }
        loop {
            self.tree(path.clone())?;
            if !self.eat(",") || self.tokens.text(self.at) == "}" {
                return self.expect("}", "`,` or `}`");
            }
        }
    }

    fn word(&mut self) -> Result<Token<'a>, ShaderError> {
        match self.tokens.get(self.at) {
            Some(&token) if token.is_word() => {
                self.at += 1;
                Ok(token)
            }
            Some(token) if token.text == "*" => Err(self
                .source
                .error(token.span(), "an import cannot take `*`; list the names, as in `{a, b}`")),
            _ => Err(self.expected("a name")),
        }
    }

    fn eat(&mut self, text: &str) -> bool {
        let found = self.tokens.text(self.at) == text;
        self.at += usize::from(found);
        found
    }

    fn expect(&mut self, text: &str, what: &str) -> Result<(), ShaderError> {
        if self.eat(text) { Ok(()) } else { Err(self.expected(what)) }
    }

    /// Points behind the last good token: the next one may be lines away.
    fn expected(&self, what: &str) -> ShaderError {
        let end = self.tokens[..self.at].span().end;
        self.source
            .error(end..end, format!("expected {what}"))
            .note("imports look like `import simtex::noise::fbm;` or `import package::file::{a, b as c};`")
    }
}
