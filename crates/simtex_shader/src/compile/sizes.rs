//! Refuses types and variables that are too large for a device, or for a driver's compiler.

use naga::proc::Layouter;
use naga::{AddressSpace, ArraySize, Expression, Handle, Module, Type, TypeInner};

use super::diagnostics::Reporter;
use crate::link::MAX_ARRAY_LENGTH;
use crate::{ShaderError, ir};

/// Any type, a storage buffer's too.
const MAX_TYPE_BYTES: u32 = 16 << 20;
/// WebGPU's limit on a uniform buffer. Variables and values, which live in registers, get the same.
const MAX_VARIABLE_BYTES: u32 = 64 << 10;
/// Arrays and structs inside each other. Backends follow them by recursion.
const MAX_TYPE_DEPTH: usize = 64;

pub(super) fn check(module: &Module, reporter: &Reporter) -> Result<(), ShaderError> {
    let mut layouter = Layouter::default();
    let laid_out = layouter.update(module.to_ctx());
    let depths = depths(module);

    // Variables come first, since an array's type has no place in the text.
    let check = |ty: Handle<Type>, span, limit: u32| {
        let size = if laid_out.is_ok() { layouter[ty].size } else { 0 };
        let message = if is_too_long(module, ty) {
            format!(
                "an array may have at most {MAX_ARRAY_LENGTH} elements; leave out a storage array's length"
            )
        } else if depths[ty.index()] > MAX_TYPE_DEPTH {
            format!("arrays and structs nest more than {MAX_TYPE_DEPTH} deep in this type")
        } else if size > limit {
            format!(
                "this takes {size} bytes, and may take at most {limit}; use less, or put long data in a \
                 `var<storage>` array without a length"
            )
        } else {
            return Ok(());
        };
        Err(reporter.error(&message, [(span, "")]))
    };
    for (handle, variable) in module.global_variables.iter() {
        let is_storage = matches!(variable.space, AddressSpace::Storage { .. });
        let limit = if is_storage { MAX_TYPE_BYTES } else { MAX_VARIABLE_BYTES };
        check(variable.ty, module.global_variables.get_span(handle), limit)?;
    }
    for function in ir::functions(module) {
        for (handle, variable) in function.local_variables.iter() {
            check(variable.ty, function.local_variables.get_span(handle), MAX_VARIABLE_BYTES)?;
        }
        for (handle, expression) in function.expressions.iter() {
            let ty = match *expression {
                Expression::ZeroValue(ty) | Expression::Compose { ty, .. } => ty,
                Expression::Constant(constant) => module.constants[constant].ty,
                _ => continue,
            };
            check(ty, function.expressions.get_span(handle), MAX_VARIABLE_BYTES)?;
        }
    }
    for (handle, _) in module.types.iter() {
        check(handle, module.types.get_span(handle), MAX_TYPE_BYTES)?;
    }
    laid_out
        .map_err(|error| reporter.error(&error.inner.to_string(), [(module.types.get_span(error.ty), "")]))
}

/// How deep each type nests. A type only refers to earlier ones.
fn depths(module: &Module) -> Vec<usize> {
    let mut depths: Vec<usize> = Vec::with_capacity(module.types.len());
    for (_, ty) in module.types.iter() {
        let inner = match &ty.inner {
            TypeInner::Array { base, .. } => Some(depths[base.index()]),
            TypeInner::Struct { members, .. } => members.iter().map(|member| depths[member.ty.index()]).max(),
            _ => None,
        };
        depths.push(inner.map_or(0, |depth| depth + 1));
    }
    depths
}

fn is_too_long(module: &Module, ty: Handle<Type>) -> bool {
    let is_long_array = |ty: Handle<Type>| match module.types[ty].inner {
        TypeInner::Array { size: ArraySize::Constant(length), .. } => length.get() > MAX_ARRAY_LENGTH,
        _ => false,
    };
    match &module.types[ty].inner {
        TypeInner::Struct { members, .. } => members.iter().any(|member| is_long_array(member.ty)),
        _ => is_long_array(ty),
    }
}
