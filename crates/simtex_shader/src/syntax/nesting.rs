//! Bounds how deep a file's syntax tree can be, without building it.
//!
//! naga recurses over the tree, here and again inside wgpu on whatever thread the host uses. The
//! limits keep an unoptimised build within the 2 MiB stack of a spawned thread.

use super::lexer::{Token, Tokens};
use crate::error::{ShaderError, Source};

/// Brackets of all kinds inside each other.
const MAX_NESTING: usize = 32;
/// Operators between an expression's root and its deepest operand.
const MAX_OPERATORS: usize = 128;
/// `else` branches on the way to a statement: each one nests what follows.
const MAX_ELSES: usize = 64;
const MAX_NAME_BYTES: usize = 256;

/// What has been seen inside one pair of brackets.
#[derive(Default)]
struct Level {
    /// Loosely binding operators, such as `+`, in the current expression.
    loose: usize,
    /// Tightly binding ones, such as `*` and `.`, in its current term.
    tight: usize,
    /// The deepest bracket in the current term.
    inner: usize,
    /// The deepest finished term of the current expression.
    deepest_term: usize,
    /// The deepest finished expression.
    deepest: usize,
    /// Each `<` that may have opened a template list, in which a comma ends no expression.
    angles: usize,
    elses: usize,
}

impl Level {
    fn depth(&self) -> usize {
        self.loose + self.deepest_term.max(self.tight + self.inner)
    }

    fn end_term(&mut self) {
        self.deepest_term = self.deepest_term.max(self.tight + self.inner);
        (self.loose, self.tight, self.inner) = (self.loose + 1, 0, 0);
    }

    fn end_expression(&mut self) {
        *self = Self { deepest: self.deepest.max(self.depth()), elses: self.elses, ..Self::default() };
    }
}

pub(super) fn check(source: &Source, tokens: &[Token]) -> Result<(), ShaderError> {
    let mut outer: Vec<Level> = Vec::new();
    let mut level = Level::default();
    for (index, token) in tokens.iter().enumerate() {
        let before = index.checked_sub(1).map(|index| tokens[index]);
        let after_word = before.is_some_and(|token| token.is_word());
        let after_operand =
            after_word || before.is_some_and(|t| t.is_number() || matches!(t.text, ")" | "]"));
        let next = tokens.text(index + 1);
        match token.text {
            "(" | "[" | "{" => {
                if token.text == "{" {
                    level.end_expression();
                }
                outer.push(std::mem::take(&mut level));
            }
            ")" | "]" | "}" => {
                let inner = level.deepest.max(level.depth());
                level = outer.pop().unwrap_or_default();
                match token.text {
                    "}" if next != "else" => level.elses = 0,
                    "}" => level.elses += 1,
                    _ => (level.tight, level.inner) = (level.tight + 1, level.inner.max(inner)),
                }
            }
            ";" => level.end_expression(),
            "," if level.angles == 0 => level.end_expression(),
            "+" | "-" | "&" | "|" | "^" if after_operand => level.end_term(),
            "+" | "-" | "&" | "*" | "/" | "%" | "." | "!" | "~" => level.tight += 1,
            "<" | ">" | "=" | "|" | "^" => {
                level.loose += 1;
                match token.text {
                    "<" if after_word && !matches!(next, "<" | "=") => level.angles += 1,
                    ">" => level.angles = level.angles.saturating_sub(1),
                    "|" => level.angles = 0,
                    _ => {}
                }
            }
            _ => {}
        }
        // `&&` and `||` cannot stand in a template list, so each `<` before them was a comparison.
        if token.text == "&" && next == "&" {
            level.angles = 0;
        }

        let nesting = || outer.len() + level.angles + outer.iter().map(|level| level.angles).sum::<usize>();
        let elses = || level.elses + outer.iter().map(|level| level.elses).sum::<usize>();
        let message = if matches!(token.text, "(" | "[" | "{" | "<") && nesting() > MAX_NESTING {
            format!("brackets nest more than {MAX_NESTING} deep here; move a part into a `let` or a function")
        } else if level.depth() > MAX_OPERATORS {
            format!("this expression chains more than {MAX_OPERATORS} operators; split it with `let`")
        } else if token.text == "else" && elses() > MAX_ELSES {
            format!("more than {MAX_ELSES} `else` branches follow each other here; use a `switch`")
        } else if token.text.len() > MAX_NAME_BYTES {
            format!("a name or number may be at most {MAX_NAME_BYTES} bytes long")
        } else {
            continue;
        };
        return Err(source.error(token.span(), message));
    }
    Ok(())
}
