//! How each texture is doing: what the stages of a frame found, and what the host is told.

use std::ops::AddAssign;
use std::time::Duration;

use bevy_ecs::prelude::*;
#[cfg(feature = "reflect")]
use bevy_reflect::{ReflectDeserialize, ReflectSerialize};

use crate::label::Labels;
use crate::repeats::Repeats;
use crate::warnings::Warnings;
use crate::{Error, ReadbackId, Warning};

/// Whether a texture ran in the latest frame, and if not, why. The runtime adds this and keeps it up to date.
#[derive(Component, Clone, Debug, Default, PartialEq)]
#[cfg_attr(
    feature = "reflect",
    derive(bevy_reflect::Reflect),
    reflect(opaque, Component, Serialize, Deserialize)
)]
pub struct Status {
    state: State,
    #[entities]
    errors: Vec<Error>,
    #[entities]
    pub(crate) warnings: Vec<Warning>,
}

crate::settings::serialize_as_default!(Status);

#[derive(Clone, Copy, Debug, Default, PartialEq)]
enum State {
    #[default]
    Waiting,
    Running,
    Broken,
}

impl Status {
    /// It does all its work.
    pub fn is_running(&self) -> bool {
        self.state == State::Running
    }

    /// A shader, an image or a texture that it reads is not ready. Its work runs later.
    pub fn is_waiting(&self) -> bool {
        self.state == State::Waiting
    }

    /// It keeps its contents and pauses until its [`errors`](Self::errors) are fixed.
    pub fn is_broken(&self) -> bool {
        self.state == State::Broken
    }

    /// The errors that stand. A running texture has some when a hot reload failed, and the last good
    /// shader or image runs on.
    pub fn errors(&self) -> &[Error] {
        &self.errors
    }

    /// The likely mistakes that stand.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }
}

/// What a texture costs. The runtime adds this and keeps it up to date.
#[derive(Component, Clone, Copy, Debug, Default, PartialEq)]
#[cfg_attr(feature = "reflect", derive(bevy_reflect::Reflect), reflect(Component))]
#[non_exhaustive]
pub struct Stats {
    /// In the latest frame.
    pub frame: Counts,
    /// Since it was spawned.
    pub total: Counts,
    /// The bytes of all its GPU textures, and of the books on which of its tiles sleep.
    pub memory: u64,
    /// The GPU time of its passes in a recent frame. Needs [`Options::gpu_timing`](crate::Options::gpu_timing).
    pub gpu_time: Option<Duration>,
}

/// Amounts of work.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "reflect", derive(bevy_reflect::Reflect))]
#[non_exhaustive]
pub struct Counts {
    /// Updates, skipped ones included.
    pub updates: u64,
    /// Render passes that clear or draw. Those of mip chains are not among them.
    pub render_passes: u64,
    /// Draw calls in those passes.
    pub draws: u64,
    /// Texels moved by swaps.
    pub copied_texels: u64,
    /// The area of all draws, with those that make mips, copy boxes or look for change.
    ///
    /// Where tiles sleep, only the GPU knows it. A frame's figure is then that of one shortly before, and the total
    /// lags by those frames.
    pub shaded_texels: u64,
    /// Mip chains regenerated.
    pub mip_chains: u64,
}

impl AddAssign for Counts {
    fn add_assign(&mut self, other: Self) {
        self.updates += other.updates;
        self.render_passes += other.render_passes;
        self.draws += other.draws;
        self.copied_texels += other.copied_texels;
        self.shaded_texels += other.shaded_texels;
        self.mip_chains += other.mip_chains;
    }
}

/// What each stage has against a texture. A stage writes only its own fields.
#[derive(Component, Debug, Default)]
pub(crate) struct Health {
    pub graph: Vec<Error>,
    pub storage: Option<Error>,
    pub settings: Vec<Error>,
    pub gpu: Option<Error>,
    /// Errors in reloaded files. The texture runs on with the last good ones.
    pub reload: Vec<Error>,
    /// Errors in requests, which were dropped.
    pub dropped: Vec<Error>,
    /// The same for reads, whose askers wait for an answer.
    pub failed_reads: Vec<(ReadbackId, Error)>,
    pub repeats: Repeats,
    pub warnings: Warnings,
    pub loading: bool,
    /// The driver is compiling its pipelines in the background.
    pub compiling: bool,
    /// It reads a texture that is not ready, or updates with one that cannot run.
    pub held_back: bool,
}

impl Health {
    pub fn is_broken(&self) -> bool {
        self.errors().next().is_some()
    }

    pub fn is_running(&self) -> bool {
        !self.is_broken() && !self.loading && !self.compiling && !self.held_back
    }

    fn errors(&self) -> impl Iterator<Item = &Error> {
        self.storage.iter().chain(&self.graph).chain(&self.settings).chain(&self.gpu)
    }
}

/// Updates each [`Status`], and writes a message for each error that is new.
pub(crate) fn report(
    mut textures: Query<(Entity, &mut Health, &mut Status)>,
    labels: Labels,
    mut messages: MessageWriter<Error>,
) {
    for (entity, mut health, mut status) in &mut textures {
        let blame = |error: &Error| labels.blame(entity, error.clone());
        let errors: Vec<Error> = health.errors().chain(&health.reload).map(blame).collect();
        messages.write_batch(errors.iter().filter(|error| !status.errors.contains(error)).cloned());
        let Health { dropped, repeats, .. } = &mut *health;
        repeats.retain_new(dropped);
        messages.write_batch(dropped.drain(..).map(|error| blame(&error)));
        let state = match (health.is_broken(), health.is_running()) {
            (true, _) => State::Broken,
            (_, true) => State::Running,
            _ => State::Waiting,
        };
        if status.state != state || status.errors != errors {
            (status.state, status.errors) = (state, errors);
        }
    }
}
