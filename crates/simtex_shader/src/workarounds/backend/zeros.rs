//! The zero vectors that `source::zero_vectors` cannot see: those of an alias, and parts of a larger zero value.

use naga::{Expression, Literal, TypeInner};

use super::rewriter::{Site, Value};

pub(super) fn splat_vectors(site: &mut Site, expression: &Expression) -> Option<Value> {
    let Expression::ZeroValue(ty) = *expression else { return None };
    let TypeInner::Vector { size, scalar } = site.module.types[ty].inner else { return None };
    let value = site.append(Expression::Literal(Literal::zero(scalar)?));
    Some(site.append(Expression::Splat { size, value }))
}
