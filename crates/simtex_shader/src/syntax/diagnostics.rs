//! `@diagnostic` on a statement, which WGSL allows and naga does not read.
//!
//! The attribute changes no result, so it is overwritten with spaces. Its one effect in simtex is to turn the
//! warning about a sample under a branch off or on, for the statement that it stands on.

use super::conditions::after_node;
use super::lexer::{Token, Tokens, tokenize};
use crate::error::{ShaderError, Source, Span};

/// A statement with its own severity for `derivative_uniformity`.
#[derive(Debug)]
pub(crate) struct UniformityFilter {
    pub statement: Span,
    pub is_off: bool,
}

/// Blanks each such attribute. A filter comes after the ones around it.
pub(super) fn extract(source: &mut Source) -> Result<Vec<UniformityFilter>, ShaderError> {
    let (mut blanks, mut filters) = (Vec::new(), Vec::new());
    let tokens = &tokenize(source.text())[..];
    let mut index = 0;
    while index < tokens.len() {
        let mut attributes = Vec::new();
        while tokens.text(index) == "@" {
            let attribute = &tokens[index..tokens.after_attribute(index)];
            attributes.extend((attribute.text(1) == "diagnostic").then_some(attribute));
            index += attribute.len();
        }
        if !attributes.is_empty()
            && matches!(tokens.text(index), "{" | "if" | "switch" | "loop" | "while" | "for")
        {
            // An `else` belongs to its `if`, and not to the block before it.
            let end =
                if tokens.text(index) == "{" { tokens.after_group(index) } else { after_node(tokens, index) };
            let statement = tokens[index..end].span();
            for attribute in attributes {
                check_form(source, attribute)?;
                blanks.push(attribute.span());
                if attribute.text(5) == "derivative_uniformity" {
                    filters.push(UniformityFilter {
                        statement: statement.clone(),
                        is_off: attribute.text(3) == "off",
                    });
                }
            }
        }
        index += 1;
    }
    blanks.into_iter().for_each(|span| source.blank(span));
    Ok(filters)
}

fn check_form(source: &Source, attribute: &[Token]) -> Result<(), ShaderError> {
    let texts: Vec<&str> = attribute.iter().map(|token| token.text).collect();
    match texts[..] {
        [_, _, "(", "off" | "info" | "warning" | "error", ",", ref rule @ .., ")"]
            if matches!(rule, [_] | [_, ","] | [_, ".", _] | [_, ".", _, ","]) && attribute[5].is_word() =>
        {
            Ok(())
        }
        _ => Err(source
            .error(
                attribute.span(),
                "`@diagnostic` takes `off`, `info`, `warning` or `error`, and then a rule",
            )
            .note("as in `@diagnostic(off, derivative_uniformity)`")),
    }
}
