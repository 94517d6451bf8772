//! Where a texture's base level has changed, version by version.

use std::collections::VecDeque;

use glam::UVec2;

use super::arena::{BLOCK_BYTES, TileMap, tile_count};
use super::dispatches::{TileFlag, TileSource};
use crate::geometry::TexelBox;
use crate::plan::Rect;
use crate::plan::contents::Version;

/// A change of more boxes than half this is noted as their hull.
const MAX_BOXES: usize = 256;

#[derive(Debug)]
pub(in crate::plan) struct ChangeLog {
    /// Anything may have changed up to this version.
    horizon: Version,
    latest: Version,
    /// By ascending version.
    boxes: VecDeque<(Version, TexelBox)>,
    map: Option<TileMap>,
    /// The latest version that may have flagged a tile.
    flagged_at: Version,
}

impl ChangeLog {
    pub fn starting_at(version: Version) -> Self {
        Self { horizon: version, latest: version, boxes: VecDeque::new(), map: None, flagged_at: 0 }
    }

    /// The last version that it was told of.
    pub fn latest(&self) -> Version {
        self.latest
    }

    /// Notes the boxes that a version wrote.
    pub fn note(&mut self, version: Version, boxes: impl Iterator<Item = TexelBox> + Clone, whole: TexelBox) {
        self.latest = version;
        let hull = boxes.clone().reduce(TexelBox::hull).unwrap_or_default();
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

    /// Notes that the GPU will flag the tiles that a version changes. `start_map` is given the version before.
    pub fn note_tiles(&mut self, version: Version, start_map: impl FnOnce(Version) -> TileMap) -> TileFlag {
        if self.map.take_if(|map| map.tick(version).is_none()).is_some() {
            self.horizon = self.horizon.max(self.flagged_at);
        }
        let map = self.map.get_or_insert_with(|| start_map(version - 1));
        (self.latest, self.flagged_at) = (version, version);
        TileFlag::new(map.blocks.start, map.tick(version).unwrap_or(u32::MAX))
    }

    /// Takes the GPU's word that no tile was flagged after this version.
    pub(super) fn note_rest(&mut self, version: Version) {
        self.flagged_at = self.flagged_at.min(version);
    }

    /// The boxes that changed after a version, or `None` if anything may have.
    pub(super) fn boxes_after(&self, version: Version) -> Option<impl Iterator<Item = TexelBox>> {
        let later = self.boxes.iter().rev().take_while(move |(changed_at, _)| *changed_at > version);
        (version >= self.horizon).then(|| later.map(|&(_, texels)| texels))
    }

    /// The map, and the version as its tick, if tiles may have been flagged after that.
    pub(super) fn tiles_after(&self, version: Version) -> Option<TileFlag> {
        let map = self.map.as_ref().filter(|_| self.flagged_at > version)?;
        Some(TileFlag::new(map.blocks.start, map.tick(version)?))
    }

    pub fn has_tiles_after(&self, version: Version) -> bool {
        self.tiles_after(version).is_some()
    }

    pub(super) fn has_map_of(&self, source: &TileSource) -> bool {
        self.map.as_ref().is_some_and(|map| map.blocks.start == source.first_block)
    }

    /// The GPU memory of its map, and of a list of all its tiles.
    pub fn bytes(&self, size: UVec2) -> u64 {
        let list = u64::from(tile_count(size)) * size_of::<Rect>() as u64;
        self.map.as_ref().map_or(0, |map| map.blocks.len() as u64 * BLOCK_BYTES + list)
    }
}
