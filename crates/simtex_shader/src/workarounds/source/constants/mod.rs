//! Folds every constant expression into the text of its value, before naga sees it.
//!
//! naga's own evaluator lacks some thirty built-in functions, and `&` and `|` on booleans. It also goes wrong on a
//! vector that holds a zero vector or another vector: it shifts the components, or panics. It is reliable on
//! literals, and on vectors and matrices that list their numbers one by one, so those are all that it is given:
//!
//! ```text
//! vec4f(Point(), 5, 6).yz * x    becomes    (vec2(0.0f, 5.0f)) * x
//! ```
//!
//! An abstract number stays abstract. An array or a struct keeps its text, with its parts folded.
//!
//! Nothing here reports an error. An expression that is invalid has no value, just like one that is not constant,
//! so it stays as the author wrote it, and naga says what is wrong with it.

mod builtins;
mod constructors;
mod literals;
mod operators;
mod packing;
mod reader;
mod value;

use naga::front::wgsl::ParseError;

use self::reader::Reader;
use crate::link::{Patches, Program};
use crate::syntax::tokenize;

pub(super) fn fold(program: &Program, patches: &mut Patches) {
    let mut meanings = vec![None; program.items().count()];
    for item in program.in_dependency_order() {
        let span = item.declaration.span.clone();
        let mut tokens = tokenize(&item.source.text()[span.clone()]);
        tokens.iter_mut().for_each(|token| token.start += span.start);
        meanings[item.index] = Reader::new(item, &tokens, &meanings).read(patches);
    }
}

/// The way round a call that has no value, and that naga cannot evaluate either.
pub(crate) fn advice_on_constant(error: &ParseError) -> Option<String> {
    let advice =
        "a constant must be finite, and its arguments of the right types; `let` takes infinities too";
    error.message().starts_with("Not implemented as constant expression").then(|| advice.to_owned())
}
