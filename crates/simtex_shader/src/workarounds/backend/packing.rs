//! The `pack` and `unpack` functions.

use naga::{Expression, MathFunction as F};

use super::rewriter::{Site, Value};

/// naga writes these into GLSL and HLSL as a chain of `|` without brackets, so an operator beside one binds to its
/// first or last byte alone.
pub(super) fn pack_bytes(site: &mut Site, expression: &Expression) -> Option<Value> {
    site.replace_call(expression, |function, _| match function {
        F::Pack4xI8 | F::Pack4xU8 => Some(join_bytes("a")),
        F::Pack4xI8Clamp => Some(join_bytes("clamp(a, T(-128), T(127))")),
        F::Pack4xU8Clamp => Some(join_bytes("min(a, T(255))")),
        _ => None,
    })
}

/// In HLSL naga leaves out the clamp, so the least integer comes out a little below -1.
pub(super) fn clamp_snorm(site: &mut Site, expression: &Expression) -> Option<Value> {
    matches!(expression, Expression::Math { fun: F::Unpack4x8snorm | F::Unpack2x16snorm, .. })
        .then(|| polyfill(site, expression))?
}

/// Mesa 22's Vulkan folds the second half of a constant to zero.
pub(super) fn unpack_constant_halves(site: &mut Site, expression: &Expression) -> Option<Value> {
    let Expression::Math { fun: F::Unpack2x16float, arg, .. } = *expression else { return None };
    site.is_constant(arg, |_| true).then(|| polyfill(site, expression))?
}

/// GLSL has all of them only since 4.2 and ES 3.1. naga fails on some before that, and gets others wrong.
pub(super) fn polyfill(site: &mut Site, expression: &Expression) -> Option<Value> {
    site.replace_call(expression, |function, _| {
        Some(match function {
            F::Pack4x8snorm => join_bytes("I(floor(0.5 + 127.0 * clamp(a, T(-1), T(1))))"),
            F::Pack4x8unorm => join_bytes("I(floor(0.5 + 255.0 * saturate(a)))"),
            F::Pack2x16snorm => join_halves("", "I(floor(0.5 + 32767.0 * clamp(a, T(-1), T(1))))"),
            F::Pack2x16unorm => join_halves("", "I(floor(0.5 + 65535.0 * saturate(a)))"),
            F::Pack2x16float => join_halves(
                HALF_STEPS,
                "min(((binade - 0x38800000) >> U(13)) + U(abs(steps)), U(0x7c00)) | ((bits >> U(16)) & U(0x8000))",
            ),
            F::QuantizeToF16 => format!("{HALF_STEPS} steps * bitcast<F>(binade - 0x05000000)"),
            F::Unpack4xI8 => bytes("i32(a)"),
            F::Unpack4xU8 => bytes("a"),
            F::Dot4I8Packed => format!("dot({}, {})", bytes("i32(a)"), bytes("i32(b)")),
            F::Dot4U8Packed => format!("dot({}, {})", bytes("a"), bytes("b")),
            F::Unpack4x8snorm => format!("max(vec4f({}) / 127.0, vec4f(-1))", bytes("i32(a)")),
            F::Unpack2x16snorm => "max(vec2f(vec2i(i32(a << 16), i32(a)) >> vec2u(16)) / 32767.0, vec2f(-1))".to_owned(),
            F::Unpack2x16float => "
                let halves = vec2u(a, a >> 16);
                let exponent = (halves >> vec2u(10)) & vec2u(31);
                let mantissa = (halves & vec2u(1023)) | (min(exponent, vec2u(1)) << vec2u(10));
                let sign = (halves & vec2u(0x8000)) << vec2u(16);
                vec2f(mantissa) * bitcast<vec2f>(sign | ((max(exponent, vec2u(1)) + 102) << vec2u(23)))"
                .to_owned(),
            _ => return None,
        })
    })
}

/// `a` as a whole number of `steps` between the half floats of its `binade`.
const HALF_STEPS: &str = "
    let bits = bitcast<U>(a);
    let binade = max(bits & U(0x7f800000), U(0x38800000));
    let steps = round(a * bitcast<F>(0x84000000 - binade));";

fn join_bytes(lanes: &str) -> String {
    format!("let bytes = (U({lanes}) & U(255)) << U(0, 8, 16, 24); bytes.x | bytes.y | bytes.z | bytes.w")
}

fn join_halves(lets: &str, lanes: &str) -> String {
    format!("{lets} let halves = U({lanes}); (halves.x & 0xffff) | (halves.y << 16)")
}

/// The bytes of a word, with their signs if it is an `i32`.
fn bytes(word: &str) -> String {
    format!("((vec4({word}) << vec4u(24, 16, 8, 0)) >> vec4u(24))")
}
