//! Values that are constant for naga's writers, though not for WGSL, since they pass through a `let`.

use naga::{Arena, Expression, Handle, Literal, Module, TypeInner};

use super::rewriter::{Site, Value};

/// The numbers in a constant scalar or vector.
pub(super) fn lanes(
    module: &Module,
    expressions: &Arena<Expression>,
    handle: Handle<Expression>,
) -> Option<Vec<Literal>> {
    let part = |handle| lanes(module, expressions, handle);
    Some(match expressions[handle] {
        Expression::Literal(literal) => vec![literal],
        Expression::Constant(constant) => {
            lanes(module, &module.global_expressions, module.constants[constant].init)?
        }
        Expression::Splat { size, value } => part(value)?.repeat(size as usize),
        Expression::Compose { ty, ref components }
            if matches!(module.types[ty].inner, TypeInner::Vector { .. }) =>
        {
            components.iter().map(|&component| part(component)).collect::<Option<Vec<_>>>()?.concat()
        }
        Expression::ZeroValue(ty) => {
            let (size, scalar) = module.types[ty].inner.vector_size_and_scalar()?;
            vec![Literal::zero(scalar)?; size.map_or(1, |size| size as usize)]
        }
        _ => return None,
    })
}

/// In `let rgb = RGB; vec4f(rgb, 1.0)`, the SPIR-V writer counts the named vector as one component, and the
/// driver loses the device.
pub(super) fn flatten_vectors(site: &mut Site, expression: &Expression) -> Option<Value> {
    let Expression::Compose { ty, ref components } = *expression else { return None };
    let TypeInner::Vector { size, .. } = site.module.types[ty].inner else { return None };
    if components.len() == size as usize {
        return None;
    }
    let parts = components.iter().map(|&part| lanes(site.module, &site.function.expressions, part));
    let literals = parts.collect::<Option<Vec<_>>>()?.concat();
    let components = literals.into_iter().map(|lane| site.append(Expression::Literal(lane))).collect();
    Some(site.append(Expression::Compose { ty, components }))
}
