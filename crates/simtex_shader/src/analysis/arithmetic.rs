//! WGSL's operators and built-in functions on [`Number`]s. `kind` is always the operands' type.
//!
//! What has no rule here gives `Any`. So does what WGSL or GLSL leave open: overflow, the remainder of
//! a negative number, and any float function of what may be NaN, `clamp` included.

use naga::{BinaryOperator as Op, MathFunction, ScalarKind, UnaryOperator};

use super::interval::Interval;
use super::number::Number::{self, Any, Inside, Range};
use super::number::{Linear, RELATIVE_ERROR};

/// More multiples of the side than this are not needed to keep a dividend positive.
const MAX_SIDES: u8 = 2;

pub(super) fn unary(op: UnaryOperator, a: Number, kind: ScalarKind) -> Number {
    match op {
        UnaryOperator::Negate => negate(a).stored_as(kind),
        UnaryOperator::LogicalNot => Number::truth(a.may_be(0.0), a.may_be(1.0)),
        UnaryOperator::BitwiseNot => Any,
    }
}

pub(super) fn binary(op: Op, a: Number, b: Number, kind: ScalarKind) -> Number {
    let is_float = kind == ScalarKind::Float;
    let related = match op {
        Op::Add => add(a, b),
        Op::Subtract => add(a, negate(b)),
        Op::Multiply => multiply(a, b).or_else(|| multiply(b, a)),
        Op::Divide if is_float => reciprocal(b).and_then(|b| multiply(a, b).or_else(|| multiply(b, a))),
        Op::Modulo if !is_float => wrap(a, b),
        _ => None,
    };
    let bounded = || on_ranges(op, a.range(kind)?, b.range(kind)?, kind);
    related.or_else(bounded).map_or(Any, |result| result.stored_as(kind))
}

fn negate(a: Number) -> Number {
    match a {
        Range(a) => Range(a.negated()),
        Number::Linear(a @ Linear { own: false, sides: 0, .. }) => Number::Linear(a.with(a.offset.negated())),
        _ => Any,
    }
}

fn add(a: Number, b: Number) -> Option<Number> {
    match (a, b) {
        (Number::ZERO, other) | (other, Number::ZERO) if other != Any => Some(other),
        (Range(a), Range(b)) => Some(Range(a.plus(b))),
        (Number::Linear(a), Range(b)) | (Range(b), Number::Linear(a)) if !a.normalized => {
            Some(Number::Linear(a.with(a.offset.plus(b))))
        }
        (Number::Linear(a), Number::Linear(b)) => {
            let sum =
                Linear { own: a.own || b.own, sides: a.sides + b.sides, ..a.with(a.offset.plus(b.offset)) };
            let same_unit = (a.axis, a.normalized) == (b.axis, b.normalized);
            (same_unit && !(a.own && b.own) && sum.sides <= MAX_SIDES).then_some(Number::Linear(sum))
        }
        _ => None,
    }
}

fn multiply(a: Number, b: Number) -> Option<Number> {
    let (a, b) = match (a, b) {
        (Range(a), Range(b)) => return Some(Range(a.times(b))),
        (Number::Linear(a @ Linear { own: false, sides: 0, .. }), Range(b)) => {
            return Some(Number::Linear(a.with(a.offset.times(b))));
        }
        (Number::Linear(a), Number::Linear(b)) if a.axis == b.axis => (a, b),
        _ => return None,
    };
    let converts = if a.normalized { b == Linear::side(a.axis) } else { is_texel_size(b) };
    // Neither direction is exact, and rounding only allows for that in a normalised number.
    let Number::Linear(rounded) =
        Number::Linear(Linear { normalized: true, ..a }).stored_as(ScalarKind::Float)
    else {
        return None;
    };
    converts.then_some(Number::Linear(Linear { normalized: !a.normalized, ..rounded }))
}

