//! One file on its own: its imports, its declarations and the names that they use.
//!
//! naga stays the only judge of WGSL's grammar. This module reads just enough to link files without
//! moving the author's text, and to keep from naga what would overflow its stack.

mod body;
mod conditions;
mod diagnostics;
mod foreign;
mod grammar;
mod imports;
mod lexer;
mod nesting;
mod outline;

pub(crate) use body::{Reference, is_needed_by_linker};
pub(crate) use conditions::Feature;
pub(crate) use diagnostics::UniformityFilter;
pub(crate) use foreign::decimal_comma;
pub(crate) use imports::Import;
pub(crate) use lexer::{Token, Tokens, tokenize, words};
pub(crate) use outline::{Declaration, Kind, MAX_DECLARATIONS, Outline};

use std::collections::BTreeMap;

use crate::error::{ShaderError, Source};

/// A file whose syntax is valid.
#[derive(Debug)]
pub(crate) struct File {
    pub source: Source,
    pub imports: Vec<Import>,
    pub outline: Outline,
    pub features: Vec<Feature>,
    pub filters: Vec<UniformityFilter>,
}

impl File {
    pub fn parse(mut source: Source, features: &BTreeMap<String, bool>) -> Result<Self, ShaderError> {
        let named_features = conditions::features(&source);
        conditions::inactive(&source, features)?.into_iter().for_each(|span| source.blank(span));
        let filters = diagnostics::extract(&mut source)?;
        let tokens = lexer::tokenize(source.text());
        foreign::check(&source, &tokens)?;
        nesting::check(&source, &tokens)?;
        let (imports, tokens) = imports::extract(&source, &tokens)?;
        grammar::check(&source, &tokens)?;
        let outline = Outline::new(&source, &tokens)?;
        Ok(Self { source, imports, outline, features: named_features, filters })
    }
}
