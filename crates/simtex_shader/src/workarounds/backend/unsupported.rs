//! What an older OpenGL lacks, and no rewrite can make up for.

use naga::{AddressSpace, Expression, Handle, ImageQuery, MathFunction, Module, Span, Type, TypeInner};

use crate::{GlVersion, ir};

/// Why a module cannot run, with a way round.
pub(crate) struct Refusal {
    pub span: Span,
    pub message: &'static str,
}

pub(super) fn check(module: &Module, version: GlVersion) -> Result<(), Refusal> {
    for function in ir::functions(module) {
        for (handle, expression) in function.expressions.iter() {
            if let Some(message) = refuse(expression, version) {
                return Err(Refusal { span: function.expressions.get_span(handle), message });
            }
        }
    }
    let storage =
        module.global_variables.fetch_if(|found| matches!(found.space, AddressSpace::Storage { .. }));
    if let Some(variable) = storage.filter(|_| !version.is_at_least(400, 310)) {
        let message = "a storage buffer needs OpenGL 4.3 or OpenGL ES 3.1; use `var<uniform>` with an array of fixed length";
        return Err(Refusal { span: module.global_variables.get_span(variable), message });
    }
    check_arrays(module, version)
}

/// naga asks for their extension by a wrong name, so it is of no help.
fn check_arrays(module: &Module, version: GlVersion) -> Result<(), Refusal> {
    let is_array = |ty: Handle<Type>| matches!(module.types[ty].inner, TypeInner::Array { .. });
    let is_nested =
        |ty: Handle<Type>| matches!(module.types[ty].inner, TypeInner::Array { base, .. } if is_array(base));
    if version.is_at_least(430, 310) || !module.types.iter().any(|(ty, _)| is_nested(ty)) {
        return Ok(());
    }
    // An array type has no place in the text, so this points at something that has the type.
    let globals =
        module.global_variables.iter().map(|(at, found)| (found.ty, module.global_variables.get_span(at)));
    let constants = module.constants.iter().map(|(at, found)| (found.ty, module.constants.get_span(at)));
    let locals = module.functions.iter().flat_map(|(_, function)| {
        function.local_variables.iter().map(|(at, found)| (found.ty, function.local_variables.get_span(at)))
    });
    let span = globals
        .chain(constants)
        .chain(locals)
        .find(|&(ty, _)| is_nested(ty))
        .map_or(Span::UNDEFINED, |found| found.1);
    let message = "an array of arrays needs OpenGL 4.3 or OpenGL ES 3.1; use one flat array, or put the inner one in a struct";
    Err(Refusal { span, message })
}

fn refuse(expression: &Expression, version: GlVersion) -> Option<&'static str> {
    match *expression {
        Expression::ImageSample { gather: Some(_), .. } if !version.is_at_least(400, 310) => Some(
            "`textureGather`, by which a cube of integers is read too, needs OpenGL 4.0 or OpenGL ES 3.1; \
             use `textureLoad` on a `texture_2d` or a `texture_2d_array`",
        ),
        Expression::Math { fun: MathFunction::Frexp, .. } if !version.is_at_least(400, 310) => {
            Some("`frexp` needs OpenGL 4.0 or OpenGL ES 3.1; take the exponent out of `bitcast<u32>(x)`")
        }
        Expression::ImageQuery { query: ImageQuery::NumLevels, .. }
            if matches!(version, GlVersion::Embedded(_)) =>
        {
            Some("OpenGL ES has no `textureNumLevels`; pass the number as a param")
        }
        _ => None,
    }
}