fn reciprocal(a: Number) -> Option<Number> {
    match a {
        Range(a) if !a.contains(0.0) => {
            let inverse = Interval::new(1.0 / a.high, 1.0 / a.low);
            Some(Range(inverse.grown(inverse.magnitude() * RELATIVE_ERROR)))
        }
        Number::Linear(a) if a == Linear::side(a.axis) => Some(Number::Linear(Linear::texel_size(a.axis))),
        Number::Linear(a) if is_texel_size(a) => Some(Number::Linear(Linear::side(a.axis))),
        _ => None,
    }
}

fn is_texel_size(a: Linear) -> bool {
    a.is_like(Linear::texel_size(a.axis))
        && a.offset.plus(Interval::point(-1.0)).magnitude() <= RELATIVE_ERROR
}

/// `(index + side + offset) % side`. With the side added, the dividend is only negative in a texture
/// so narrow that the offset spans all of it anyway.
fn wrap(a: Number, b: Number) -> Option<Number> {
    let (Number::Linear(a), Number::Linear(b)) = (a, b) else { return None };
    let fits = a.own && b == Linear::side(a.axis) && (a.sides > 0 || a.offset.low >= 0.0);
    fits.then_some(Inside { axis: a.axis, offset: a.offset, wraps: true })
}

fn on_ranges(op: Op, a: Interval, b: Interval, kind: ScalarKind) -> Option<Number> {
    let is_natural = kind != ScalarKind::Float && a.low >= 0.0;
    let overlap = a.low <= b.high && b.low <= a.high;
    let differ = a.hull(b).exact().is_none();
    let bits = |function: fn(i64, i64) -> i64| {
        Some(Number::exactly(function(a.exact()? as i64, b.exact()? as i64) as f64))
    };
    let shift =
        || (is_natural && b.low >= 0.0 && b.high < 32.0).then(|| b.map(|by| f64::from(1u32 << by as u32)));
    Some(match op {
        Op::Less => Number::truth(a.low < b.high, a.high >= b.low),
        Op::LessEqual => Number::truth(a.low <= b.high, a.high > b.low),
        Op::Greater => Number::truth(a.high > b.low, a.low <= b.high),
        Op::GreaterEqual => Number::truth(a.high >= b.low, a.low < b.high),
        Op::Equal => Number::truth(overlap, differ),
        Op::NotEqual => Number::truth(differ, overlap),
        Op::And | Op::LogicalAnd if kind == ScalarKind::Bool => Range(a.combine(b, f64::min)),
        Op::InclusiveOr | Op::LogicalOr if kind == ScalarKind::Bool => Range(a.combine(b, f64::max)),
        Op::And => bits(|a, b| a & b).or_else(|| {
            let mask = [a, b].into_iter().filter(|range| range.low >= 0.0).map(|range| range.high);
            Some(Range(Interval::new(0.0, mask.reduce(f64::min)?)))
        })?,
        Op::InclusiveOr => bits(|a, b| a | b)?,
        Op::ExclusiveOr => bits(|a, b| a ^ b)?,
        Op::Multiply => Range(a.times(b)),
        Op::Divide if is_natural && b.low > 0.0 => Range(a.combine(b, |a, b| (a / b).floor())),
        Op::Modulo if is_natural && b.low > 0.0 => {
            bits(|a, b| a % b).unwrap_or(Range(Interval::new(0.0, a.high.min(b.high - 1.0))))
        }
        Op::ShiftLeft => Range(a.times(shift()?)),
        Op::ShiftRight => Range(a.combine(shift()?, |a, by| (a / by).floor())),
        _ => return None,
    })
}

pub(super) fn math(function: MathFunction, [a, b, c]: [Number; 3], kind: ScalarKind) -> Number {
    let result = match function {
        MathFunction::Min => min(a, b, kind),
        MathFunction::Max => max(a, b, kind),
        MathFunction::Clamp => clamp(a, b, c, kind),
        MathFunction::Saturate => clamp(a, Number::ZERO, Number::exactly(1.0), kind),
        MathFunction::Fma => Some(binary(Op::Add, binary(Op::Multiply, a, b, kind), c, kind)),
        MathFunction::Floor => to_whole(a, |range| range.map(f64::floor)),
        MathFunction::Ceil => to_whole(a, |range| range.map(f64::ceil)),
        // Backends break ties differently.
        MathFunction::Round => to_whole(a, |x| Interval::new((x.low - 0.5).ceil(), (x.high + 0.5).floor())),
        MathFunction::Trunc => truncate(a),
        MathFunction::Sign => {
            a.range(kind).map(|a| Range(a.map(|x| f64::from(x > 0.0) - f64::from(x < 0.0))))
        }
        MathFunction::Abs => {
            a.range(kind).map(|a| Range(Interval::new(a.low.max(-a.high).max(0.0), a.magnitude())))
        }
        _ => None,
    };
    result.map_or(Any, |result| result.stored_as(kind))
}

