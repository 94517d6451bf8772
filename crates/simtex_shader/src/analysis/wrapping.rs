//! The ways in which shaders bring an index back into a texture, whose arithmetic intervals cannot follow.

use naga::BinaryOperator as Op;

use super::interval::Interval;
use super::number::{Linear, Number, Step};

/// `index % side`, where enough sides have been added to keep it positive.
pub(super) fn modulo(a: Number, b: Number) -> Option<Number> {
    match (a, b) {
        // With the side added, the dividend is only negative in a texture so narrow that the offset spans all
        // of it anyway.
        (Number::Linear(a), Number::Linear(b)) if a.slope == 1.0 && b.is_like(Linear::side(a.axis)) => {
            let fits = b.offset == Interval::ZERO && (a.sides > 0 || a.least() >= 0.0);
            fits.then_some(Number::Wrapped { index: Linear { sides: 0, ..a.with(a.offset) }, period: None })
        }
        (Number::Linear(a), Number::Range(b)) if a.axis.last.is_some() && a.least() >= 0.0 => {
            let period = b.exact().filter(|&period| period > 0.0 && a.is_index())?;
            let periods = Interval::point(-period * (a.offset.middle() / period).round());
            Some(Number::Wrapped { index: a.with(a.offset.plus(periods)), period: Some(period) })
        }
        _ => None,
    }
}

/// The comparison of an integer index with a constant, such as `texel.x + 1 >= size.x`.
pub(super) fn compare(op: Op, a: Number, b: Number) -> Option<Number> {
    let Number::Linear(a) = a else { return None };
    let last = a.axis.last.filter(|_| a.is_like(Linear::own(a.axis, a.offset)))?;
    let equal_at = b.exact()? - a.offset.exact()?;
    let (at, before, after) = match op {
        Op::Less => (equal_at, 1.0, 0.0),
        Op::LessEqual => (equal_at + 1.0, 1.0, 0.0),
        Op::Greater => (equal_at + 1.0, 0.0, 1.0),
        Op::GreaterEqual => (equal_at, 0.0, 1.0),
        _ => return None,
    };
    Some(match at {
        ..=0.0 => Number::exactly(after),
        _ if at > f64::from(last) => Number::exactly(before),
        _ => Number::Step(Step { axis: a.axis, at, before, after }),
    })
}

/// `select(reject, accept, condition)` between two constants.
pub(super) fn choose(condition: Number, accept: Number, reject: Number) -> Option<Number> {
    let Number::Step(step) = condition else { return None };
    let chosen = |truth: f64| if truth == 0.0 { reject.exact() } else { accept.exact() };
    Some(Number::Step(Step { before: chosen(step.before)?, after: chosen(step.after)?, ..step }))
}

/// An integer index plus a step that moves it by one period, just where it has left `0..period`.
pub(super) fn add_step(index: Linear, step: Step) -> Option<Number> {
    let period = step.before - step.after;
    let offset = index.offset.exact().filter(|_| index.is_like(Linear::own(step.axis, index.offset)))?;
    let crosses_edge = step.at + offset + step.after == 0.0 && (step.before == 0.0 || step.after == 0.0);
    let stays_inside =
        offset + step.before >= 0.0 && step.axis.greatest_index() + offset + step.after < period;
    (crosses_edge && stays_inside).then_some(Number::Wrapped { index, period: Some(period) })
}

/// What the prelude's wrap function of this name makes of an index, if there is one.
pub(super) fn prelude_function(name: &str) -> Option<fn(Linear, Number) -> Number> {
    fn inside(index: Linear, offset: Interval) -> Number {
        Number::Linear(Linear { clamped: true, ..index.with(offset) })
    }
    Some(match name {
        "crt_clamp" => |index, _| inside(index, index.offset.hull(Interval::ZERO)),
        "crt_mirror" => |index, _| inside(index, Interval::ZERO.grown(index.offset.magnitude())),
        "crt_repeat" => |index, side| Number::Wrapped { index, period: side.exact() },
        _ => return None,
    })
}
