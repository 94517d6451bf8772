//! What resolved settings were made from, and so whether they still hold.

use bevy_ecs::change_detection::Tick;
use bevy_ecs::prelude::*;
use bevy_ecs::query::QueryData;

use super::Lookup;
use super::resolver::Surroundings;
use crate::device::Layout;
use crate::settings::{Emitters, Initialization, Memory, SimMaterial, SimModel, Zones};

/// All that resolving reads of the texture itself.
#[derive(QueryData)]
pub(crate) struct Settings {
    pub entity: Entity,
    pub memory: Memory,
    pub init: Ref<'static, Initialization>,
    pub material: Option<Ref<'static, SimMaterial>>,
    pub model: Option<&'static SimModel>,
    pub zones: Ref<'static, Zones>,
    pub emitters: Ref<'static, Emitters>,
}

/// One state of a texture's settings and of the library, apart from what is in the material.
#[derive(Default, PartialEq)]
pub(super) struct Edition {
    changed_at: [Tick; 4],
    has_material: bool,
    model: Option<SimModel>,
    layout: Option<Layout>,
    library: u64,
}

impl Edition {
    pub fn new(settings: &SettingsItem<'_, '_>, layout: Option<Layout>, world: &Surroundings<'_>) -> Self {
        // With no `..` here, a new setting does not compile until it counts.
        let SettingsItem { entity: _, memory, init, material, model, zones, emitters } = settings;
        Self {
            changed_at: [
                memory.last_changed(),
                init.last_changed(),
                zones.last_changed(),
                emitters.last_changed(),
            ],
            has_material: material.is_some(),
            model: model.cloned(),
            layout,
            library: world.library.revision(),
        }
    }
}

#[derive(Default)]
pub(super) struct Basis {
    pub edition: Edition,
    /// Each other entity that the resolver asked about, with the answer.
    pub lookups: Vec<(Entity, Lookup)>,
    /// Without its params, which can change without resolving again.
    pub material: Option<SimMaterial>,
}

impl Basis {
    pub fn holds(&self, edition: &Edition, world: &Surroundings<'_>) -> bool {
        self.edition == *edition
            && self.lookups.iter().all(|(entity, seen)| world.sources.lookup(*entity) == *seen)
    }
}
