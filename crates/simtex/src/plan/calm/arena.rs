//! Hands out room for tile maps in one GPU buffer, so that one dispatch can read any number of them through one binding.

use std::ops::Range;
use std::sync::{Arc, Weak};

use glam::UVec2;

use crate::plan::contents::Version;

/// The side of a tile, in texels. `tiles.wgsl` has these numbers too.
pub(super) const TILE: u32 = 32;
/// A block is so many tiles in a row, with the latest version of any of them. One thread lists the tiles of one.
pub(super) const BLOCK: UVec2 = UVec2::new(8 * TILE, TILE);
pub(crate) const BLOCK_BYTES: u64 = 4 + 8 * 12;

/// The tiles of a texture of this size.
pub(crate) fn tile_count(size: UVec2) -> u32 {
    size.map(|side| side.div_ceil(TILE)).element_product()
}

pub(super) fn blocks(size: UVec2) -> UVec2 {
    (size + BLOCK - 1) / BLOCK
}

/// One texture's part of the arena, which is free again when this is dropped.
#[derive(Debug)]
pub(in crate::plan) struct TileMap {
    pub blocks: Range<u32>,
    /// The version that its ticks count from. A tick is a version that fits a shader's `u32`.
    epoch: Version,
    _lease: Arc<()>,
}

impl TileMap {
    pub fn tick(&self, version: Version) -> Option<u32> {
        version.saturating_sub(self.epoch).try_into().ok()
    }
}

/// The parts that are taken, in ascending order.
#[derive(Debug, Default)]
pub(super) struct Arena(Vec<(Range<u32>, Weak<()>)>);

impl Arena {
    /// Takes the first gap that fits.
    pub(super) fn take(&mut self, size: UVec2, epoch: Version) -> TileMap {
        let (length, mut start, mut index) = (blocks(size).element_product(), 0, 0);
        while let Some((taken, _)) = self.0.get(index).filter(|(taken, _)| taken.start - start < length) {
            (start, index) = (taken.end, index + 1);
        }
        let map = TileMap { blocks: start..start + length, epoch, _lease: Arc::new(()) };
        self.0.insert(index, (map.blocks.clone(), Arc::downgrade(&map._lease)));
        map
    }

    /// Frees the parts whose maps are gone, and returns the blocks that the buffer must have.
    pub(super) fn sweep(&mut self) -> u32 {
        self.0.retain(|(_, lease)| lease.strong_count() > 0);
        self.0.last().map_or(0, |(taken, _)| taken.end)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_freed_part_is_taken_again_by_a_map_that_fits() {
        let mut arena = Arena::default();
        let mut take = |rows| arena.take(UVec2::new(257, rows * TILE), 0);
        let (first, second) = (take(3), take(1));
        assert_eq!([&first.blocks, &second.blocks], [&(0..6), &(6..8)]);
        drop(first);
        assert_eq!(arena.sweep(), 8);
        let [large, small] = [4, 2].map(|rows| arena.take(UVec2::new(257, rows * TILE), 0));
        assert_eq!([large.blocks, small.blocks], [8..16, 0..4]);
    }
}
