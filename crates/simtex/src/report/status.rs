//! How each texture is doing: what the stages of a frame found, and what the host is told.

use bevy_ecs::prelude::*;
#[cfg(feature = "reflect")]
use bevy_reflect::{ReflectDeserialize, ReflectSerialize};

use super::error::Error;
use super::label::Labels;
use super::repeats::Repeats;
use super::warning::{Warning, Warnings};
use crate::settings::ReadbackId;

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
    warnings: Vec<Warning>,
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

/// What each stage has against a texture. A stage writes only its own fields.
#[derive(Component, Debug, Default)]
pub(crate) struct Health {
    pub graph: Vec<Error>,
    pub storage: Option<Error>,
    pub pace: Option<Error>,
    pub settings: Vec<Error>,
    /// In how its passes see buffers, or in the elements of the buffer that it is.
    pub elements: Vec<Error>,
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
    /// It is a buffer, and no pass that could tell its element is ready.
    pub lacks_element: bool,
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
        !self.is_broken() && !self.loading && !self.lacks_element && !self.compiling && !self.held_back
    }

    fn errors(&self) -> impl Iterator<Item = &Error> {
        let of_settings = self.pace.iter().chain(&self.settings).chain(&self.elements);
        self.storage.iter().chain(&self.graph).chain(of_settings).chain(&self.gpu)
    }
}

/// Updates each [`Status`], and writes a message for each error that is new.
pub(crate) fn report_errors(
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

/// Updates the warnings of each [`Status`], and writes a message for each that is new.
pub(crate) fn report_warnings(
    mut textures: Query<(Entity, &mut Health, &mut Status)>,
    labels: Labels,
    mut messages: MessageWriter<Warning>,
) {
    for (entity, mut health, mut status) in &mut textures {
        if let Some((standing, new)) = health.warnings.take_changes(entity, || labels.place(entity)) {
            messages.write_batch(new);
            if status.warnings != standing {
                status.warnings = standing;
            }
        }
    }
}
