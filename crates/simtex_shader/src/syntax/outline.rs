//! A file's top-level declarations. The grammar has been checked by now.

use super::body::Body;
use super::lexer::{Token, Tokens};
use crate::error::{ShaderError, Source, Span};

/// In a file, and in a whole shader. naga's work grows with functions times variables.
pub(crate) const MAX_DECLARATIONS: usize = 4096;

#[derive(Debug, Default)]
pub(crate) struct Outline {
    /// Each `diagnostic` and `requires`, which have to come first in a module.
    pub directives: Vec<Span>,
    pub declarations: Vec<Declaration>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Function,
    Fragment,
    Vertex,
    Compute,
    Variable,
    Override,
    Constant,
    Type,
    Assertion,
}

#[derive(Debug)]
pub(crate) struct Declaration {
    pub kind: Kind,
    /// Empty for an assertion.
    pub name: String,
    pub name_span: Span,
    /// All of it, from its first attribute.
    pub span: Span,
    /// `fn`, `var` and so on.
    pub keyword: Span,
    /// The attributes before its braces.
    pub attributes: Vec<Span>,
    /// A struct's members.
    pub members: Vec<Span>,
    /// Whether it is an override that only a pipeline could give a value.
    pub lacks_default: bool,
    pub tokens: usize,
    pub body: Body,
}

impl Outline {
    pub(super) fn new(source: &Source, mut tokens: &[Token]) -> Result<Self, ShaderError> {
        let mut outline = Self::default();
        while !tokens.is_empty() {
            let header = tokens.iter().position(|token| matches!(token.text, ";" | "{"));
            let header = header.unwrap_or(tokens.len());
            let item;
            (item, tokens) = tokens.split_at(tokens.after_group(header));
            match item.text(0) {
                ";" => {}
                "diagnostic" | "requires" => outline.directives.push(item.span()),
                "enable" => {
                    let message =
                        "simtex shaders cannot enable extensions, because not every adapter has them";
                    return Err(source.error(item.span(), message));
                }
                _ if outline.declarations.len() == MAX_DECLARATIONS => {
                    let message = format!("a file may have at most {MAX_DECLARATIONS} declarations");
                    return Err(source.error(item.span(), message));
                }
                _ => outline.declarations.push(Declaration::new(source, item, header)?),
            }
        }
        Ok(outline)
    }
}

impl Declaration {
    fn new(source: &Source, tokens: &[Token], header: usize) -> Result<Self, ShaderError> {
        let mut keyword = 0;
        while tokens.text(keyword) == "@" {
            keyword = tokens.after_attribute(keyword);
        }
        let attributes: Vec<usize> = (0..header).filter(|&index| tokens.text(index) == "@").collect();
        let has = |name| attributes.iter().any(|&at| tokens.text(at + 1) == name);
        let kind = match tokens.text(keyword) {
            "fn" if has("fragment") => Kind::Fragment,
            "fn" if has("vertex") => Kind::Vertex,
            "fn" if has("compute") => Kind::Compute,
            "fn" => Kind::Function,
            "var" => Kind::Variable,
            "override" => Kind::Override,
            "const" => Kind::Constant,
            "struct" | "alias" => Kind::Type,
            "const_assert" => Kind::Assertion,
            _ => return Err(source.error(tokens.span(), "expected a declaration after this attribute")),
        };
        let name_at = if kind == Kind::Assertion { keyword } else { tokens.name_after(keyword) };
        let name_span = tokens.get(name_at).map_or(tokens.span(), Token::span);
        let name = if kind == Kind::Assertion { "" } else { tokens.text(name_at) };
        let is_struct = tokens.text(keyword) == "struct";
        Ok(Self {
            kind,
            name: name.to_owned(),
            name_span,
            span: tokens.span(),
            keyword: tokens[keyword].span(),
            attributes: attributes.iter().map(|&at| tokens[at..tokens.after_attribute(at)].span()).collect(),
            members: if is_struct { members(&tokens[header..]) } else { Vec::new() },
            lacks_default: kind == Kind::Override && tokens.iter().all(|token| token.text != "="),
            tokens: tokens.len(),
            body: Body::new(tokens, name_at),
        })
    }
}

/// A member runs from the name before a `:` to the last token before the next member's.
fn members(braces: &[Token]) -> Vec<Span> {
    let names = (0..braces.len()).filter(|&index| braces.text(index + 1) == ":");
    names
        .map(|name| {
            let is_last = |&index: &usize| {
                matches!(braces.text(index + 1), "@" | "}" | "") || braces.text(index + 2) == ":"
            };
            let last = (name + 2..braces.len()).find(is_last).unwrap_or(name);
            let end = if braces.text(last) == "," { last } else { last + 1 };
            braces[name..end].span()
        })
        .collect()
}
