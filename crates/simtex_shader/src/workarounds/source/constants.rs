//! WGSL allows `mix`, `bitcast` and some thirty other built-ins in constants, but naga cannot evaluate them.
//! Here such a call becomes the text of its value.

use naga::front::wgsl::ParseError;
use naga::{Expression, ScalarKind, TypeInner};

use super::{Probe, builtins};
use crate::workarounds::lanes::lanes;

pub(super) fn is_unimplemented(error: &ParseError) -> bool {
    error.message().starts_with("Not implemented as constant expression")
}

/// The way round a call that could not be folded either.
pub(crate) fn advice_on_constant(error: &ParseError) -> Option<String> {
    let advice = "a constant must be finite; write its value, make it a `const` of its own, or use `let`";
    is_unimplemented(error).then(|| advice.to_owned())
}

/// The value of the call in `probe`, unless it is not finite.
pub(super) fn evaluate(probe: &Probe) -> Option<String> {
    let operand = |handle| lanes(probe.module, &probe.function.expressions, handle);
    let values = match probe.function.expressions[probe.expression] {
        Expression::Math { fun, arg, arg1, arg2, arg3 } => {
            let operands = [Some(arg), arg1, arg2, arg3].into_iter().flatten().map(operand);
            builtins::call(fun, &operands.collect::<Option<Vec<_>>>()?, probe.ty(arg))?
        }
        Expression::As { expr, kind, convert: None } => {
            let from = probe.ty(expr).scalar_kind()?;
            operand(expr)?
                .into_iter()
                .map(|lane| builtins::from_bits(builtins::to_bits(lane, from), kind))
                .collect()
        }
        _ => return None,
    };
    match probe.ty(probe.expression) {
        // The results of `modf` and `frexp` have no type that can be written, so look-alikes stand in.
        TypeInner::Struct { members, .. } => {
            let parts = members.iter().zip(values.chunks(values.len() / 2));
            let parts = parts.map(|(member, values)| literal(&probe.module.types[member.ty].inner, values));
            let arguments = parts.collect::<Option<Vec<_>>>()?.join(", ");
            let name = if members.last()?.name.as_deref() == Some("exp") { "CrtFrexp" } else { "CrtModf" };
            Some(format!("{name}{}({arguments})", values.len() / 2))
        }
        ty => literal(ty, &values),
    }
}

/// The declarations of the look-alikes.
pub(super) fn result_types() -> String {
    let types = [("f32", "i32"), ("vec2f", "vec2i"), ("vec3f", "vec3i"), ("vec4f", "vec4i")];
    let declare = |(size, (float, integer))| {
        format!(
            "struct CrtModf{size} {{ fract: {float}, whole: {float} }}\n\
             struct CrtFrexp{size} {{ fract: {float}, exp: {integer} }}\n"
        )
    };
    (1..).zip(types).map(declare).collect()
}

/// The name of a scalar type.
pub(super) fn type_name(ty: &TypeInner) -> Option<&'static str> {
    match *ty {
        TypeInner::Scalar(naga::Scalar::BOOL) => Some("bool"),
        TypeInner::Scalar(scalar) => Some(crate::Scalar::from_naga(scalar.kind)?.wgsl()),
        _ => None,
    }
}

fn literal(ty: &TypeInner, values: &[f64]) -> Option<String> {
    let number = |&value: &f64| match ty.scalar_kind()? {
        ScalarKind::Float => (value as f32).is_finite().then(|| format!("{:e}f", value as f32)),
        ScalarKind::Uint => Some(format!("{}u", value as u32)),
        _ if value as i32 == i32::MIN => Some(format!("{}i - 1i", i32::MIN + 1)),
        _ => Some(format!("{}i", value as i32)),
    };
    let numbers = values.iter().map(number).collect::<Option<Vec<_>>>()?.join(", ");
    Some(match *ty {
        TypeInner::Vector { size, .. } => format!("vec{}({numbers})", size as u8),
        TypeInner::Matrix { columns, rows, .. } => format!("mat{}x{}({numbers})", columns as u8, rows as u8),
        _ => format!("({numbers})"),
    })
}
