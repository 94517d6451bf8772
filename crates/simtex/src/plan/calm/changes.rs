//! Gathers what has changed in several textures, in the texels of the one that reads them.

use glam::{I64Vec2, UVec2};

use super::ChangeLog;
use super::arena::{BLOCK, TILE};
use super::dispatches::{MAX_BOXES, MAX_SOURCES, TileSource};
use crate::geometry::TexelBox;
use crate::plan::contents::Version;
use crate::prepare::NearReads;

/// The loop turns that one thread may take to list its tiles. Mesa's software drivers end all of a shader's loops after
/// 65,535 turns in all, and the tiles that it had not come to would stay asleep.
const MAX_TURNS: u64 = 60_000;
/// It looks at its block as a whole, and then at each tile of it.
const TILES_A_BLOCK: u64 = (BLOCK.x / TILE) as u64;
/// Of those turns, the most that the boxes take.
const BOX_TURNS: u64 = (1 + TILES_A_BLOCK) * (MAX_BOXES as u64 + 2);

/// The texels of one texture that depend on something that has changed.
#[derive(Debug, Default)]
pub(in crate::plan) struct Changes {
    pub is_everything: bool,
    /// They may overlap.
    pub boxes: Vec<TexelBox>,
    pub sources: Vec<TileSource>,
    /// More than a job's own last result is the cause.
    pub is_from_outside: bool,
    /// The most loop turns that a thread takes to search all the sources.
    pub turns: u64,
}

impl Changes {
    pub fn everything() -> Self {
        Self { is_everything: true, is_from_outside: true, ..Self::default() }
    }

    /// Just what a texture of this size has changed after a version.
    pub fn after(log: &ChangeLog, version: Version, size: UVec2) -> Self {
        let mut changes = Self::default();
        changes.add(log, version, size, || Some(NearReads::own_texel(size)));
        changes
    }

    pub fn is_empty(&self) -> bool {
        !self.is_everything && self.boxes.is_empty() && self.sources.is_empty()
    }

    /// Whether these are sure to hold the others.
    pub fn include(&self, others: &Self) -> bool {
        self.is_everything
            || (!others.is_everything
                && others.boxes.iter().all(|&inner| self.boxes.iter().any(|outer| outer.contains(inner)))
                && others.sources.iter().all(|inner| self.sources.iter().any(|outer| outer.includes(inner))))
    }

    /// Adds what a reader of this size has to draw for a log's changes after a version. `reads` is asked only if
    /// the answer matters, and gives `None` for reads that may land anywhere.
    pub fn add(
        &mut self,
        log: &ChangeLog,
        after: Version,
        size: UVec2,
        reads: impl FnOnce() -> Option<NearReads>,
    ) {
        let Some(boxes) = log.boxes_after(after).filter(|_| !self.is_everything) else {
            return self.is_everything = true;
        };
        let (mut boxes, tiles) = (boxes.peekable(), log.tiles_after(after));
        if boxes.peek().is_none() && tiles.is_none() {
            return;
        }
        let Some(reads) = reads() else { return self.is_everything = true };
        boxes.for_each(|changed| spread(changed, reads, size, |reached| self.boxes.push(reached)));
        if let Some(flag) = tiles {
            let search = |area: UVec2| turns_to_search(area.min(size), size, reads);
            self.turns += search(BLOCK) + TILES_A_BLOCK * search(UVec2::splat(TILE));
            self.is_everything |= BOX_TURNS + self.turns > MAX_TURNS || self.sources.len() == MAX_SOURCES;
            self.sources.push(TileSource::new(flag, reads));
        }
    }
}

/// A bound on the turns that `awake_in` of `tiles.wgsl` takes over one source, for an area of a reader of this size.
///
/// Threads that run side by side each take as many turns of a loop as the slowest, and every loop takes one to end.
fn turns_to_search(area: UVec2, size: UVec2, reads: NearReads) -> u64 {
    let [area, size, source, radius] =
        [area, size, reads.size, reads.radius.min(reads.size)].map(|it| it.as_u64vec2());
    let read = area * source / size + 2 + 2 * radius;
    let tiles = (read.min(source) + u64::from(TILE) - 2) / u64::from(TILE) + 1;
    let blocks = (tiles.x + TILES_A_BLOCK - 2) / TILES_A_BLOCK + 1;
    let in_a_copy = 2 + tiles.y * (2 + blocks * (2 + tiles.x.min(TILES_A_BLOCK)));
    // A read that wraps reaches into one more copy of the source along an axis, or two if it is wider than that.
    let copies = |axis: usize| if reads.wraps { 2 + u64::from(read[axis] > source[axis]) } else { 1 };
    2 + copies(1) * (2 + copies(0) * in_a_copy)
}

/// Gives boxes that hold each texel of a reader of this size whose reads may land in `changed`.
fn spread(changed: TexelBox, reads: NearReads, size: UVec2, mut give: impl FnMut(TexelBox)) {
    let [low, high, radius, from, to] =
        [changed.min.truncate(), changed.max.truncate(), reads.radius, reads.size, size]
            .map(|v| v.as_i64vec2());
    let turns = if reads.wraps { -1..=1 } else { 0..=0 };
    for shift in turns.clone().flat_map(|y| turns.clone().map(move |x| I64Vec2::new(x, y) * from)) {
        let (low, high) = ((low + shift - radius).max(I64Vec2::ZERO), (high + shift + radius).min(from));
        if low.cmplt(high).all() {
            let (min, max) = (low * to / from, (high * to + from - 1) / from);
            give(TexelBox::new(min.as_uvec2().extend(changed.min.z), max.as_uvec2().extend(changed.max.z)));
        }
    }
}

#[cfg(test)]
mod tests {
    use std::collections::HashSet;

    use glam::UVec3;
    use proptest::prelude::*;

    use super::*;
    use crate::geometry::testing::{seeded, texel_box, texels_in};

    const SOURCE: UVec2 = UVec2::new(9, 7);

    proptest! {
        #![proptest_config(seeded(256))]

        #[test]
        fn spreads_to_just_the_texels_whose_reads_land_in_the_change(
            changed in texel_box(SOURCE.extend(1)),
            size in [1..20u32, 1..20u32],
            radius in [0..11u32, 0..3u32],
            wraps: bool,
        ) {
            let (size, mut found) = (UVec2::from(size), HashSet::new());
            let reads = NearReads { size: SOURCE, radius: radius.into(), wraps };
            spread(changed, reads, size, |reached| found.extend(texels_in(reached)));

            let lands = |texel: UVec3, axis: usize| {
                let [at, from, to, radius] = [texel[axis], SOURCE[axis], size[axis], radius[axis]].map(i64::from);
                (at * from / to - radius..((at + 1) * from + to - 1) / to + radius)
                    .map(|read| if wraps { read.rem_euclid(from) } else { read.clamp(0, from - 1) })
                    .any(|read| (changed.min[axis]..changed.max[axis]).contains(&(read as u32)))
            };
            let all = texels_in(TexelBox::whole(size.extend(1)));
            prop_assert_eq!(found, all.filter(|&texel| lands(texel, 0) && lands(texel, 1)).collect());
        }
    }
}
