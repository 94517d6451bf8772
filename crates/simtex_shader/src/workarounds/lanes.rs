//! Reads a constant out of naga's expressions.

use naga::{Arena, Expression, Handle, Literal, Module, TypeInner};

/// The numbers in a constant scalar, vector or matrix, column after column. An `f64` holds each exactly.
pub(super) fn lanes(
    module: &Module,
    expressions: &Arena<Expression>,
    handle: Handle<Expression>,
) -> Option<Vec<f64>> {
    let part = |handle| lanes(module, expressions, handle);
    Some(match expressions[handle] {
        Expression::Literal(Literal::F32(value)) => vec![value.into()],
        Expression::Literal(Literal::I32(value)) => vec![value.into()],
        Expression::Literal(Literal::U32(value)) => vec![value.into()],
        Expression::Constant(constant) => {
            lanes(module, &module.global_expressions, module.constants[constant].init)?
        }
        Expression::Splat { size, value } => part(value)?.repeat(size as usize),
        Expression::Compose { ref components, .. } => {
            components.iter().map(|&component| part(component)).collect::<Option<Vec<_>>>()?.concat()
        }
        Expression::ZeroValue(ty) => match module.types[ty].inner {
            TypeInner::Scalar(_) => vec![0.0],
            TypeInner::Vector { size, .. } => vec![0.0; size as usize],
            TypeInner::Matrix { columns, rows, .. } => vec![0.0; columns as usize * rows as usize],
            _ => return None,
        },
        _ => return None,
    })
}
