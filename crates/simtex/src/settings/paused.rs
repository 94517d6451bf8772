//! Stopping time for some textures.

use bevy_ecs::prelude::*;
use bevy_ecs::system::SystemParam;
use serde::{Deserialize, Serialize};

/// Stops time for the texture or scene instance that has it, and for all below that entity.
///
/// As with [`Clock::paused`](crate::Clock::paused), nothing in `Realtime` mode runs, and emitters and timelines
/// rest. Requests and `OnLoad` work still run. `crt.time` is the world's, and goes on.
#[derive(Component, Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "reflect", derive(bevy_reflect::Reflect), reflect(Component))]
pub struct SimPaused;

/// Finds the entities that are paused.
#[derive(SystemParam)]
pub struct Pauses<'w, 's> {
    paused: Query<'w, 's, (), With<SimPaused>>,
    parents: Query<'w, 's, &'static ChildOf>,
}

impl Pauses<'_, '_> {
    pub(crate) fn contains(&self, entity: Entity) -> bool {
        !self.paused.is_empty()
            && [entity]
                .into_iter()
                .chain(self.parents.iter_ancestors(entity))
                .any(|e| self.paused.contains(e))
    }
}
