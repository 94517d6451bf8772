//! Integer arithmetic that WGSL defines, and naga passes on to a language that does not.

use naga::{BinaryOperator as Op, Expression, MathFunction, ScalarKind, TypeInner};

use super::rewriter::{Site, Value};

/// In WGSL, dividing by zero, or the least `i32` by -1, is dividing by one. In GLSL it gives anything.
pub(super) fn guard_division(site: &mut Site, expression: &Expression) -> Option<Value> {
    let Expression::Binary { op: op @ (Op::Divide | Op::Modulo), left, right } = *expression else {
        return None;
    };
    let right = match (op, site.kind(left)?) {
        (Op::Divide, ScalarKind::Sint) | (_, ScalarKind::Uint) => divisor(site, left, right),
        _ => return None,
    };
    Some(site.append(Expression::Binary { op, left, right }))
}

/// With a negative operand, `%` is undefined in GLSL and on Vulkan, where NVIDIA's driver does get it wrong
/// (wgpu issue 9578).
pub(super) fn signed_remainder(site: &mut Site, expression: &Expression) -> Option<Value> {
    let Expression::Binary { op: Op::Modulo, left, right } = *expression else { return None };
    (site.kind(left)? == ScalarKind::Sint).then(|| {
        let right = divisor(site, left, right);
        site.formula("a - b * (a / b)", &[left, right])
    })
}

fn divisor(site: &mut Site, left: Value, right: Value) -> Value {
    if site.is_constant(right, |lane| lane != 0.0 && lane != -1.0) {
        right
    } else if site.kind(right) == Some(ScalarKind::Uint) {
        site.formula("max(a, T(1))", &[right])
    } else {
        site.formula("select(a, T(1), (a == T(0)) | ((a == T(-1)) & (b == T(-2147483648))))", &[right, left])
    }
}

/// WGSL shifts by the count modulo 32. In GLSL and SPIR-V a larger count gives anything.
pub(super) fn mask_shifts(site: &mut Site, expression: &Expression) -> Option<Value> {
    let Expression::Binary { op: op @ (Op::ShiftLeft | Op::ShiftRight), left, right } = *expression else {
        return None;
    };
    (!site.is_constant(right, |count| count < 32.0)).then(|| {
        let right = site.formula("a & T(31)", &[right]);
        site.append(Expression::Binary { op, left, right })
    })
}

/// WGSL clamps a float to the integer's range. In GLSL one outside it gives anything, as `u32(-1.0)` does.
pub(super) fn clamp_conversions(site: &mut Site, expression: &Expression) -> Option<Value> {
    let Expression::As { expr, kind, convert: Some(_) } = *expression else { return None };
    let formula = match (site.kind(expr)?, kind) {
        (ScalarKind::Float, ScalarKind::Sint) => "I(clamp(a, T(-2147483648.0), T(2147483520.0)))",
        (ScalarKind::Float, ScalarKind::Uint) => "U(clamp(a, T(0.0), T(4294967040.0)))",
        _ => return None,
    };
    Some(site.formula(formula, &[expr]))
}

/// naga takes `abs` of a `u32` through GLSL's `int`, which negates the upper half of the range.
pub(super) fn unsigned_abs(site: &mut Site, expression: &Expression) -> Option<Value> {
    let Expression::Math { fun: MathFunction::Abs, arg, .. } = *expression else { return None };
    (site.kind(arg)? == ScalarKind::Uint).then_some(arg)
}

/// naga writes a `select` between vectors as `mix`, which takes only floats before GLSL 4.5 and ES 3.1.
pub(super) fn select_by_lane(site: &mut Site, expression: &Expression) -> Option<Value> {
    let Expression::Select { condition, accept, reject } = *expression else { return None };
    let TypeInner::Vector { size, .. } = *site.ty(condition) else { return None };
    (site.kind(accept)? != ScalarKind::Float).then(|| {
        let lanes: String =
            (0..size as u8).map(|lane| format!("select(a[{lane}], b[{lane}], c[{lane}]), ")).collect();
        site.formula(&format!("T({lanes})"), &[reject, accept, condition])
    })
}