fn max(a: Number, b: Number, kind: ScalarKind) -> Option<Number> {
    match (a, b) {
        // The index is at least 0, so a bound is at most the index plus that bound.
        (Number::Linear(a @ Linear { own: true, .. }), Range(bound))
        | (Range(bound), Number::Linear(a @ Linear { own: true, .. }))
            if bound.high <= 0.0 =>
        {
            Some(Number::Linear(a.with(Interval::new(a.offset.low, a.offset.high.max(0.0)))))
        }
        _ => Some(Range(a.range(kind)?.combine(b.range(kind)?, f64::max))),
    }
}

fn min(a: Number, b: Number, kind: ScalarKind) -> Option<Number> {
    let capped = |a: Number, bound: Number| {
        let Number::Linear(a @ Linear { own: true, sides: 0, .. }) = a else { return None };
        // The side is at least the index plus 1.
        let above_index = match bound {
            Range(bound) if a.normalized && bound.low >= 1.0 => 1.0,
            Number::Linear(bound) if !a.normalized && bound.is_like(Linear::side(a.axis)) => bound.least(),
            _ => return None,
        };
        Some(Number::Linear(a.with(Interval::new(a.offset.low.min(above_index), a.offset.high))))
    };
    capped(a, b)
        .or_else(|| capped(b, a))
        .or_else(|| Some(Range(a.range(kind)?.combine(b.range(kind)?, f64::min))))
}

fn clamp(a: Number, low: Number, high: Number, kind: ScalarKind) -> Option<Number> {
    if let Number::Linear(a) = a
        && kind != ScalarKind::Float
        && a.is_like(Linear::own(a.axis, a.offset))
        && (low, high) == (Number::ZERO, Number::Linear(Linear::side(a.axis).with(Interval::point(-1.0))))
    {
        return Some(Inside { axis: a.axis, offset: a.offset, wraps: false });
    }
    // Backends disagree about bounds that are the wrong way round.
    let least_high = match high {
        Number::Linear(high) if !high.normalized => high.least(),
        _ => high.range(kind)?.low,
    };
    (low.range(kind)?.high <= least_high).then(|| min(max(a, low, kind)?, high, kind))?
}

/// Rounds to whole numbers, in a way that adding a whole number does not disturb.
fn to_whole(a: Number, round: impl Fn(Interval) -> Interval) -> Option<Number> {
    match a {
        Range(a) => Some(Range(round(a))),
        Number::Linear(a) if !a.normalized => Some(Number::Linear(a.with(round(a.offset)))),
        _ => None,
    }
}

fn truncate(a: Number) -> Option<Number> {
    match a {
        Range(a) => Some(Range(a.map(f64::trunc))),
        Number::Linear(linear) if linear.least() >= 0.0 => to_whole(a, |range| range.map(f64::floor)),
        _ => to_whole(a, |range| range.snapped(1.0)),
    }
}

/// A conversion such as `i32(a)`.
pub(super) fn convert(a: Number, from: ScalarKind, to: ScalarKind) -> Number {
    let result = match (a, from, to) {
        _ if from == to => Some(a),
        (_, _, ScalarKind::Bool) => Some(Number::truth(a != Number::ZERO, a.may_be(0.0))),
        (_, ScalarKind::Float, _) => truncate(a),
        (Any, ..) => a.range(from).map(Range),
        _ => Some(a),
    };
    result.map_or(Any, |result| result.stored_as(to))
}
