//! Likely mistakes: things that run, but are seldom meant.
//!
//! Whoever finds one puts it into the texture's [`Warnings`]. [`report_warnings`] then shows it in the
//! [`Status`] while it stands, and writes a message the first time.

mod coupling;
mod samples;
mod settings;
mod texels;
mod ticks;

use std::collections::HashSet;
use std::fmt::Display;

use bevy_ecs::entity::{EntityMapper, MapEntities};
use bevy_ecs::prelude::*;
use bevy_ecs::schedule::ScheduleConfigs;
use bevy_ecs::system::ScheduleSystem;

use crate::Status;
use crate::label::Labels;
use crate::status::Health;
pub(crate) use texels::warn_of_non_finite;
pub(crate) use ticks::FixedDelta;

/// What a [`Warning`] is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum WarningKind {
    /// Texels that were read back are NaN or infinite.
    NotFinite,
    /// The frames cannot keep up with a period.
    DroppedTicks,
    /// Two emitters of a texture have one seed.
    SameSeed,
    /// Textures feed each other, and each takes several steps while the other stands still.
    CoupledSteps,
    /// A copy took texels from a texture that had not initialised, or a write was wiped when it did.
    CopyBeforeInit,
    /// An image loses values on its way into a texture.
    Image,
    /// A zone or stamp lies wholly outside its texture.
    ZoneOutside,
    /// A shader's result may differ between adapters.
    Shader,
    /// The host uses a texture in a way that does not work.
    Host,
    /// A model has no UVs.
    Model,
}

/// A likely mistake, with a message that names the place and the fix. Nothing stops or is dropped for it.
///
/// In a running world each is written once, as a [`Message`], apart from the [`Error`](crate::Error)s.
#[derive(Clone, Debug, PartialEq, Eq, Message)]
pub struct Warning {
    kind: WarningKind,
    texture: Option<Entity>,
    /// Tells warnings of one kind apart. Unlike the message, it holds no number that changes from frame to frame.
    subject: String,
    message: String,
}

impl Warning {
    /// A warning of which a texture has at most one.
    pub(crate) fn new(kind: WarningKind, message: impl Display) -> Self {
        Self { kind, texture: None, subject: String::new(), message: message.to_string() }
    }

    /// A warning of the kind [`WarningKind::Host`], for a host to write.
    pub fn of_host(texture: Option<Entity>, message: impl Display) -> Self {
        Self { texture, ..Self::new(WarningKind::Host, message) }
    }

    /// Makes it one of several of its kind.
    pub(crate) fn about(self, subject: impl Display) -> Self {
        Self { subject: subject.to_string(), ..self }
    }

    /// What it is about.
    pub fn kind(&self) -> WarningKind {
        self.kind
    }

    /// The texture that it belongs to.
    pub fn texture(&self) -> Option<Entity> {
        self.texture
    }
}

impl Display for Warning {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(&self.message)
    }
}

impl MapEntities for Warning {
    fn map_entities<M: EntityMapper>(&mut self, mapper: &mut M) {
        self.texture.map_entities(mapper);
    }
}

/// The warnings of one texture, and what it takes to find them.
#[derive(Debug, Default)]
pub(crate) struct Warnings {
    standing: Vec<Warning>,
    is_changed: bool,
    reported: HashSet<(WarningKind, String)>,
    ticks: ticks::Window,
    has_stamped_inside: bool,
}

impl Warnings {
    /// Makes these the ones of their kind that stand.
    pub fn replace(&mut self, kind: WarningKind, found: impl IntoIterator<Item = Warning>) {
        let before = self.standing.len();
        self.standing.retain(|warning| warning.kind != kind);
        self.is_changed |= self.standing.len() != before;
        found.into_iter().for_each(|warning| self.add(warning));
    }

    /// Adds one, unless it stands already.
    pub fn add(&mut self, warning: Warning) {
        if !self.standing.iter().any(|other| (other.kind, &other.subject) == (warning.kind, &warning.subject))
        {
            self.standing.push(warning);
            self.is_changed = true;
        }
    }

    fn has(&self, kind: WarningKind) -> bool {
        self.standing.iter().any(|warning| warning.kind == kind)
    }
}

/// Run them after `prepare`, and before the requests are taken.
pub(crate) fn find_warnings() -> ScheduleConfigs<ScheduleSystem> {
    (
        settings::warn_of_zones,
        settings::warn_of_stamps,
        settings::warn_of_seeds,
        samples::warn_of_undefined_mips,
        ticks::warn_of_dropped_ticks,
        coupling::warn_of_coupled_steps,
        texels::warn_of_readbacks,
    )
        .chain()
}

/// Updates the warnings of each [`Status`], and writes a message for each that is new.
pub(crate) fn report_warnings(
    mut textures: Query<(Entity, &mut Health, &mut Status)>,
    labels: Labels,
    mut messages: MessageWriter<Warning>,
) {
    for (entity, mut health, mut status) in &mut textures {
        if !health.warnings.is_changed {
            continue;
        }
        let Warnings { standing, is_changed, reported, .. } = &mut health.warnings;
        *is_changed = false;
        let place = labels.place(entity);
        let locate = |warning: &Warning| Warning {
            texture: Some(entity),
            message: format!("{place}: {warning}"),
            ..warning.clone()
        };
        let warnings: Vec<Warning> = standing.iter().map(locate).collect();
        let is_new = |warning: &&Warning| reported.insert((warning.kind, warning.subject.clone()));
        messages.write_batch(warnings.iter().filter(is_new).cloned());
        if status.warnings != warnings {
            status.warnings = warnings;
        }
    }
}
