//! What the planner knows of the texels that a texture holds.

use super::pair::Pair;
use super::{Buffer, Work};
use crate::geometry::TexelBox;
use crate::prepare::Allocation;

/// Names one state of a texture's texels. While it stays the same, so do they.
pub(super) type Version = u64;

#[derive(Debug, Default)]
pub(super) struct Contents {
    pub allocation: Option<Allocation>,
    pub pair: Pair,
    pub version: Version,
    pub snapshot_version: Version,
    /// Holds every base texel that has changed since the last snapshot.
    pub since_snapshot: Option<TexelBox>,
    pub mips_are_fresh: bool,
    /// The last thing to write the base level, if doing it again would change nothing.
    pub settled: Option<Settled>,
}

/// Work, with all that its result depends on.
#[derive(Debug, PartialEq)]
pub(super) struct Settled {
    pub work: Work,
    pub resolved: u64,
    pub inputs: Vec<Version>,
}

impl Contents {
    /// Takes note of new buffers. Texels that survive are moved to buffer A, and the other buffers start empty.
    pub fn follow(&mut self, allocation: Option<Allocation>) {
        if self.allocation == allocation {
            return;
        }
        let survives = allocation.zip(self.allocation).is_some_and(|(now, before)| now.continues(&before));
        *self = Self { allocation, version: self.version + 1, ..Self::default() };
        if let Some(held) = allocation.filter(|_| survives) {
            self.overwritten(TexelBox::whole(held.layout.size.extent()));
        }
    }

    pub fn front(&self) -> Buffer {
        self.pair.front
    }

    /// Notes that passes, whose swaps the pair has served, have written within these base texels.
    pub fn drawn(&mut self, texels: TexelBox) {
        self.since_snapshot = Some(self.since_snapshot.map_or(texels, |before| before.hull(texels)));
        self.settled = None;
        self.mips_changed(false);
    }

    /// Notes that these base texels were written behind the pair's back.
    pub fn overwritten(&mut self, texels: TexelBox) {
        self.pair.touch(texels);
        self.drawn(texels);
    }

    pub fn mips_changed(&mut self, are_fresh: bool) {
        self.mips_are_fresh = are_fresh;
        self.version += 1;
    }
}
