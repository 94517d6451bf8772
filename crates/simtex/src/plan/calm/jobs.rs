//! The finds and compares of a frame, as plain data. The structs are those of `tiles.wgsl`.

use std::ops::Range;

use bevy_ecs::prelude::*;
use bytemuck::{Pod, Zeroable};
use glam::UVec2;

use super::arena::{runs, tile_count};
use super::changes::Changes;
use crate::geometry::TexelBox;
use crate::plan::builder::PlanBuilder;
use crate::plan::contents::Version;
use crate::plan::{Rect, Step, TextureRef};
use crate::prepare::NearReads;
use crate::settings::CostModel;

pub(super) const MAX_SOURCES: usize = 12;
/// One for each attachment.
const MAX_MARKS: usize = 8;
/// Each thread of a find looks at every box.
const MAX_BOXES: usize = 512;

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum TileStep {
    /// Starts a map, in these runs of the arena.
    Clear(Range<u32>),
    /// Fills the list with the rectangles that are awake. Other steps name the list by this job.
    Find { job: u32, workgroups: UVec2 },
    /// Marks the tiles of the list in which this slot differs from the other.
    Compare { job: u32, workgroups: u32, front: TextureRef },
}

#[derive(Debug, Default)]
pub(crate) struct TilePlan {
    pub jobs: Vec<TileJob>,
    /// One for each job.
    pub uses: Vec<TileUse>,
    pub boxes: Vec<Rect>,
    /// How many runs the arena must have, and how many rectangles the list.
    pub arena_runs: u32,
    pub list_length: u32,
    /// The jobs of all earlier frames. With it, a job's index becomes a serial number.
    pub earlier_jobs: u64,
    /// The latest find, if it lists one texture's changes from one version to another.
    pub(super) listed: Option<((Entity, Range<Version>), u32)>,
}

/// What the texels that a job counts stand for.
#[derive(Clone, Copy, Debug)]
pub(crate) struct TileUse {
    pub texture: Entity,
    /// The find of the update that it is part of, if it is.
    pub update: Option<u32>,
    /// How many times each of them is shaded, and copied by a swap.
    pub shaded: f64,
    pub copied: f64,
    /// Its list is read back, for an [`Awake`](crate::inspect::Awake).
    pub is_watched: bool,
}

#[repr(C)]
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
pub(crate) struct TileJob {
    pub size: [u32; 2],
    index: u32,
    /// The find whose list it works on.
    list: u32,
    boxes: [u32; 2],
    source_count: u32,
    mark_count: u32,
    sources: [TileSource; MAX_SOURCES],
    marks: [TileMark; MAX_MARKS],
}

/// A map, by its first run, and a tick.
#[repr(C)]
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
pub(super) struct TileMark {
    pub first_run: u32,
    tick: u32,
    padding: [u32; 2],
}

/// A map whose tiles wake others, if they changed after a tick.
#[repr(C)]
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
pub(super) struct TileSource {
    size: [u32; 2],
    radius: [u32; 2],
    pub first_run: u32,
    after: u32,
    wraps: u32,
    padding: u32,
}

impl TileMark {
    pub fn new(first_run: u32, tick: u32) -> Self {
        Self { first_run, tick, padding: [0; 2] }
    }
}

impl TileSource {
    pub fn new(
        TileMark { first_run, tick, .. }: TileMark,
        NearReads { size, radius, wraps }: NearReads,
    ) -> Self {
        let radius = radius.min(size).into();
        Self { size: size.into(), radius, first_run, after: tick, wraps: wraps.into(), padding: 0 }
    }
}

impl TilePlan {
    pub(in crate::plan) fn clear(&mut self) {
        self.earlier_jobs = self.next_serial();
        self.jobs.clear();
        self.uses.clear();
        self.boxes.clear();
        (self.list_length, self.listed) = (0, None);
    }

    pub(super) fn next_serial(&self) -> u64 {
        self.earlier_jobs + self.jobs.len() as u64
    }
}

impl PlanBuilder<'_> {
    /// Lists the tiles that hold these changes, and marks them in these maps. Returns the list.
    pub(super) fn find_tiles(&mut self, changes: &Changes, marks: &[TileMark]) -> u32 {
        let whole = TexelBox::whole(self.size.extent());
        let hull = changes.boxes.iter().copied().reduce(TexelBox::hull);
        let (boxes, sources) = match changes.boxes.len() {
            _ if changes.is_everything => (std::slice::from_ref(&whole), &[][..]),
            0..=MAX_BOXES => (&changes.boxes[..], &changes.sources[..]),
            _ => (hull.as_slice(), &changes.sources[..]),
        };
        let (mut job, size) = (self.job(None, marks), whole.max.truncate());
        let tiles = &mut self.plan.tiles;
        job.boxes = [tiles.boxes.len(), tiles.boxes.len() + boxes.len()].map(|index| index as u32);
        tiles.boxes.extend(boxes.iter().map(TexelBox::rect));
        job.sources[..sources.len()].copy_from_slice(sources);
        job.source_count = sources.len() as u32;
        (tiles.list_length, tiles.listed) = (tiles.list_length.max(tile_count(size)), None);

        // Threads side by side take runs above each other, which are the more likely to be calm together.
        let workgroups = UVec2::new(runs(size).y, runs(size).x).map(|count| count.div_ceil(8));
        self.push_job(job, None, TileStep::Find { job: job.index, workgroups });
        job.index
    }

    pub(super) fn compare_tiles(&mut self, list: u32, front: TextureRef, mark: TileMark, model: CostModel) {
        // The workgroups share the list, so that the dispatch need not be indirect.
        let tiles = tile_count(self.size.extent().truncate());
        let workgroups = match model {
            CostModel::Card => tiles.min(2048),
            CostModel::Software => tiles.div_ceil(1024).max(16),
        };
        let job = self.job(Some(list), &[mark]);
        self.push_job(job, Some(list), TileStep::Compare { job: job.index, workgroups, front });
        self.plan.tiles.uses[list as usize].shaded += 1.0;
    }

    fn job(&self, list: Option<u32>, marks: &[TileMark]) -> TileJob {
        let (size, index) = (self.size.extent().truncate().into(), self.plan.tiles.jobs.len() as u32);
        let mark_count = marks.len() as u32;
        let mut job = TileJob { size, index, list: list.unwrap_or(index), mark_count, ..Zeroable::zeroed() };
        job.marks[..marks.len()].copy_from_slice(marks);
        job
    }

    fn push_job(&mut self, job: TileJob, update: Option<u32>, step: TileStep) {
        self.plan.tiles.jobs.push(job);
        self.plan.tiles.uses.push(TileUse {
            texture: self.texture,
            update,
            shaded: 0.0,
            copied: 0.0,
            is_watched: false,
        });
        self.push(Step::Tiles(step));
    }
}
