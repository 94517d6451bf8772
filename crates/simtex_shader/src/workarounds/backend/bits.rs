//! Functions on bits, which GLSL has only since 4.0 and ES 3.1. naga calls them regardless.

use naga::{Expression, MathFunction as F, ScalarKind};

use super::rewriter::{Site, Value};

/// From `bits`, makes `smeared`: all bits from its highest one down.
const SMEAR: &str = "
    let s1 = bits | (bits >> U(1));
    let s2 = s1 | (s1 >> U(2));
    let s4 = s2 | (s2 >> U(4));
    let s8 = s4 | (s4 >> U(8));
    let smeared = s8 | (s8 >> U(16));";
const TRAILING_ZEROS: &str = "let zeros = T(countOneBits(~U(a) & (U(a) - 1)));";

/// For a vector of `i32`, naga uses a `mix` of integers, which came with GLSL 4.5.
pub(super) fn signed_leading_zeros(site: &mut Site, expression: &Expression) -> Option<Value> {
    site.replace_call(expression, |function, kind| {
        ((function, kind) == (F::CountLeadingZeros, ScalarKind::Sint))
            .then(|| "T(countLeadingZeros(U(a)))".to_owned())
    })
}

/// Writes the others in terms of `countOneBits`.
pub(super) fn polyfill(site: &mut Site, expression: &Expression) -> Option<Value> {
    site.replace_call(expression, |function, kind| {
        let magnitude = if kind == ScalarKind::Sint { "U(a ^ (a >> U(31)))" } else { "a" };
        Some(match function {
            // naga has one by `log2`, which is not exact.
            F::CountLeadingZeros => format!("let bits = U(a); {SMEAR} T(32 - countOneBits(smeared))"),
            F::FirstLeadingBit => format!("let bits = {magnitude}; {SMEAR} T(countOneBits(smeared) - 1)"),
            F::CountTrailingZeros => format!("{TRAILING_ZEROS} zeros"),
            F::FirstTrailingBit => format!("{TRAILING_ZEROS} select(zeros, ~T(0), a == T(0))"),
            F::ReverseBits => "
                let r1 = ((U(a) >> U(1)) & U(0x55555555)) | ((U(a) & U(0x55555555)) << U(1));
                let r2 = ((r1 >> U(2)) & U(0x33333333)) | ((r1 & U(0x33333333)) << U(2));
                let r4 = ((r2 >> U(4)) & U(0x0f0f0f0f)) | ((r2 & U(0x0f0f0f0f)) << U(4));
                let r8 = ((r4 >> U(8)) & U(0x00ff00ff)) | ((r4 & U(0x00ff00ff)) << U(8));
                T((r8 >> U(16)) | (r8 << U(16)))"
                .to_owned(),
            F::ExtractBits => "
                let offset = min(b, 32);
                let count = min(c, 32 - offset);
                select((a << U((32 - offset - count) & 31)) >> U((32 - count) & 31), T(0), count == 0)"
                .to_owned(),
            F::InsertBits => "
                let offset = min(c, 32);
                let count = min(d, 32 - offset);
                let mask = T(U(select((1u << (count & 31)) - 1, ~0u, count == 32) << (offset & 31)));
                (a & ~mask) | ((b << U(offset & 31)) & mask)"
                .to_owned(),
            // In two halves, since the power alone may be out of range where the product is not.
            F::Ldexp => "let low = b >> U(1); a * exp2(F(low)) * exp2(F(b - low))".to_owned(),
            _ => return None,
        })
    })
}

pub(super) fn polyfill_count(site: &mut Site, expression: &Expression) -> Option<Value> {
    let formula = "
        let pairs = U(a) - ((U(a) >> U(1)) & U(0x55555555));
        let nibbles = (pairs & U(0x33333333)) + ((pairs >> U(2)) & U(0x33333333));
        T((((nibbles + (nibbles >> U(4))) & U(0x0f0f0f0f)) * 0x01010101) >> U(24))";
    site.replace_call(expression, |function, _| (function == F::CountOneBits).then(|| formula.to_owned()))
}
