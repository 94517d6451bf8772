//! Bounds how deep a file's syntax tree can be, without building it.
//!
//! naga recurses over the tree, here and again inside wgpu on whatever thread the host uses. The
//! limits keep an unoptimised build within the 2 MiB stack of a spawned thread.

use super::lexer::{Token, Tokens};
use crate::error::{ShaderError, Source};

/// Brackets of all kinds inside each other.
const MAX_NESTING: usize = 32;
/// The way from a declaration down to its deepest operand. An operator or a bracket counts 1, for the
/// 20 KiB of stack that it takes, and the rest is in proportion.
const MAX_DEPTH: usize = 80;
/// A block, or an `else`, which nests all that follows it.
const BLOCK_DEPTH: usize = 2;
const LOOP_DEPTH: usize = 4;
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
    /// The depth of the blocks around this level.
    around: usize,
    /// The `else`s so far in the current statement.
    elses: usize,
    /// Whether the next block is a loop's.
    in_loop_header: bool,
}

impl Level {
    fn depth(&self) -> usize {
        self.loose + self.deepest_term.max(self.tight + self.inner)
    }

    fn statement_depth(&self) -> usize {
        self.around + BLOCK_DEPTH * self.elses
    }

    /// The level inside a bracket that opens here.
    fn open(&mut self, bracket: &str) -> Self {
        let mut around = self.statement_depth();
        if bracket == "{" {
            around += if self.in_loop_header { LOOP_DEPTH } else { BLOCK_DEPTH };
            self.end_expression();
        }
        Self { around, ..Self::default() }
    }

    fn end_term(&mut self) {
        self.deepest_term = self.deepest_term.max(self.tight + self.inner);
        (self.loose, self.tight, self.inner) = (self.loose + 1, 0, 0);
    }

    fn end_expression(&mut self) {
        let deepest = self.deepest.max(self.depth());
        *self = Self { deepest, around: self.around, elses: self.elses, ..Self::default() };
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
                let inner = level.open(token.text);
                outer.push(std::mem::replace(&mut level, inner));
            }
            "for" | "while" | "loop" => level.in_loop_header = true,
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
        let message = if matches!(token.text, "(" | "[" | "{" | "<") && nesting() > MAX_NESTING {
            format!("brackets nest more than {MAX_NESTING} deep here; move a part into a `let` or a function")
        } else if level.statement_depth() + level.depth() > MAX_DEPTH {
            let (what, fix) = match level.depth() {
                depth if depth > level.statement_depth() => ("operators", "split the expression with `let`"),
                _ => ("blocks and `else` branches", "use a `switch`, or move a part into a function"),
            };
            format!("{what} go too deep here; {fix}")
        } else if token.text.len() > MAX_NAME_BYTES {
            format!("a name or number may be at most {MAX_NAME_BYTES} bytes long")
        } else {
            continue;
        };
        return Err(source.error(token.span(), message));
    }
    Ok(())
}
