//! What is known about one scalar, for every fragment of every texture size at once.

use naga::ScalarKind;

use super::interval::Interval;

/// The furthest offset that is followed, in texels.
const MAX_OFFSET: f64 = 4096.0;
/// Multiples of this are exact in an `f32` for every coordinate of a texture up to 65,536 texels wide.
const COORDINATE_STEP: f64 = 1.0 / 64.0;
/// More than the relative error of any `f32` operation, division included.
pub(super) const RELATIVE_ERROR: f64 = 1.0 / (1 << 21) as f64;
/// What a few such errors come to at the far side of that texture, in texels.
const NORMALIZING_ERROR: f64 = 1.0 / 16.0;
/// Floats are followed up to here, far from overflow.
const MAX_FLOAT: f64 = (1 << 24) as f64;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Number {
    /// Anything, NaN too.
    Any,
    /// A number in this range. `false` is 0 and `true` is 1.
    Range(Interval),
    Linear(Linear),
    /// The own texel's index plus `offset`, brought back into the texture: from the far side if it
    /// `wraps`, else no further from the own texel than it was.
    Inside {
        axis: usize,
        offset: Interval,
        wraps: bool,
    },
}

/// `own * index + sides * side + offset`, where `index` is the own texel's and `side` is the texture's,
/// both along `axis`. If `normalized`, all that is divided by `side`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Linear {
    pub axis: usize,
    pub own: bool,
    pub sides: u8,
    pub offset: Interval,
    pub normalized: bool,
}

impl Linear {
    /// The own texel's index plus `offset`.
    pub fn own(axis: usize, offset: Interval) -> Self {
        Self { axis, own: true, sides: 0, offset, normalized: false }
    }

    /// The texture's side.
    pub fn side(axis: usize) -> Self {
        Self { axis, own: false, sides: 1, offset: Interval::ZERO, normalized: false }
    }

    /// One over the texture's side.
    pub fn texel_size(axis: usize) -> Self {
        Self { axis, own: false, sides: 0, offset: Interval::point(1.0), normalized: true }
    }

    pub fn with(self, offset: Interval) -> Self {
        Self { offset, ..self }
    }

    /// Whether the two differ in their offsets at most.
    pub fn is_like(self, other: Self) -> bool {
        self.with(other.offset) == other
    }

    /// The least that it can be before normalising: at index 0 of a texture one texel wide.
    pub fn least(self) -> f64 {
        f64::from(self.sides) + self.offset.low
    }

    fn is_coordinate(self) -> bool {
        self.own || self.sides > 0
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
        if let Self::Range(range) = self { Some(range) } else { whole_range(kind) }
    }

    /// What holds for both.
    pub fn join(self, other: Self) -> Self {
        match (self, other) {
            (Self::Range(a), Self::Range(b)) => Self::Range(a.hull(b)),
            (Self::Linear(a), Self::Linear(b)) if a.is_like(b) => {
                Self::Linear(a.with(a.offset.hull(b.offset)))
            }
            (Self::Inside { axis, offset, wraps }, Self::Inside { axis: along, offset: by, wraps: too })
                if axis == along =>
            {
                Self::Inside { axis, offset: offset.hull(by), wraps: wraps || too }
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
            (Self::Linear(linear), _) if linear.offset.magnitude() > MAX_OFFSET => Self::Any,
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

/// The next `f32` up. Tiny numbers move further, since a GPU may flush them to zero.
fn round_up(value: f64) -> f64 {
    if value.abs() < RELATIVE_ERROR {
        return if value > 0.0 { RELATIVE_ERROR } else { 0.0 };
    }
    let near = value as f32;
    f64::from(if f64::from(near) < value { near.next_up() } else { near })
}

fn rounded(linear: Linear) -> Number {
    let offset = linear.offset;
    Number::Linear(linear.with(match (linear.is_coordinate(), linear.normalized) {
        (true, false) => offset.snapped(COORDINATE_STEP),
        (true, true) => offset.grown(NORMALIZING_ERROR * (1.0 + f64::from(linear.sides))),
        (false, _) if offset == Interval::ZERO => return Number::ZERO,
        (false, false) => return Number::Range(offset.grown(offset.magnitude() * RELATIVE_ERROR)),
        (false, true) => offset.grown(offset.magnitude() * RELATIVE_ERROR),
    }))
}
