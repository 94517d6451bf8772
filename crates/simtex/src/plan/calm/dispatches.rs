//! The compute passes of a frame, as plain data. The structs are those of `tiles.wgsl`.

use std::ops::Range;

use bevy_ecs::prelude::*;
use bytemuck::{Pod, Zeroable};
use glam::UVec2;

use super::arena::{Arena, TileMap, blocks, tile_count};
use super::changes::Changes;
use crate::geometry::TexelBox;
use crate::plan::builder::SlotCopy;
use crate::plan::contents::Version;
use crate::plan::{CopyMethod, Plan, Rect, Step, TextureRef};
use crate::prepare::NearReads;
use crate::settings::{CostModel, TextureSize};

pub(super) const MAX_SOURCES: usize = 12;
/// One for each attachment.
const MAX_FLAGS: usize = 8;
/// Each thread that lists tiles looks at every box.
pub(super) const MAX_BOXES: usize = 512;

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum TileStep {
    /// Copies the maps, if the arena has moved to a larger buffer.
    MoveMaps,
    /// Starts a map, in these blocks of the arena.
    Clear(Range<u32>),
    /// Fills the list with the rectangles that are awake. Other steps name the list by this dispatch.
    List { dispatch: u32, workgroups: UVec2 },
    /// Flags the tiles of the list in which this slot differs from the other.
    Compare { dispatch: u32, workgroups: u32, front: TextureRef },
}

#[derive(Debug, Default)]
pub(crate) struct TilePlan {
    pub dispatches: Vec<TileDispatch>,
    /// One for each dispatch.
    pub uses: Vec<TileUse>,
    pub boxes: Vec<Rect>,
    /// The dispatches of the latest part of the frame.
    pub in_part: Range<usize>,
    /// How many blocks the arena must have, and how many rectangles the list.
    pub arena_blocks: u32,
    pub list_length: u32,
    /// The dispatches of all earlier frames. With it, an index becomes a serial number.
    pub earlier_dispatches: u64,
    /// The dispatch whose list the GPU holds.
    pub(in crate::plan) list: Option<u32>,
    /// Set if that lists just one resource's changes from one version to another.
    pub(in crate::plan) listed_changes: Option<(Entity, Range<Version>)>,
    arena: Arena,
    /// The last resource that got a map.
    newcomer: Option<Entity>,
}

/// What the texels that a dispatch counts stand for.
#[derive(Clone, Copy, Debug)]
pub(crate) struct TileUse {
    pub texture: Entity,
    /// The list of the update that it is part of, if it is.
    pub update: Option<u32>,
    /// How many times each of them is shaded, and copied by a swap.
    pub shaded: f64,
    pub copied: f64,
    /// Its list is read back, for an [`Awake`](crate::inspect::Awake).
    pub is_watched: bool,
}

#[repr(C)]
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
pub(crate) struct TileDispatch {
    pub size: [u32; 2],
    index: u32,
    /// The dispatch whose list it works on.
    list: u32,
    boxes: [u32; 2],
    source_count: u32,
    flag_count: u32,
    sources: [TileSource; MAX_SOURCES],
    flags: [TileFlag; MAX_FLAGS],
}

/// The flag of a changed tile: a map, by its first block, and the tick to write there.
#[repr(C)]
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
pub(in crate::plan) struct TileFlag {
    pub first_block: u32,
    tick: u32,
    padding: [u32; 2],
}

/// A map whose tiles wake others, if they changed after a tick.
#[repr(C)]
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
pub(in crate::plan) struct TileSource {
    size: [u32; 2],
    radius: [u32; 2],
    pub first_block: u32,
    after: u32,
    wraps: u32,
    padding: u32,
}

impl TileDispatch {
    fn new(size: [u32; 2], index: u32, list: u32, flags: &[TileFlag]) -> Self {
        let mut dispatch = Self { size, index, list, flag_count: flags.len() as u32, ..Zeroable::zeroed() };
        dispatch.flags[..flags.len()].copy_from_slice(flags);
        dispatch
    }
}

impl TileFlag {
    pub fn new(first_block: u32, tick: u32) -> Self {
        Self { first_block, tick, padding: [0; 2] }
    }
}

impl TileSource {
    pub fn new(
        TileFlag { first_block, tick, .. }: TileFlag,
        NearReads { size, radius, wraps }: NearReads,
    ) -> Self {
        let radius = radius.min(size).into();
        Self { size: size.into(), radius, first_block, after: tick, wraps: wraps.into(), padding: 0 }
    }

    pub fn includes(&self, other: &Self) -> bool {
        self.first_block == other.first_block && self.after <= other.after
    }
}

