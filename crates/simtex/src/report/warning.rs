//! A likely mistake, and the list of those that stand against a texture.

use std::collections::HashSet;
use std::fmt::Display;

use bevy_ecs::entity::{EntityMapper, MapEntities};
use bevy_ecs::prelude::*;
use simtex_shader::text::printable;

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
    /// An image loses values on its way into a texture, or does not fit its layers.
    Image,
    /// A zone or stamp lies wholly outside its texture.
    ZoneOutside,
    /// A shader's result may differ between adapters.
    Shader,
    /// The host uses a texture in a way that does not work.
    Host,
    /// A model has no UVs, or they may not be the ones that are meant.
    Model,
    /// A declared param has a value outside its range or its choices.
    OutOfRange,
    /// A pass that runs reads a param which nothing sets.
    UnsetParam,
    /// A pass may read a `Manual` mip that nothing fills. Only [`Scene::check`](crate::Scene::check) can tell.
    UndrawnMip,
    /// A member blends in every round of its group, onto what is initialised only once a frame.
    PilingUp,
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
        Self { kind, texture: None, subject: String::new(), message: printable(message) }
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

/// The warnings of one texture.
#[derive(Debug, Default)]
pub(crate) struct Warnings {
    standing: Vec<Warning>,
    is_changed: bool,
    reported: HashSet<(WarningKind, String)>,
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

    /// Some have come or gone since they were last reported.
    pub fn is_changed(&self) -> bool {
        self.is_changed
    }

    pub fn has(&self, kind: WarningKind) -> bool {
        self.standing.iter().any(|warning| warning.kind == kind)
    }

    /// Those that stand, with their place in front, if they have changed since this was last asked. The second list
    /// has the ones among them that were never reported.
    pub(super) fn take_changes(
        &mut self,
        texture: Entity,
        place: impl FnOnce() -> String,
    ) -> Option<(Vec<Warning>, Vec<Warning>)> {
        let place = std::mem::take(&mut self.is_changed).then(place)?;
        let locate = |warning: &Warning| Warning {
            texture: Some(texture),
            message: format!("{place}: {warning}"),
            ..warning.clone()
        };
        let standing: Vec<Warning> = self.standing.iter().map(locate).collect();
        let is_new = |warning: &&Warning| self.reported.insert((warning.kind, warning.subject.clone()));
        let new = standing.iter().filter(is_new).cloned().collect();
        Some((standing, new))
    }
}
