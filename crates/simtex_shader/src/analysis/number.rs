//! What is known about one scalar, for every fragment at once.

use naga::ScalarKind;

use super::interval::Interval;

/// The widest texture that the answers hold for.
const MAX_SIDE: f64 = 65536.0;
/// The furthest offset that is followed while the size is unknown, in texels.
const MAX_OFFSET: f64 = 4096.0;
/// Multiples of this are exact in an `f32` up to `MAX_COORDINATE`.
const COORDINATE_STEP: f64 = 1.0 / 64.0;
const MAX_COORDINATE: f64 = (1 << 18) as f64;
/// More than the relative error of any `f32` operation, division included.
pub(super) const RELATIVE_ERROR: f64 = 1.0 / (1 << 21) as f64;
/// What a few such errors come to at the far side of the widest texture, in texels.
const NORMALIZING_ERROR: f64 = 1.0 / 16.0;
/// Floats are followed up to here, far from overflow.
const MAX_FLOAT: f64 = (1 << 24) as f64;
/// What grows with the texel's index is followed up to here, which fits an `i32`.
const MAX_LINEAR: f64 = (1 << 30) as f64;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Number {
    /// Anything, NaN too.
    Any,
    /// A number in this range. `false` is 0 and `true` is 1.
    Range(Interval),
    Linear(Linear),
    /// `index` modulo `period`, which is the target's side if it is `None`.
    Wrapped {
        index: Linear,
        period: Option<f64>,
    },
    Step(Step),
    /// The mip level that is drawn, where that is not always 0.
    LevelDrawn,
}

/// One of the target's three axes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Axis {
    pub index: usize,
    /// The greatest index that a fragment can have along it, if the size is known.
    pub last: Option<u32>,
}

/// `slope * index + sides * side + offset`, where `index` is the own texel's and `side` is the target's,
/// both along `axis`. If `normalized`, all that is divided by `side`.
///
/// A side that is known is a plain constant, so `sides` and `normalized` serve only where it is not.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Linear {
    pub axis: Axis,
    /// Never negative.
    pub slope: f64,
    pub sides: u8,
    pub offset: Interval,
    pub normalized: bool,
    /// Whether it has been kept from going below 0, whatever `offset` allows.
    pub clamped: bool,
}

/// `before` in the texels whose index along `axis` is less than `at`, and `after` in the others.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Step {
    pub axis: Axis,
    pub at: f64,
    pub before: f64,
    pub after: f64,
}

impl Axis {
    pub fn greatest_index(self) -> f64 {
        self.last.map_or(MAX_SIDE, f64::from)
    }
}

impl Linear {
    /// The own texel's index plus `offset`.
    pub fn own(axis: Axis, offset: Interval) -> Self {
        Self { axis, slope: 1.0, sides: 0, offset, normalized: false, clamped: false }
    }

    /// The target's side.
    pub fn side(axis: Axis) -> Self {
        Self { slope: 0.0, sides: 1, ..Self::own(axis, Interval::ZERO) }
    }

    /// One over the target's side.
    pub fn texel_size(axis: Axis) -> Self {
        Self { slope: 0.0, normalized: true, ..Self::own(axis, Interval::point(1.0)) }
    }

    pub fn with(self, offset: Interval) -> Self {
        Self { offset, clamped: false, ..self }
    }

    /// Whether the two differ in their offsets at most.
    pub fn is_like(self, other: Self) -> bool {
        self.with(Interval::ZERO) == other.with(Interval::ZERO)
    }

    /// Whether it is a multiple of the own texel's index plus an offset, and no more.
    pub fn is_index(self) -> bool {
        self.slope > 0.0 && self.sides == 0 && !self.normalized
    }

    /// The least that it can be before normalising: at index 0 of a texture one texel wide.
    pub fn least(self) -> f64 {
        let least = f64::from(self.sides) + self.offset.low;
        if self.clamped { least.max(0.0) } else { least }
    }

    /// Whether it depends on neither the index nor a multiple of the side.
    pub fn is_offset(self) -> bool {
        self.slope == 0.0 && self.sides == 0
    }

    /// Its exact product with a positive `factor`. What is unsure about the factor goes into the offset.
    pub fn scaled(self, factor: Interval) -> Option<Self> {
        let doubt = self.slope * self.axis.greatest_index() * (factor.high - factor.low) / 2.0;
        let offset = self.offset.times(factor).grown(doubt);
        let product =
            Self { slope: self.slope * factor.middle(), offset, clamped: self.least() >= 0.0, ..self };
        (self.is_index() && factor.low > 0.0).then_some(product)
    }

    /// Rounded down. Only with a whole slope does the fraction lie in the offset alone.
    pub fn floor(self) -> Self {
        let Interval { low, high } = self.offset;
        let whole = self.slope.fract() == 0.0;
        let offset = if whole { self.offset.map(f64::floor) } else { Interval::new(low - 1.0, high) };
        Self { offset, clamped: self.least() >= 0.0, ..self }
    }

