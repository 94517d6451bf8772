//! WESL's conditional translation: `@if`, `@elif` and `@else` before a declaration, an import, a statement, a
//! member, a parameter or a `case`.
//!
//! What is switched off is overwritten with spaces, so that everything else stays at the author's line and column.

use std::collections::BTreeMap;

use super::lexer::{Token, Tokens, tokenize};
use crate::error::{ShaderError, Source, Span};

/// Conditional code inside conditional code, and brackets inside a condition.
const MAX_NESTING: usize = 32;

/// A name in a condition.
#[derive(Debug)]
pub(crate) struct Feature {
    pub name: String,
    pub start: usize,
}

/// The spans to blank: each conditional attribute, and all that one switches off.
pub(super) fn inactive(source: &Source, features: &BTreeMap<String, bool>) -> Result<Vec<Span>, ShaderError> {
    let tokens = &tokenize(source.text())[..];
    let mut blanks = Vec::new();
    // Where each open branch ends, and whether its chain has been taken. `None` after an `@else`.
    let mut branches: Vec<(usize, Option<bool>)> = Vec::new();
    let mut index = 0;
    while index < tokens.len() {
        let mut chain = None;
        while let Some((_, taken)) = branches.pop_if(|&mut (end, _)| end <= index) {
            chain = taken;
        }
        let (attribute, node) = attributes(source, tokens, index)?;
        let Some(attribute) = attribute else {
            index = node.max(index + 1);
            continue;
        };
        let error = |message: &str| source.error(attribute.span(), message);
        let (is_active, taken) = match (attribute.text(1), chain) {
            ("if", _) => evaluate(source, attribute, features).map(|value| (value, Some(value)))?,
            ("elif", Some(taken)) => {
                evaluate(source, attribute, features).map(|value| (value && !taken, Some(value || taken)))?
            }
            (_, Some(_)) if attribute.len() > 2 => {
                return Err(error("`@else` takes no condition; write `@elif`"));
            }
            (_, Some(taken)) => (!taken, None),
            (_, None) => {
                return Err(error("this must come straight after what an `@if` or an `@elif` applies to"));
            }
        };
        let end = after_node(tokens, node);
        if end == node {
            return Err(error("expected a declaration or a statement after this"));
        }
        if branches.len() == MAX_NESTING {
            return Err(error(&format!("conditions nest more than {MAX_NESTING} deep here")));
        }
        branches.push((end, taken));
        blanks.push(if is_active { attribute.span() } else { tokens[index..end].span() });
        index = if is_active { node } else { end };
    }
    Ok(blanks)
}

/// Each feature that a condition names, in code that is switched off too.
pub(super) fn features(source: &Source) -> Vec<Feature> {
    let tokens = &tokenize(source.text())[..];
    let (mut features, mut index) = (Vec::new(), 0);
    while index < tokens.len() {
        let is_condition = tokens.text(index) == "@" && matches!(tokens.text(index + 1), "if" | "elif");
        let end = if is_condition { tokens.after_attribute(index) } else { index + 1 };
        let names = tokens[index..end]
            .iter()
            .skip(2)
            .filter(|own| own.is_word() && !matches!(own.text, "true" | "false"));
        features.extend(names.map(|name| Feature { name: name.text.to_owned(), start: name.start }));
        index = end;
    }
    features
}

/// The conditional one among the attributes that start at `index`, and the index after them all.
fn attributes<'t, 'a>(
    source: &Source,
    tokens: &'t [Token<'a>],
    mut index: usize,
) -> Result<(Option<&'t [Token<'a>]>, usize), ShaderError> {
    let mut conditional = None;
    while tokens.text(index) == "@" {
        let attribute = &tokens[index..tokens.after_attribute(index)];
        if matches!(attribute.text(1), "if" | "elif" | "else") && conditional.replace(attribute).is_some() {
            return Err(
                source.error(attribute.span(), "this has a condition already; join the two with `&&`")
            );
        }
        index += attribute.len();
    }
    Ok((conditional, index))
}

/// The index after the declaration, statement, member, parameter or clause that starts at `first`.
pub(super) fn after_node(tokens: &[Token], first: usize) -> usize {
    let ends_in_block = matches!(
        tokens.text(first),
        "{" | "fn"
            | "struct"
            | "if"
            | "for"
            | "while"
            | "loop"
            | "continuing"
            | "switch"
            | "case"
            | "default"
    );
    let is_member = !ends_in_block && tokens.text(first + 1) == ":";
    let mut index = first;
    loop {
        let token = tokens.text(index);
        match token {
            "" | ")" | "]" | "}" => return index,
            "(" | "[" | "{" => index = tokens.after_group(index),
            _ => index += 1,
        }
        let is_last = match token {
            ";" => true,
            "{" => ends_in_block && tokens.text(index) != "else",
            // The comma of `array<f32, 4>` has no member after it.
            "," => is_member && (tokens.text(index) == "@" || tokens.text(index + 1) == ":"),
            _ => false,
        };
        if is_last {
            return index;
        }
    }
}

/// The value of the condition in `@if(..)` or `@elif(..)`.
fn evaluate(
    source: &Source,
    attribute: &[Token],
    features: &BTreeMap<String, bool>,
) -> Result<bool, ShaderError> {
    let mut condition = Condition { tokens: attribute, at: 2, features };
    let value = if attribute.text(2) == "(" { condition.operand(0) } else { None };
    value.ok_or_else(|| {
        let span = attribute.get(condition.at).map_or(attribute.span(), Token::span);
        source
            .error(span, "a condition is made of features, `true`, `false`, `!`, `&&`, `||` and brackets")
            .note("as in `@if(FAST && !DEBUG)`; a material's `features` switch them on")
    })
}

/// Its methods give `None` at a token that does not fit.
struct Condition<'a> {
    tokens: &'a [Token<'a>],
    at: usize,
    features: &'a BTreeMap<String, bool>,
}

impl Condition<'_> {
    fn any(&mut self, depth: usize) -> Option<bool> {
        let mut value = self.all(depth)?;
        while self.eat(&["|", "|"]) {
            value |= self.all(depth)?;
        }
        Some(value)
    }

    fn all(&mut self, depth: usize) -> Option<bool> {
        let mut value = self.operand(depth)?;
        while self.eat(&["&", "&"]) {
            value &= self.operand(depth)?;
        }
        Some(value)
    }

    fn operand(&mut self, depth: usize) -> Option<bool> {
        let mut negated = false;
        while self.eat(&["!"]) {
            negated = !negated;
        }
        if depth < MAX_NESTING && self.eat(&["("]) {
            let value = self.any(depth + 1)?;
            // An attribute's list may end in a comma.
            return (self.eat(&[")"]) || (depth == 0 && self.eat(&[",", ")"]))).then_some(value != negated);
        }
        let name = self.tokens.get(self.at).filter(|token| token.is_word())?.text;
        self.at += 1;
        let value = name == "true" || (name != "false" && self.features.get(name) == Some(&true));
        Some(value != negated)
    }

    fn eat(&mut self, texts: &[&str]) -> bool {
        let found =
            texts.iter().enumerate().all(|(offset, text)| self.tokens.text(self.at + offset) == *text);
        self.at += if found { texts.len() } else { 0 };
        found
    }
}
