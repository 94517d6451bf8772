//! Closed ranges of numbers. An `f64` holds every `i32`, `u32` and `f32` exactly.

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Interval {
    pub low: f64,
    pub high: f64,
}

impl Interval {
    pub const ZERO: Self = Self::point(0.0);

    pub const fn new(low: f64, high: f64) -> Self {
        Self { low, high }
    }

    pub const fn point(value: f64) -> Self {
        Self::new(value, value)
    }

    /// Its only member, if it has just one.
    pub fn exact(self) -> Option<f64> {
        (self.low == self.high).then_some(self.low)
    }

    pub fn middle(self) -> f64 {
        (self.low + self.high) / 2.0
    }

    pub fn contains(self, value: f64) -> bool {
        self.low <= value && value <= self.high
    }

    /// The greatest distance from zero.
    pub fn magnitude(self) -> f64 {
        self.low.abs().max(self.high.abs())
    }

    pub fn hull(self, other: Self) -> Self {
        Self::new(self.low.min(other.low), self.high.max(other.high))
    }

    pub fn grown(self, margin: f64) -> Self {
        Self::new(self.low - margin, self.high + margin)
    }

    /// The image under a function that never falls.
    pub fn map(self, rising: impl Fn(f64) -> f64) -> Self {
        Self::new(rising(self.low), rising(self.high))
    }

    /// The image under a function that is monotonic in each argument, so has its extremes at corners.
    pub fn combine(self, other: Self, function: impl Fn(f64, f64) -> f64) -> Self {
        let edge = |a| Self::point(function(a, other.low)).hull(Self::point(function(a, other.high)));
        edge(self.low).hull(edge(self.high))
    }

    pub fn plus(self, other: Self) -> Self {
        Self::new(self.low + other.low, self.high + other.high)
    }

    pub fn times(self, other: Self) -> Self {
        self.combine(other, |a, b| a * b)
    }

    pub fn negated(self) -> Self {
        Self::new(-self.high, -self.low)
    }

    /// With its ends moved outwards to multiples of `step`.
    pub fn snapped(self, step: f64) -> Self {
        Self::new((self.low / step).floor() * step, (self.high / step).ceil() * step)
    }
}