    /// The greatest distance from zero, before normalising.
    fn magnitude(self) -> f64 {
        (self.slope + f64::from(self.sides)) * self.axis.greatest_index() + self.offset.magnitude()
    }
}

impl Number {
    pub const ZERO: Self = Self::exactly(0.0);

    pub const fn exactly(value: f64) -> Self {
        Self::Range(Interval::point(value))
    }

    /// A `bool` that may be true, false or either.
    pub fn truth(may_be_true: bool, may_be_false: bool) -> Self {
        Self::Range(Interval::new(f64::from(!may_be_false), f64::from(may_be_true)))
    }

    pub fn may_be(self, value: f64) -> bool {
        if let Self::Range(range) = self { range.contains(value) } else { true }
    }

    pub fn exact(self) -> Option<f64> {
        if let Self::Range(range) = self { range.exact() } else { None }
    }

    /// Its bounds, given its type. Only a float may have none.
    pub fn range(self, kind: ScalarKind) -> Option<Interval> {
        if let Self::Range(range) = self.without_step() { Some(range) } else { whole_range(kind) }
    }

    /// With a step forgotten but for its range.
    pub fn without_step(self) -> Self {
        match self {
            Self::Step(step) => Self::Range(Interval::point(step.before).hull(Interval::point(step.after))),
            other => other,
        }
    }

    /// What holds for both.
    pub fn join(self, other: Self) -> Self {
        let either = |a: Linear, b: Linear| Linear {
            clamped: a.least().min(b.least()) >= 0.0,
            ..a.with(a.offset.hull(b.offset))
        };
        match (self.without_step(), other.without_step()) {
            _ if self == other => self,
            (Self::Range(a), Self::Range(b)) => Self::Range(a.hull(b)),
            (Self::Linear(a), Self::Linear(b)) if a.is_like(b) => Self::Linear(either(a, b)),
            (Self::Wrapped { index: a, period }, Self::Wrapped { index: b, period: other })
                if a.is_like(b) && period == other =>
            {
                Self::Wrapped { index: either(a, b), period }
            }
            _ => Self::Any,
        }
    }

    /// Turns a mathematical result into what a GPU may make of it in a value of this type.
    pub fn stored_as(self, kind: ScalarKind) -> Self {
        match (self, whole_range(kind)) {
            (Self::Range(range), Some(whole)) if whole.hull(range) == whole => self,
            (Self::Range(range), None) if range.magnitude() <= MAX_FLOAT => {
                Self::Range(Interval::new(-round_up(-range.low), round_up(range.high)))
            }
            (Self::Range(_), _) => Self::Any,
            (Self::Step(_), Some(_)) if self.without_step().stored_as(kind) != Self::Any => self,
            (Self::Step(_), _) => self.without_step().stored_as(kind),
            (Self::Linear(linear), _) if is_too_large(linear) => Self::Any,
            (Self::Linear(linear), _) if kind == ScalarKind::Uint && linear.least() < 0.0 => Self::Any,
            (Self::Linear(linear), None) => rounded(linear),
            _ => self,
        }
    }
}

fn whole_range(kind: ScalarKind) -> Option<Interval> {
    match kind {
        ScalarKind::Sint => Some(Interval::new(i32::MIN.into(), i32::MAX.into())),
        ScalarKind::Uint => Some(Interval::new(0.0, u32::MAX.into())),
        ScalarKind::Bool => Some(Interval::new(0.0, 1.0)),
        _ => None,
    }
}

fn is_too_large(linear: Linear) -> bool {
    linear.magnitude() > MAX_LINEAR || (linear.axis.last.is_none() && linear.offset.magnitude() > MAX_OFFSET)
}

/// The next `f32` up. Tiny numbers move further, since a GPU may flush them to zero.
fn round_up(value: f64) -> f64 {
    if value.abs() < RELATIVE_ERROR {
        return if value > 0.0 { RELATIVE_ERROR } else { 0.0 };
    }
    let near = value as f32;
    f64::from(if f64::from(near) < value { near.next_up() } else { near })
}

/// Rounding never changes a sign, so what was clamped stays so.
fn rounded(linear: Linear) -> Number {
    let (offset, magnitude) = (linear.offset, linear.magnitude());
    let widened = offset.grown(magnitude * RELATIVE_ERROR + f64::from(f32::MIN_POSITIVE));
    let offset = match (linear.is_offset(), linear.normalized) {
        (false, false) if linear.slope.fract() == 0.0 && magnitude <= MAX_COORDINATE => {
            offset.snapped(COORDINATE_STEP)
        }
        (false, true) => offset.grown(NORMALIZING_ERROR * (linear.slope.max(1.0) + f64::from(linear.sides))),
        (true, _) if offset == Interval::ZERO => return Number::ZERO,
        (true, false) => return Number::Range(widened),
        (false, false) | (true, true) => widened,
    };
    Number::Linear(Linear { offset, clamped: linear.least() >= 0.0 && !linear.is_offset(), ..linear })
}
