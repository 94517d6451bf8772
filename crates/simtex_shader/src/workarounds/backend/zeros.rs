//! The zero vectors that `source::zero_vectors` cannot see: those of an alias, and parts of a larger zero value.

use std::mem::take;

use naga::{Expression, Literal, TypeInner, VectorSize};

use super::rewriter::{Rewriter, Value};
use crate::ir;

/// Writes each as a zero that is repeated.
pub(super) fn splat_vectors(rewriter: &mut Rewriter) {
    rewriter.apply(|site, expression| {
        let (size, zero) = zero_vector(site.module, expression)?;
        let value = site.append(Expression::Literal(zero));
        Some(site.append(Expression::Splat { size, value }))
    });

    let module = &mut *rewriter.module;
    let mut renumbered: Vec<Value> = Vec::new();
    for (_, mut expression, span) in take(&mut module.global_expressions).drain() {
        ir::operands(&mut expression).into_iter().for_each(|operand| *operand = renumbered[operand.index()]);
        if let Some((size, zero)) = zero_vector(module, &expression) {
            let value = module.global_expressions.append(Expression::Literal(zero), span);
            expression = Expression::Splat { size, value };
        }
        renumbered.push(module.global_expressions.append(expression, span));
    }
    let constants = module.constants.iter_mut().map(|(_, constant)| &mut constant.init);
    let variables = module.global_variables.iter_mut().filter_map(|(_, variable)| variable.init.as_mut());
    constants.chain(variables).for_each(|init| *init = renumbered[init.index()]);
}

fn zero_vector(module: &naga::Module, expression: &Expression) -> Option<(VectorSize, Literal)> {
    let Expression::ZeroValue(ty) = *expression else { return None };
    let TypeInner::Vector { size, scalar } = module.types[ty].inner else { return None };
    Some((size, Literal::zero(scalar)?))
}
