//! Splits text into words, numbers and single symbols. It never fails.

use unicode_ident::{is_xid_continue, is_xid_start};

use crate::error::Span;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Token<'a> {
    /// A word, a number, `::`, any other single character, or `/*` for a comment that never ends.
    pub text: &'a str,
    pub start: usize,
}

impl Token<'_> {
    pub fn end(&self) -> usize {
        self.start + self.text.len()
    }

    pub fn span(&self) -> Span {
        self.start..self.end()
    }

    pub fn is_word(&self) -> bool {
        self.text.starts_with(starts_word)
    }

    pub fn is_number(&self) -> bool {
        starts_number(self.text)
    }
}

/// Looks around a list of tokens without minding its ends.
pub(crate) trait Tokens {
    /// The text of a token, or nothing past the end.
    fn text(&self, index: usize) -> &str;
    /// The index after the bracket that closes the one at `open`.
    fn after_group(&self, open: usize) -> usize;
    /// The index after the `a::b::c` that starts at `first`.
    fn after_path(&self, first: usize) -> usize;
    /// The index after the `@name` or `@name(..)` that starts at `at`.
    fn after_attribute(&self, at: usize) -> usize;
    /// The index of the name that the keyword at `keyword` declares, past the `<..>` of a `var`.
    fn name_after(&self, keyword: usize) -> usize;
    /// The text that the tokens cover.
    fn span(&self) -> Span;
}

impl Tokens for [Token<'_>] {
    fn text(&self, index: usize) -> &str {
        self.get(index).map_or("", |token| token.text)
    }

    fn after_group(&self, open: usize) -> usize {
        let mut depth = 0;
        for (index, token) in self.iter().enumerate().skip(open) {
            match token.text {
                "(" | "[" | "{" => depth += 1,
                ")" | "]" | "}" => depth -= 1,
                _ => {}
            }
            if depth <= 0 {
                return index + 1;
            }
        }
        self.len()
    }

    fn after_path(&self, first: usize) -> usize {
        let mut end = first + 1;
        while self.text(end) == "::" && self.get(end + 1).is_some_and(Token::is_word) {
            end += 2;
        }
        end
    }

    fn after_attribute(&self, at: usize) -> usize {
        if self.text(at + 2) == "(" { self.after_group(at + 2) } else { self.len().min(at + 2) }
    }

    fn name_after(&self, keyword: usize) -> usize {
        if self.text(keyword + 1) != "<" {
            return keyword + 1;
        }
        (keyword..self.len()).find(|&index| self.text(index) == ">").map_or(self.len(), |close| close + 1)
    }

    fn span(&self) -> Span {
        self.first().map_or(0, |token| token.start)..self.last().map_or(0, Token::end)
    }
}

pub(crate) fn tokenize(text: &str) -> Vec<Token<'_>> {
    let mut tokens = Vec::new();
    let mut start = 0;
    while let Some(first) = text[start..].chars().next() {
        let rest = &text[start..];
        let (length, keep) = match first {
            ' ' | '\t' | '\u{200e}' | '\u{200f}' => (first.len_utf8(), false),
            _ if ends_line(first) => (first.len_utf8(), false),
            '/' if rest.starts_with("//") => (rest.find(ends_line).unwrap_or(rest.len()), false),
            '/' if rest.starts_with("/*") => match block_comment_length(rest) {
                Some(length) => (length, false),
                None => {
                    tokens.push(Token { text: &rest[..2], start });
                    break;
                }
            },
            ':' if rest.starts_with("::") => (2, true),
            _ if starts_word(first) => (rest.find(|c| !is_xid_continue(c)).unwrap_or(rest.len()), true),
            _ if starts_number(rest) => (number_length(rest), true),
            _ => (first.len_utf8(), true),
        };
        if keep {
            tokens.push(Token { text: &rest[..length], start });
        }
        start += length;
    }
    tokens
}

/// Every name and keyword outside comments, in order.
pub(crate) fn words(text: &str) -> impl Iterator<Item = &str> {
    tokenize(text).into_iter().filter(Token::is_word).map(|token| token.text)
}

fn ends_line(c: char) -> bool {
    matches!(c, '\n'..='\r' | '\u{85}' | '\u{2028}' | '\u{2029}')
}

fn starts_word(c: char) -> bool {
    c == '_' || is_xid_start(c)
}

fn starts_number(text: &str) -> bool {
    matches!(text.as_bytes(), [b'0'..=b'9', ..] | [b'.', b'0'..=b'9', ..])
}

/// Takes in the point, so that the `f` of `1.f` is no name, and the sign of an exponent.
fn number_length(text: &str) -> usize {
    let exponent = if text.starts_with("0x") || text.starts_with("0X") { ['p', 'P'] } else { ['e', 'E'] };
    let is_part = |&(at, c): &(usize, char)| {
        c.is_ascii_alphanumeric() || c == '.' || (matches!(c, '+' | '-') && text[..at].ends_with(exponent))
    };
    text.char_indices().take_while(is_part).count()
}

/// WGSL's block comments nest.
fn block_comment_length(text: &str) -> Option<usize> {
    let (mut depth, mut at) = (1, 2);
    while depth > 0 {
        match text.as_bytes().get(at..at + 2)? {
            b"/*" => (depth, at) = (depth + 1, at + 2),
            b"*/" => (depth, at) = (depth - 1, at + 2),
            _ => at += 1,
        }
    }
    Some(at)
}
