//! An axis-aligned box of texels.

use glam::UVec3;

/// The texels from `min` up to but not including `max`. z counts faces, slices or layers.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct TexelBox {
    pub min: UVec3,
    pub max: UVec3,
}

impl TexelBox {
    pub fn new(min: UVec3, max: UVec3) -> Self {
        Self { min, max }
    }

    pub fn whole(extent: UVec3) -> Self {
        Self::new(UVec3::ZERO, extent)
    }

    pub fn size(self) -> UVec3 {
        self.max.saturating_sub(self.min)
    }

    pub fn volume(self) -> u64 {
        self.size().as_u64vec3().element_product()
    }

    /// Its left, top, right and bottom.
    pub fn rect(&self) -> [u32; 4] {
        [self.min.x, self.min.y, self.max.x, self.max.y]
    }

    pub fn is_empty(self) -> bool {
        self.min.cmpge(self.max).any()
    }

    pub fn overlaps(self, other: Self) -> bool {
        self.intersection(other).is_some()
    }

    /// The two share a whole side, so that together they are a box.
    pub fn abuts(self, other: Self) -> bool {
        !self.overlaps(other) && self.hull(other).volume() == self.volume() + other.volume()
    }

    pub fn contains(self, other: Self) -> bool {
        self.min.cmple(other.min).all() && other.max.cmple(self.max).all()
    }

    pub fn intersection(self, other: Self) -> Option<Self> {
        Some(Self::new(self.min.max(other.min), self.max.min(other.max))).filter(|shared| !shared.is_empty())
    }

    /// The smallest box that holds both.
    pub fn hull(self, other: Self) -> Self {
        Self::new(self.min.min(other.min), self.max.max(other.max))
    }

    /// Gives the up to six disjoint boxes that remain around `hole`, which must lie inside.
    pub fn around(mut self, hole: Self, mut give: impl FnMut(Self)) {
        // Layers first, then rows: what remains is then contiguous in memory for as long as possible.
        for axis in [2, 1, 0] {
            let (mut below, mut above) = (self, self);
            below.max[axis] = hole.min[axis];
            above.min[axis] = hole.max[axis];
            [below, above].into_iter().filter(|part| !part.is_empty()).for_each(&mut give);
            (self.min[axis], self.max[axis]) = (hole.min[axis], hole.max[axis]);
        }
    }
}
