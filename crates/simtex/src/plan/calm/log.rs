//! Where a texture's base level has changed, version by version.

use std::collections::VecDeque;

use glam::UVec2;

use super::arena::{RUN_BYTES, TileMap};
use super::jobs::{TileMark, TileStep};
use super::{Arena, tile_count};
use crate::geometry::TexelBox;
use crate::plan::builder::PlanBuilder;
use crate::plan::contents::Version;
use crate::plan::{Rect, Step};

/// A change of more boxes than half this is noted as their hull.
const MAX_BOXES: usize = 256;

#[derive(Debug, Default)]
pub(in crate::plan) struct ChangeLog {
    /// Anything may have changed up to this version.
    horizon: Version,
    /// By ascending version.
    boxes: VecDeque<(Version, TexelBox)>,
    map: Option<TileMap>,
    /// The latest version that may have marked a tile.
    marked_at: Version,
}

impl ChangeLog {
    pub fn starting_at(version: Version) -> Self {
        Self { horizon: version, ..Self::default() }
    }

    /// Notes the boxes that a version wrote, which lie in `hull`.
    pub fn note(
        &mut self,
        version: Version,
        boxes: impl Iterator<Item = TexelBox> + Clone,
        (hull, whole): (TexelBox, TexelBox),
    ) {
        let is_many = boxes.clone().nth(MAX_BOXES / 2).is_some();
        if hull == whole && (is_many || boxes.clone().any(|texels| texels == whole)) {
            self.horizon = version;
            self.boxes.clear();
        } else if is_many {
            self.boxes.push_back((version, hull));
        } else {
            self.boxes.extend(boxes.map(|texels| (version, texels)));
        }
        let mut forgotten = self.boxes.drain(..self.boxes.len().saturating_sub(MAX_BOXES));
        self.horizon = forgotten.next_back().map_or(self.horizon, |(version, _)| version);
    }

    /// Notes that the GPU will mark the tiles that a version changes, and says where.
    pub(super) fn note_tiles(
        &mut self,
        version: Version,
        arena: &mut Arena,
        builder: &mut PlanBuilder<'_>,
    ) -> TileMark {
        if self.map.take_if(|map| map.tick(version).is_none()).is_some() {
            self.horizon = self.horizon.max(self.marked_at);
        }
        let map = self.map.get_or_insert_with(|| {
            let map = arena.take(builder.size.extent().truncate(), version - 1);
            builder.push(Step::Tiles(TileStep::Clear(map.runs.clone())));
            map
        });
        self.marked_at = version;
        TileMark::new(map.runs.start, map.tick(version).unwrap_or(u32::MAX))
    }

    /// Takes the GPU's word that no tile was marked after this version.
    pub(super) fn note_rest(&mut self, version: Version) {
        self.marked_at = self.marked_at.min(version);
    }

    /// The boxes that changed after a version, or `None` if anything may have.
    pub(super) fn boxes_after(&self, version: Version) -> Option<impl Iterator<Item = TexelBox>> {
        let later = self.boxes.iter().rev().take_while(move |(changed_at, _)| *changed_at > version);
        (version >= self.horizon).then(|| later.map(|&(_, texels)| texels))
    }

    /// The map, and the version as its tick, if tiles may have been marked after that.
    pub(super) fn tiles_after(&self, version: Version) -> Option<TileMark> {
        let map = self.map.as_ref().filter(|_| self.marked_at > version)?;
        Some(TileMark::new(map.runs.start, map.tick(version)?))
    }

    /// The GPU memory of its map, and of a list of all its tiles.
    pub fn bytes(&self, size: UVec2) -> u64 {
        let list = u64::from(tile_count(size)) * size_of::<Rect>() as u64;
        self.map.as_ref().map_or(0, |map| map.runs.len() as u64 * RUN_BYTES + list)
    }
}
