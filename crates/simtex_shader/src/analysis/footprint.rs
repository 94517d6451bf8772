//! Adds up where the reads of `previous` land, relative to the fragment's own texel.

use super::interval::Interval;
use super::number::{Linear, Number};

/// How far from a coordinate a sampler may place it, in texels: it rounds to a few bits of fraction.
const SAMPLER_ERROR: f64 = 0.125;

/// Which texels of `previous` a fragment may read.
///
/// This takes `previous_sampler` to have the target's wrap mode and no anisotropy.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Reach {
    /// The pass uses neither `previous` nor `previous_sampler`.
    Nothing,
    /// Only texels close to its own.
    Near {
        /// The furthest offset along x, y and the layers. All zero means its own texel.
        radius: [u32; 3],
        /// False when every read is offset along one axis at most: a plus-shaped stencil.
        diagonal: bool,
        /// Whether a read past an edge may land on the far side.
        wraps: bool,
    },
    /// Any texel.
    Anywhere,
}

/// The texels that one read may touch along one axis.
#[derive(Clone, Copy)]
pub(super) struct Span {
    offset: Interval,
    /// Whether it would come in at the far side, were it to pass an edge.
    wraps: bool,
}

impl Span {
    /// For an index of `textureLoad`.
    ///
    /// Out of bounds, wgpu reads zero or clamps the index as an unsigned number, which sends -1 to the far
    /// edge. Counting that as wrapping covers both.
    pub fn loaded(axis: usize, index: Number) -> Option<Self> {
        match index {
            Number::Inside { axis: along, offset, wraps } if along == axis => Some(Self { offset, wraps }),
            Number::Linear(index) if index.is_like(Linear::own(axis, index.offset)) => {
                Some(Self { offset: index.offset, wraps: true })
            }
            _ => None,
        }
    }

    /// For a coordinate that is filtered or gathered, then moved by `shift` texels. A neighbour counts
    /// even at weight zero, since zero times NaN is NaN.
    pub fn sampled(axis: usize, coordinate: Number, shift: Number, wraps: bool) -> Option<Self> {
        let (Number::Linear(at), Number::Range(shift)) = (coordinate, shift) else { return None };
        let first = at.offset.plus(shift).grown(SAMPLER_ERROR).map(|at| (at - 0.5).floor());
        let is_own_uv = at.is_like(Linear { normalized: true, ..Linear::own(axis, at.offset) });
        is_own_uv.then_some(Self { offset: Interval::new(first.low, first.high + 1.0), wraps })
    }
}

#[derive(Default)]
pub(super) struct Footprint {
    /// What each read grows by along x and y.
    margin: u32,
    radius: [u32; 3],
    diagonal: bool,
    wraps: bool,
}

impl Footprint {
    /// With derivatives, a result also depends on what the neighbours read.
    pub fn new(has_derivatives: bool) -> Self {
        Self { margin: has_derivatives.into(), ..Self::default() }
    }

    /// Adds one read, given by its span along x, y and perhaps the layers.
    pub fn add(&mut self, spans: &[Span]) {
        let mut moved_axes = 0;
        for (axis, span) in spans.iter().enumerate() {
            let radius = span.offset.magnitude().ceil() as u32 + if axis < 2 { self.margin } else { 0 };
            self.radius[axis] = self.radius[axis].max(radius);
            self.wraps |= span.wraps && radius > 0;
            moved_axes += u32::from(radius > 0);
        }
        self.diagonal |= moved_axes > 1;
    }

    pub fn reach(&self) -> Reach {
        Reach::Near { radius: self.radius, diagonal: self.diagonal, wraps: self.wraps }
    }
}
