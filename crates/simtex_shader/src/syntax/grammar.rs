//! Has naga check a file's grammar, and nothing else: names and types have to wait for the prelude.

use super::foreign::decimal_comma;
use super::lexer::{Token, Tokens};
use crate::error::{ShaderError, Source};
use crate::frontend::{guarded, parse_notes};

/// naga has no call that only parses, so a syntax error at the very end stops it there. The
/// declaration before the stray bracket parses only between declarations, which tells a file that is
/// complete from one that is cut short.
const STOP: &str = "\nalias a = a; )";

pub(super) fn check(source: &Source, tokens: &[Token]) -> Result<(), ShaderError> {
    let length = source.text().len();
    let text = plain_wgsl(tokens, length) + STOP;
    let Err(error) = guarded(source.path(), || naga::front::wgsl::parse_str(&text))? else {
        return Ok(());
    };
    let (span, label) = error.labels().next().unwrap_or_default();
    let span = span.to_range().unwrap_or_default();
    if span.start == text.len() - 1 {
        Ok(())
    } else if span.end > length {
        Err(cut_short(source, tokens))
    } else {
        let at_comma = source.text().get(span.clone()) == Some(",");
        let comma = decimal_comma(source.line_at(span.start)).filter(|_| at_comma);
        let located = source.labelled_error(span, error.message(), label);
        Err(parse_notes(&error, &text).into_iter().chain(comma).fold(located, ShaderError::note))
    }
}

/// The tokens at their own offsets, with each `a::b` as one name.
///
/// naga cannot read `const_assert (a) == b`, so brackets that open an assertion are left out here.
fn plain_wgsl(tokens: &[Token], length: usize) -> String {
    let mut text = String::with_capacity(length + STOP.len());
    let (mut index, mut left_out) = (0, Vec::new());
    while let Some(token) = tokens.get(index) {
        if token.text == "const_assert" {
            let opening = (index + 1..).take_while(|&at| tokens.text(at) == "(");
            let pairs = opening.map(|open| [open, tokens.after_group(open) - 1]);
            left_out = pairs.filter(|&[_, close]| tokens.text(close) == ")").flatten().collect();
        } else if left_out.contains(&index) {
            index += 1;
            continue;
        }
        let end = if token.is_word() { tokens.after_path(index) } else { index + 1 };
        text.extend(std::iter::repeat_n(' ', token.start - text.len()));
        text += if end > index + 1 { "p" } else { token.text };
        index = end;
    }
    text.extend(std::iter::repeat_n(' ', length - text.len()));
    text
}

fn cut_short(source: &Source, tokens: &[Token]) -> ShaderError {
    let mut open = Vec::new();
    for token in tokens {
        match token.text {
            "(" | "[" | "{" => open.push(token),
            ")" | "]" | "}" => drop(open.pop()),
            _ => {}
        }
    }
    let end = tokens.span().end;
    match open.last() {
        Some(bracket) => source.error(bracket.span(), format!("this `{}` is never closed", bracket.text)),
        None => source.error(end..end, "the file ends in the middle of a declaration; is a `;` missing?"),
    }
}
