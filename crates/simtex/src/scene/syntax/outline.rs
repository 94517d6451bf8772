//! The one pass over the whole text: it checks tokens and brackets, and notes where long groups end.

use std::collections::HashMap;

use super::lexer::{Flaw, Kind, Lexer, Token, curly_quote_before};
use super::report::{Diagnostic, MAX_DIAGNOSTICS, Position};

/// Brackets within brackets. This also bounds the recursion of all that reads, clones or drops a value.
const MAX_DEPTH: usize = 32;
/// A group of fewer bytes is cheaper to scan again than to remember.
const LONG_GROUP: usize = 4096;

/// What lies between a pair of brackets.
#[derive(Clone, Copy)]
pub(super) struct Group {
    /// Just past the closing bracket.
    pub(super) end: usize,
    /// How many values its commas separate.
    pub(super) len: usize,
}

#[derive(Default)]
pub(super) struct Outline {
    /// By the offset of the opening bracket.
    pub(super) long_groups: HashMap<usize, Group>,
    /// The value of the outermost `version` field, which is wanted even from a text with errors.
    pub(super) version: Option<Token>,
    pub(super) diagnostics: Vec<Diagnostic>,
}

/// A bracket that is not closed yet.
struct Opened {
    at: usize,
    commas: usize,
}

impl Outline {
    pub(super) fn of(text: &str) -> Self {
        let mut outline = Self::default();
        let mut opened: Vec<Opened> = Vec::new();
        let mut previous = Token { kind: Kind::Open, start: 0, end: 0 };
        // The strings at the second level are names, and those in the field `textures` are of textures.
        let mut is_in_textures = false;
        let mut texture = None;
        let mut lexer = Lexer::new(text, 0);
        while let Some(token) = lexer.next() {
            let source = || &text[token.start..token.end];
            match token.kind {
                Kind::Open if opened.len() == MAX_DEPTH => {
                    let message = format!("brackets nest more than {MAX_DEPTH} deep; flatten the value");
                    outline.fail_first(token.start, texture, || message);
                    return outline;
                }
                Kind::Open => opened.push(Opened { at: token.start, commas: 0 }),
                Kind::Close => {
                    outline.close(text, opened.pop(), token, previous.kind, texture);
                    texture = texture.filter(|_| opened.len() > 2);
                }
                Kind::Comma => opened.last_mut().into_iter().for_each(|group| group.commas += 1),
                Kind::Colon if opened.len() == 1 => {
                    is_in_textures = &text[previous.start..previous.end] == "textures"
                }
                Kind::String if opened.len() == 2 && is_in_textures => {
                    texture = Some(source().trim_matches('"'))
                }
                Kind::Word if opened.len() == 1 && outline.version.is_none() && source() == "version" => {
                    let mut ahead = lexer.clone();
                    outline.version = ahead.eat(Kind::Colon).and_then(|_| ahead.eat(Kind::Word));
                }
                Kind::Flaw(flaw) if outline.diagnostics.len() < MAX_DIAGNOSTICS => {
                    let curly = (flaw == Flaw::OpenString).then(|| curly_quote_before(text, token.end));
                    let (at, flaw) =
                        curly.flatten().map_or((token.start, flaw), |at| (at, Flaw::CurlyQuotes));
                    let after_number = text[previous.start..previous.end].parse::<f64>().is_ok();
                    outline.diagnostics.push(Diagnostic::new(
                        at,
                        texture,
                        &flaw.explain(source(), after_number),
                    ));
                }
                _ => {}
            }
            previous = token;
        }
        if let Some(group) = opened.pop() {
            let (open, close) = pair(text, group.at);
            outline.fail_first(group.at, texture, || format!("this `{open}` is never closed; add `{close}`"));
        }
        outline
    }

    fn close(&mut self, text: &str, group: Option<Opened>, token: Token, last: Kind, texture: Option<&str>) {
        let found = char::from(text.as_bytes()[token.start]);
        let Some(group) = group else {
            return self
                .fail_first(token.start, texture, || format!("this `{found}` closes nothing; remove it"));
        };
        let (open, close) = pair(text, group.at);
        if found != close {
            self.fail_first(token.start, texture, || {
                let line = Position::START.advanced(text, group.at).line;
                format!(
                    "found `{found}`, but the `{open}` on line {line} is still open; close it with `{close}`"
                )
            });
        } else if token.end - group.at >= LONG_GROUP {
            let len = group.commas + usize::from(!matches!(last, Kind::Comma | Kind::Open));
            self.long_groups.insert(group.at, Group { end: token.end, len });
        }
    }

    /// After any other error the brackets no longer pair as their author meant, so they are not blamed.
    fn fail_first(&mut self, at: usize, texture: Option<&str>, message: impl FnOnce() -> String) {
        if self.diagnostics.is_empty() {
            self.diagnostics.push(Diagnostic::new(at, texture, &message()));
        }
    }
}

fn pair(text: &str, open: usize) -> (char, char) {
    match text.as_bytes()[open] {
        b'(' => ('(', ')'),
        b'[' => ('[', ']'),
        _ => ('{', '}'),
    }
}
