//! Adds up where the reads of one texture land, relative to the fragment's own texel.

use std::sync::Arc;

use super::InputReach;
use super::interval::Interval;
use super::number::{Linear, Number};

/// How far from a coordinate a sampler may place it, in texels: it rounds to a few bits of fraction.
const SAMPLER_ERROR: f64 = 0.125;
/// More than the rounding errors of the analysis itself, in texels.
const OWN_ERROR: f64 = 1e-6;
/// How many texels a read may stray from the size ratio across the texture, as `texel / 2` does at an odd size.
const MAX_DRIFT: f64 = 2.0;
/// The furthest that a read of an input still counts as near, in the larger of its texels and the target's.
const MAX_INPUT_RADIUS: f64 = 256.0;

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

/// The reads of an input lie near the texels that the fragment covers in it. For the fragment at texel `t`,
/// those are `floor(t * input / target)..ceil((t + 1) * input / target)`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Near {
    /// How far outside them a read may land, in the input's texels.
    pub radius: [u32; 2],
    /// Whether a load past an edge may land on the far side.
    pub wraps: bool,
    /// Whether it is read through a sampler, whose wrap mode then says where a read past an edge lands.
    pub sampled: bool,
}

/// One axis of a texture that is read.
#[derive(Clone, Copy)]
pub(super) struct Ruler {
    pub axis: usize,
    /// The target's side and the texture's, if they are known. If not, they are equal.
    pub sides: Option<[f64; 2]>,
    /// Whether a result also depends on what the neighbours read, as it does with derivatives.
    pub with_neighbors: bool,
}

/// The texels that one read may touch along one axis.
#[derive(Clone, Copy)]
pub(super) struct Span {
    radius: u32,
    /// Whether it would come in at the far side, were it to pass an edge.
    wraps: bool,
}

impl Ruler {
    /// For an index of `textureLoad`.
    ///
    /// Out of bounds, wgpu reads zero or clamps the index as an unsigned number, which sends -1 to the far
    /// edge. Counting that as wrapping covers both.
    pub fn loaded(self, index: Number) -> Option<Span> {
        match index {
            Number::Linear(index) => self.span(index, index.least() < 0.0),
            Number::Wrapped { index, period } if period == self.sides.map(|[_, side]| side) => {
                self.span(index, true)
            }
            _ => None,
        }
    }

    /// For a coordinate that is filtered or gathered, then moved by `shift` texels. A neighbour counts
    /// even at weight zero, since zero times NaN is NaN.
    pub fn sampled(self, coordinate: Number, shift: Number, wraps: bool) -> Option<Span> {
        let (Number::Linear(at), Number::Range(shift)) = (coordinate, shift) else { return None };
        let at = match self.sides {
            Some([_, side]) => at.scaled(Interval::point(side))?,
            None => at.normalized.then_some(Linear { normalized: false, ..at })?,
        };
        let first = at.with(at.offset.plus(shift).plus(Interval::point(-0.5)).grown(SAMPLER_ERROR)).floor();
        self.span(first.with(first.offset.plus(Interval::new(0.0, 1.0))), wraps)
    }

    fn span(self, index: Linear, wraps: bool) -> Option<Span> {
        let ratio = self.sides.map_or(1.0, |[target, side]| side / target);
        let drift = (index.slope - ratio) * index.axis.greatest_index();
        // The read is at `ratio * t + offset`, and the fragment covers `ratio * t..ratio * t + ratio`.
        let margin = if self.with_neighbors { index.slope } else { 0.0 };
        let offset = index.offset.plus(Interval::point(drift).hull(Interval::ZERO)).grown(margin + OWN_ERROR);
        let radius = (-offset.low).max(offset.high + 1.0 - ratio).floor();
        let is_near = match self.sides {
            Some(_) => drift.abs() <= MAX_DRIFT + ratio && radius <= MAX_INPUT_RADIUS * ratio.max(1.0),
            None => drift == 0.0,
        };
        (index.axis.index == self.axis && index.is_index() && is_near)
            .then_some(Span { radius: radius as u32, wraps })
    }
}

#[derive(Clone, Default)]
pub(super) struct Footprint {
    radius: [u32; 3],
    diagonal: bool,
    wraps: bool,
    pub sampled: bool,
    /// The finest level other than its own that a read may ask for.
    pub first_mip: Option<u32>,
    /// A bit for each such level whose texels a read may take.
    pub mips_read: u32,
    /// The first read that may land anywhere.
    pub far_read: Option<Arc<str>>,
}

impl Footprint {
    /// Adds one read, given by its span along x, y and perhaps the layers.
    pub fn add(&mut self, spans: &[Span]) {
        for (radius, span) in self.radius.iter_mut().zip(spans) {
            *radius = span.radius.max(*radius);
            self.wraps |= span.wraps && span.radius > 0;
        }
        self.diagonal |= spans.iter().filter(|span| span.radius > 0).count() > 1;
    }

    pub fn add_mips_from(&mut self, level: u32) {
        self.first_mip = Some(self.first_mip.map_or(level, |first| first.min(level)));
    }

    pub fn reach(&self) -> Reach {
        match self.far_read {
            Some(_) => Reach::Anywhere,
            None => Reach::Near { radius: self.radius, diagonal: self.diagonal, wraps: self.wraps },
        }
    }

    pub fn input_reach(self) -> InputReach {
        let [x, y, _] = self.radius;
        self.far_read.map_or(Ok(Near { radius: [x, y], wraps: self.wraps, sampled: self.sampled }), Err)
    }
}
