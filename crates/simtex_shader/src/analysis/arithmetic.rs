//! WGSL's operators and built-in functions on [`Number`]s. `kind` is always the operands' type.
//!
//! What has no rule here gives `Any`. So does what WGSL or GLSL leave open: overflow, the remainder of
//! a negative number, and any float function of what may be NaN, `clamp` included.

use naga::{BinaryOperator as Op, MathFunction, ScalarKind, UnaryOperator};

use super::interval::Interval;
use super::number::Number::{self, Any, Range};
use super::number::{Linear, RELATIVE_ERROR, Step};
use super::wrapping;

/// More multiples of the side than this are not needed to keep a dividend positive.
const MAX_SIDES: u8 = 2;
/// A constant bound is followed if it moves an index by this many texels at most. A tighter one is better known
/// by its range.
const MAX_BOUND_SHIFT: f64 = 16.0;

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
        _ if is_float => None,
        Op::Divide => b.exact().and_then(|divisor| divide(a, divisor)),
        Op::ShiftLeft => power_of_two(b).and_then(|factor| multiply(a, Number::exactly(factor))),
        Op::ShiftRight => power_of_two(b).and_then(|divisor| divide(a, divisor)),
        Op::Modulo => wrapping::modulo(a, b),
        _ => wrapping::compare(op, a, b),
    };
    let bounded = || on_ranges(op, a.range(kind)?, b.range(kind)?, kind);
    related.or_else(bounded).map_or(Any, |result| result.stored_as(kind))
}

/// `select(reject, accept, condition)`.
pub(super) fn select(condition: Number, accept: Number, reject: Number, kind: ScalarKind) -> Number {
    match condition.exact() {
        Some(0.0) => reject,
        Some(_) => accept,
        None => wrapping::choose(condition, accept, reject)
            .map_or(accept.join(reject), |step| step.stored_as(kind)),
    }
}

fn negate(a: Number) -> Number {
    match a {
        Range(a) => Range(a.negated()),
        Number::Linear(a) if a.is_offset() => Number::Linear(a.with(a.offset.negated())),
        Number::Step(a) => Number::Step(Step { before: -a.before, after: -a.after, ..a }),
        _ => Any,
    }
}

fn add(a: Number, b: Number) -> Option<Number> {
    if let (Number::Linear(index), Number::Step(step)) | (Number::Step(step), Number::Linear(index)) = (a, b)
        && let Some(wrapped) = wrapping::add_step(index, step)
    {
        return Some(wrapped);
    }
    match (a.without_step(), b.without_step()) {
        (Number::ZERO, other) | (other, Number::ZERO) if other != Any => Some(other),
        (Range(a), Range(b)) => Some(Range(a.plus(b))),
        (Number::Linear(a), Range(b)) | (Range(b), Number::Linear(a)) if !a.normalized => {
            Some(Number::Linear(a.with(a.offset.plus(b))))
        }
        (Number::Linear(a), Number::Linear(b)) => {
            let sum = Linear {
                slope: a.slope + b.slope,
                sides: a.sides + b.sides,
                ..a.with(a.offset.plus(b.offset))
            };
            let same_unit = (a.axis, a.normalized) == (b.axis, b.normalized);
            (same_unit && sum.sides <= MAX_SIDES).then_some(Number::Linear(sum))
        }
        _ => None,
    }
}

fn multiply(a: Number, b: Number) -> Option<Number> {
    let (a, b) = match (a, b.without_step()) {
        (Range(a), Range(b)) => return Some(Range(a.times(b))),
        (Number::Linear(a), Range(b)) if a.is_offset() => {
            return Some(Number::Linear(a.with(a.offset.times(b))));
        }
        (Number::Linear(a), Range(b)) => return a.scaled(b).map(Number::Linear),
        (Number::Linear(a), Number::Linear(b)) if a.axis == b.axis => (a, b),
        _ => return None,
    };
    let converts = if a.normalized { is_side(b) } else { is_texel_size(b) };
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
        Number::Linear(a) if is_side(a) => Some(Number::Linear(Linear::texel_size(a.axis))),
        Number::Linear(a) if is_texel_size(a) => Some(Number::Linear(Linear::side(a.axis))),
        _ => None,
    }
}

fn is_side(a: Linear) -> bool {
    a.is_like(Linear::side(a.axis)) && a.offset == Interval::ZERO
}

fn is_texel_size(a: Linear) -> bool {
    a.is_like(Linear::texel_size(a.axis))
        && a.offset.plus(Interval::point(-1.0)).magnitude() <= RELATIVE_ERROR
}

