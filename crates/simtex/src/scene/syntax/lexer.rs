//! Cuts text into tokens. Any text can be cut: what is not RON becomes a [`Flaw`].

const CURLY_QUOTES: [char; 7] = ['“', '”', '„', '‘', '’', '«', '»'];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Open,
    Close,
    Comma,
    Colon,
    /// A name or a number.
    Word,
    String,
    Flaw(Flaw),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Flaw {
    CurlyQuotes,
    SingleQuotes,
    OpenString,
    OpenComment,
    HashComment,
    Stray,
}

impl Flaw {
    /// `after_number` tells `1/60` from `fx/a.wgsl`, where quotes would help.
    pub(super) fn explain(self, text: &str, after_number: bool) -> String {
        match (self, text) {
            (Self::CurlyQuotes, _) => "these are curly quotes; write straight ones: \"",
            (Self::SingleQuotes, _) => "these are single quotes; write double ones: \"",
            (Self::OpenString, _) => "this string is not closed on its line; add the missing \"",
            (Self::OpenComment, _) => "this comment is never closed; add `*/`",
            (Self::HashComment, _) => "`#` does not start a comment; write `//`",
            (Self::Stray, "=") => "`=` does not give a value; write `:`",
            (Self::Stray, ";") => "`;` does not end a value; write `,`",
            (Self::Stray, _) if text.starts_with(char::is_control) => {
                "this is a control character, as in text that was copied from a terminal; remove it"
            }
            (Self::Stray, "/" | "*" | "^") if after_number => {
                "a scene does no arithmetic; write the result, such as `0.25` for `1/4`"
            }
            (Self::Stray, _) if after_number => return format!("unexpected `{text}`; write only the number"),
            (Self::Stray, _) => return format!("unexpected `{text}`; remove it, or put the text in quotes"),
        }
        .to_owned()
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Token {
    pub(super) kind: Kind,
    pub(super) start: usize,
    pub(super) end: usize,
}

/// Yields tokens, and passes over white space, comments and `#![..]` attributes.
#[derive(Clone)]
pub(super) struct Lexer<'a> {
    text: &'a str,
    at: usize,
}

impl<'a> Lexer<'a> {
    pub(super) fn new(text: &'a str, at: usize) -> Self {
        Self { text, at }
    }

    /// Takes the next token if it is of this kind.
    pub(super) fn eat(&mut self, kind: Kind) -> Option<Token> {
        let mut ahead = self.clone();
        let token = ahead.next().filter(|token| token.kind == kind)?;
        *self = ahead;
        Some(token)
    }
}

impl Iterator for Lexer<'_> {
    type Item = Token;

    #[inline]
    fn next(&mut self) -> Option<Token> {
        loop {
            let start = self.at;
            let (kind, length) = match self.text.as_bytes().get(start)? {
                b' ' | b'\n' | b'\t' => (None, 1),
                b'(' | b'[' | b'{' => (Some(Kind::Open), 1),
                b')' | b']' | b'}' => (Some(Kind::Close), 1),
                b',' => (Some(Kind::Comma), 1),
                b':' => (Some(Kind::Colon), 1),
                b'0'..=b'9' => (Some(Kind::Word), word(&self.text[start..])),
                _ => cut(&self.text[start..]),
            };
            self.at += length;
            if let Some(kind) = kind {
                return Some(Token { kind, start, end: self.at });
            }
        }
    }
}

/// A token's kind, or none for what is passed over, and its length in bytes.
type Cut = (Option<Kind>, usize);

fn flaw(flaw: Flaw, length: usize) -> Cut {
    (Some(Kind::Flaw(flaw)), length)
}

fn cut(rest: &str) -> Cut {
    let first = rest.chars().next().unwrap_or_default();
    match rest.as_bytes() {
        [b'"', ..] => string(rest),
        [b'r', b'"' | b'#', ..] => raw_string(rest),
        [b'/', b'/', ..] => (None, line(rest).len()),
        [b'/', b'*', ..] => block_comment(rest),
        [b'#', b'!', ..] => rest.find(']').map_or(flaw(Flaw::HashComment, rest.len()), |end| (None, end + 1)),
        [b'#', ..] => flaw(Flaw::HashComment, line(rest).len()),
        [b'\'', ..] => flaw(Flaw::SingleQuotes, misquoted(rest)),
        _ if CURLY_QUOTES.contains(&first) => flaw(Flaw::CurlyQuotes, misquoted(rest)),
        _ if first.is_whitespace() || first == '\u{feff}' => (None, first.len_utf8()),
        _ if is_in_word(first) => (Some(Kind::Word), word(rest)),
        _ => flaw(Flaw::Stray, first.len_utf8()),
    }
}

fn line(rest: &str) -> &str {
    rest.split_once('\n').map_or(rest, |(line, _)| line)
}

fn is_in_word(letter: char) -> bool {
    letter.is_alphanumeric() || matches!(letter, '_' | '.' | '+' | '-')
}

fn word(rest: &str) -> usize {
    rest.find(|letter| !is_in_word(letter)).unwrap_or(rest.len())
}

/// Reaches to the next quote of any sort, so that a pair is one flaw.
fn misquoted(rest: &str) -> usize {
    let is_end = |letter| matches!(letter, '"' | '\'' | '\n') || CURLY_QUOTES.contains(&letter);
    let end = rest.char_indices().skip(1).find(|&(_, letter)| is_end(letter));
    end.map_or(rest.len(), |(at, letter)| at + letter.len_utf8())
}

/// No name or path spans lines, and stopping at the line's end finds a lost quote where it was lost.
fn string(rest: &str) -> Cut {
    let mut escaped = false;
    for (at, byte) in rest.bytes().enumerate().skip(1) {
        match byte {
            b'\n' => break,
            b'"' if !escaped => return (Some(Kind::String), at + 1),
            _ => escaped = byte == b'\\' && !escaped,
        }
    }
    flaw(Flaw::OpenString, line(rest).len())
}

fn raw_string(rest: &str) -> Cut {
    let hashes = |text: &str| text.bytes().take_while(|&byte| byte == b'#').count();
    let fence = hashes(&rest[1..]);
    if !rest[1 + fence..].starts_with('"') {
        return (Some(Kind::Word), 1);
    }
    let end = rest.match_indices('"').skip(1).find(|&(at, _)| hashes(&rest[at + 1..]) >= fence);
    end.map_or(flaw(Flaw::OpenString, rest.len()), |(at, _)| (Some(Kind::String), at + 1 + fence))
}

/// Block comments nest, as in Rust.
fn block_comment(rest: &str) -> Cut {
    let (mut depth, mut at) = (1_usize, 2);
    while depth > 0 {
        (depth, at) = match rest.as_bytes().get(at..at + 2) {
            Some(b"/*") => (depth + 1, at + 2),
            Some(b"*/") => (depth - 1, at + 2),
            Some(_) => (depth, at + 1),
            None => return flaw(Flaw::OpenComment, rest.len()),
        };
    }
    (None, at)
}

/// Where the line that leads up to `end` has a curly quote. One that closes a string upsets all after it.
pub(super) fn curly_quote_before(text: &str, end: usize) -> Option<usize> {
    let start = text[..end].rfind('\n').map_or(0, |at| at + 1);
    text[start..end].find(CURLY_QUOTES).map(|at| start + at)
}