impl TilePlan {
    pub(in crate::plan) fn clear(&mut self) {
        self.earlier_dispatches = self.next_serial();
        self.dispatches.clear();
        self.uses.clear();
        self.boxes.clear();
        self.arena.sweep();
        (self.list_length, self.in_part) = (0, 0..0);
    }

    /// Returns the step that has to come first in the part, if the arena has grown in it.
    pub(in crate::plan) fn close_part(&mut self) -> Option<(Entity, Step)> {
        (self.in_part, self.list, self.listed_changes) =
            (self.in_part.end..self.dispatches.len(), None, None);
        let before = std::mem::replace(&mut self.arena_blocks, self.arena.sweep());
        let newcomer = self.newcomer.take().filter(|_| 0 < before && before < self.arena_blocks)?;
        Some((newcomer, Step::Tiles(TileStep::MoveMaps)))
    }

    pub(in crate::plan) fn next_serial(&self) -> u64 {
        self.earlier_dispatches + self.dispatches.len() as u64
    }

    pub(in crate::plan) fn use_list(&mut self, list: u32) -> &mut TileUse {
        debug_assert_eq!(self.list, Some(list), "a later list has replaced this one");
        &mut self.uses[list as usize]
    }
}

impl Plan {
    pub(in crate::plan) fn start_tile_map(
        &mut self,
        resource: Entity,
        size: TextureSize,
        epoch: Version,
    ) -> TileMap {
        let map = self.tiles.arena.take(size.extent().truncate(), epoch);
        self.tiles.newcomer = Some(resource);
        self.push(resource, Step::Tiles(TileStep::Clear(map.blocks.clone())));
        map
    }

    /// Lists the tiles that hold these changes, and sets these flags on them. Returns the list.
    pub(in crate::plan) fn list_tiles(
        &mut self,
        owner: Entity,
        size: UVec2,
        changes: &Changes,
        flags: &[TileFlag],
    ) -> u32 {
        let (whole, hull) =
            (TexelBox::whole(size.extend(1)), changes.boxes.iter().copied().reduce(TexelBox::hull));
        let (boxes, sources) = match changes.boxes.len() {
            _ if changes.is_everything => (std::slice::from_ref(&whole), &[][..]),
            0..=MAX_BOXES => (&changes.boxes[..], &changes.sources[..]),
            _ => (hull.as_slice(), &changes.sources[..]),
        };
        let tiles = &mut self.tiles;
        let list = tiles.dispatches.len() as u32;
        let mut dispatch = TileDispatch::new(size.into(), list, list, flags);
        dispatch.boxes = [tiles.boxes.len(), tiles.boxes.len() + boxes.len()].map(|index| index as u32);
        tiles.boxes.extend(boxes.iter().map(TexelBox::rect));
        dispatch.sources[..sources.len()].copy_from_slice(sources);
        dispatch.source_count = sources.len() as u32;
        (tiles.list, tiles.listed_changes) = (Some(list), None);
        tiles.list_length = tiles.list_length.max(tile_count(size));

        // Threads side by side take blocks above each other, which are the more likely to be calm together.
        let workgroups = UVec2::new(blocks(size).y, blocks(size).x).map(|count| count.div_ceil(8));
        self.dispatch(owner, dispatch, None, TileStep::List { dispatch: list, workgroups });
        list
    }

    pub(in crate::plan) fn compare_tiles(&mut self, list: u32, front: TextureRef, flag: TileFlag) {
        self.tiles.use_list(list).shaded += 1.0;
        let (owner, size) =
            (self.tiles.uses[list as usize].texture, self.tiles.dispatches[list as usize].size);
        // The workgroups share the list, so that the dispatch need not be indirect.
        let workgroups = match self.adapter.cost_model {
            CostModel::Card => tile_count(size.into()).min(2048),
            CostModel::Software => tile_count(size.into()).div_ceil(1024).max(16),
        };
        let dispatch = self.tiles.dispatches.len() as u32;
        let step = TileStep::Compare { dispatch, workgroups, front };
        self.dispatch(owner, TileDispatch::new(size, dispatch, list, &[flag]), Some(list), step);
    }

    pub(in crate::plan) fn copy_tiles(&mut self, copy: SlotCopy, list: u32) {
        let uses = self.tiles.use_list(list);
        (uses.shaded, uses.copied) = (uses.shaded + 1.0, uses.copied + f64::from(copy.reason.is_swap()));
        self.mirror(copy, &[], CopyMethod::Tiles(list));
    }

    fn dispatch(&mut self, texture: Entity, dispatch: TileDispatch, update: Option<u32>, step: TileStep) {
        self.tiles.dispatches.push(dispatch);
        self.tiles.uses.push(TileUse { texture, update, shaded: 0.0, copied: 0.0, is_watched: false });
        self.push(texture, Step::Tiles(step));
    }
}