/// An integer index that is never negative, divided by a constant.
fn divide(a: Number, divisor: f64) -> Option<Number> {
    let Number::Linear(a) = a else { return None };
    let without_remainder = a.with(a.offset.plus(Interval::new(1.0 - divisor, 0.0)));
    let quotient = (a.least() >= 0.0 && divisor >= 1.0).then_some(without_remainder)?;
    Some(Number::Linear(Linear { clamped: true, ..quotient.scaled(Interval::point(1.0 / divisor))? }))
}

fn power_of_two(exponent: Number) -> Option<f64> {
    exponent.exact().filter(|exponent| (0.0..32.0).contains(exponent)).map(|by| f64::from(1u32 << by as u32))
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
        MathFunction::Floor => floor(a),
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
    let raised = |a: Number, bound: Number| {
        let (Number::Linear(a), Range(bound)) = (a, bound) else { return None };
        // The index is at least 0, so a bound is at most the index plus that bound.
        let limit = if a.normalized { 0.0 } else { MAX_BOUND_SHIFT * a.slope };
        let offset = Interval::new(a.offset.low, a.offset.high.max(bound.high).max(0.0));
        let result = Linear { clamped: bound.low >= 0.0, ..a.with(offset) };
        (a.slope > 0.0 && bound.high <= limit).then_some(Number::Linear(result))
    };
    raised(a, b)
        .or_else(|| raised(b, a))
        .or_else(|| Some(Range(a.range(kind)?.combine(b.range(kind)?, f64::max))))
}

fn min(a: Number, b: Number, kind: ScalarKind) -> Option<Number> {
    let capped = |a: Number, bound: Number| {
        let Number::Linear(a @ Linear { sides: 0, .. }) = a else { return None };
        // The least that the bound can be, and the least by which it exceeds the part that grows with the index.
        let (least, above_index) = match bound {
            // The side is at least the index plus 1.
            Range(bound) if a.slope == 1.0 && a.normalized && bound.low >= 1.0 => (1.0, 1.0),
            Number::Linear(bound)
                if a.slope == 1.0 && !a.normalized && bound.is_like(Linear::side(a.axis)) =>
            {
                (bound.least(), 1.0 + bound.offset.low)
            }
            Range(bound) if a.is_index() => {
                let above_index = bound.low - a.slope * a.axis.greatest_index();
                (above_index >= -MAX_BOUND_SHIFT * a.slope).then_some((bound.low, above_index))?
            }
            _ => return None,
        };
        let offset = Interval::new(a.offset.low.min(above_index), a.offset.high);
        Some(Number::Linear(Linear { clamped: a.least().min(least) >= 0.0, ..a.with(offset) }))
    };
    capped(a, b)
        .or_else(|| capped(b, a))
        .or_else(|| Some(Range(a.range(kind)?.combine(b.range(kind)?, f64::min))))
}

fn clamp(a: Number, low: Number, high: Number, kind: ScalarKind) -> Option<Number> {
    // Backends disagree about bounds that are the wrong way round.
    let least_high = match high {
        Number::Linear(high) if !high.normalized => high.least(),
        _ => high.range(kind)?.low,
    };
    let bounds = low.range(kind).filter(|low| low.high <= least_high)?;
    let result = min(max(a, low, kind)?, high, kind)?;
    // Too tight for an index, it is still bounded.
    Some(if let Range(range) = result { Range(range.map(|value| value.max(bounds.low))) } else { result })
}

fn floor(a: Number) -> Option<Number> {
    match a {
        Number::Linear(a) if !a.normalized => Some(Number::Linear(a.floor())),
        _ => to_whole(a, |range| range.map(f64::floor)),
    }
}

/// Rounds to a whole number next to it, in a way that adding a whole number does not disturb.
fn to_whole(a: Number, round: impl Fn(Interval) -> Interval) -> Option<Number> {
    match a {
        Range(a) => Some(Range(round(a))),
        Number::Linear(a) if !a.normalized => Some(Number::Linear(a.with(if a.slope.fract() == 0.0 {
            round(a.offset)
        } else {
            a.offset.grown(1.0)
        }))),
        _ => None,
    }
}

fn truncate(a: Number) -> Option<Number> {
    match a {
        Range(a) => Some(Range(a.map(f64::trunc))),
        Number::Linear(linear) if linear.least() >= 0.0 => floor(a),
        Number::LevelDrawn => Some(a),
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
