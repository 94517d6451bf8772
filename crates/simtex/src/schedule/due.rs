//! A frame's work, as plain data.

use std::ops::Range;
use std::sync::Arc;

use bevy_ecs::prelude::*;
use glam::{IVec2, UVec3};
use simtex_image::Texels;
use simtex_shader::Uniforms;

use super::pace::{TickStep, Ticks};
use crate::assets::Image;
use crate::geometry::DrawList;
use crate::settings::{ReadbackId, Region, TextureCopy};
use crate::state::Reply;

/// The lists of resources, jobs and loops run parallel to the graph's. What is not running has nothing due.
#[derive(Resource, Debug, Default)]
pub(crate) struct Due {
    /// New images whose mips have to be made, each with its first reader.
    pub images: Vec<(Entity, Arc<Image>)>,
    /// They come before every job, each with its destination.
    pub transfers: Vec<(Entity, DueTransfer)>,
    pub resources: Vec<DueResource>,
    pub jobs: Vec<DueJob>,
    pub loops: Vec<DueLoop>,
    /// They come after every job.
    pub reads: Vec<DueRead>,
    pub saves: Vec<(Entity, Reply)>,
}

#[derive(Clone, Debug)]
pub(crate) enum DueTransfer {
    Copy {
        copy: TextureCopy,
        size: UVec3,
    },
    Scroll {
        by: IVec2,
        /// The sum of all scrolls, with this one.
        origin: IVec2,
    },
    /// The texels have the texture's format, and fit. For a buffer they have a row of words for each element.
    Write(Region, Arc<Texels>),
    GenerateMips,
}

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct DueResource {
    pub initialize: bool,
    pub clock: JobClock,
}

#[derive(Debug, Default)]
pub(crate) struct DueJob {
    pub stamps: DrawList,
    /// It draws them in the first round that updates, since that round's initialisation would wipe them.
    pub(super) stamps_later: bool,
    /// The updates that it runs for each of its loop's.
    pub steps: u32,
    /// All those of the frame.
    pub updates: u32,
    pub clock: JobClock,
}

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct DueLoop {
    /// What its pace and its requests give.
    pub updates: u32,
    pub(super) has_stamps: bool,
    pub(super) is_lockstep: bool,
}

/// A turn for each job of a loop.
#[derive(Clone, Debug)]
pub(crate) struct Round {
    draws_stamps: bool,
    /// Of the loop's updates in this frame.
    updates: Range<u32>,
}

#[derive(Clone, Debug)]
pub(crate) struct DueRead {
    pub resource: Entity,
    pub region: Region,
    pub size: UVec3,
    pub recipient: Recipient,
}

#[derive(Clone, Debug)]
pub(crate) enum Recipient {
    Host(ReadbackId),
    /// It gets each mip in turn.
    Save(Reply),
}

/// What a job's passes see of time and place.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct JobClock {
    pub(super) time: f64,
    pub(super) frame: u32,
    /// The seconds that one update stands for.
    pub(super) delta: f32,
    /// How many updates have finished since the last initialisation, before this frame's.
    pub(super) finished_updates: u32,
    /// That count starts again in each round.
    pub(super) counts_by_round: bool,
    /// Those of the frame's updates that belong to ticks. They come before the requested ones.
    pub(super) ticks: Ticks,
    pub origin: IVec2,
}

impl DueLoop {
    /// Jobs in lockstep draw their stamps in a round of their own. A job that is alone does everything in one round.
    pub fn rounds(self) -> impl Iterator<Item = Round> {
        let (together, apart) = if self.is_lockstep { (0, self.updates) } else { (self.updates, 0) };
        let first =
            (self.has_stamps || together > 0).then_some(Round { draws_stamps: true, updates: 0..together });
        first
            .into_iter()
            .chain((0..apart).map(|index| Round { draws_stamps: false, updates: index..index + 1 }))
    }
}

impl Round {
    /// False for a round of nothing but stamps.
    pub fn has_updates(&self) -> bool {
        !self.updates.is_empty()
    }
}

impl DueJob {
    pub fn stamps_in(&self, round: &Round) -> bool {
        if self.stamps_later { round.updates.contains(&0) } else { round.draws_stamps }
    }

    /// Its updates in a round, by their indices among the frame's.
    pub fn updates_in(&self, round: &Round) -> Range<u32> {
        round.updates.start * self.steps..round.updates.end * self.steps
    }
}

impl JobClock {
    /// For the frame's update with this index. Stamps and initialisations have none.
    pub fn uniforms(&self, update: Option<u32>) -> Uniforms {
        let TickStep { index, count, lag } =
            update.map_or(TickStep::OUTSIDE, |update| self.ticks.step(update));
        let mut uniforms = Uniforms {
            delta: self.delta,
            frame: self.frame,
            update: if self.counts_by_round {
                index
            } else {
                self.finished_updates.wrapping_add(update.unwrap_or(0))
            },
            step: index,
            steps: count,
            step_time: (self.time - lag) as f32,
            ..Uniforms::default()
        };
        uniforms.set_clock(self.time);
        uniforms
    }
}
