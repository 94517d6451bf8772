//! naga takes `mix(0.0, 1.0, 0.5)` for an abstract float, but cannot evaluate it, and so cannot convert it either.
//! An `f32` in the first argument makes it an ordinary call.

use naga::front::wgsl::ParseError;
use naga::{Expression, Function, Handle, Literal, Module, ScalarKind, Span};

use super::constants;
use crate::ir;
use crate::link::{Item, Patches};

/// Where such a call may be.
pub(super) fn suspect(parsed: &Result<Module, ParseError>) -> Option<Span> {
    match parsed {
        Ok(module) => ir::functions(module).find_map(|function| {
            let is_call = |found: &Expression| matches!(*found, Expression::Math { arg, .. } if is_abstract(module, function, arg));
            Some(function.expressions.get_span(function.expressions.fetch_if(is_call)?))
        }),
        Err(error) => {
            let is_likely = constants::is_unimplemented(error) || error.message().starts_with("failed to convert");
            error.labels().next().map(|label| label.0).filter(|_| is_likely)
        }
    }
}

fn is_abstract(module: &Module, function: &Function, value: Handle<Expression>) -> bool {
    match function.expressions[value] {
        Expression::Literal(literal) => matches!(literal, Literal::AbstractFloat(_)),
        Expression::Splat { value, .. } => is_abstract(module, function, value),
        Expression::Compose { ty, .. } | Expression::ZeroValue(ty) => {
            module.types[ty].inner.scalar_kind() == Some(ScalarKind::AbstractFloat)
        }
        _ => false,
    }
}

/// Patches all calls of those functions in `item`, which changes no value.
pub(super) fn make_concrete(item: Item, patches: &mut Patches) {
    let text = item.source.text();
    for (reference, _) in
        item.declaration.body.references.iter().zip(item.targets).filter(|(_, target)| target.is_none())
    {
        let identity = match &text[reference.span.clone()] {
            "mix" | "smoothstep" => "-0f + ",
            "determinant" | "transpose" => "1f * ",
            _ => continue,
        };
        let rest = &text[reference.span.end..];
        if let Some(arguments) = rest.trim_start().strip_prefix('(') {
            let at = text.len() - arguments.len();
            patches.add(item, at..at, identity);
        }
    }
}
