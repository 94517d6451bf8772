//! What a user interface needs to know of each texture.

use simtex::bevy_ecs::entity::EntityHashMap;
use simtex::bevy_ecs::prelude::*;
use simtex::{Initialization, Input, SceneInstance, SimMaterial, SimTexture, Status, inspect};

/// A texture as of the latest frame. Only its name outlasts a restart.
#[derive(Clone)]
pub struct Texture {
    pub name: String,
    pub entity: Entity,
    pub settings: SimTexture,
    pub is_running: bool,
}

impl Texture {
    /// A scene's textures in the order in which they run, and then any that cannot, such as those in a cycle.
    pub(super) fn all(world: &World, root: Entity) -> Vec<Self> {
        let ranks: EntityHashMap<usize> = inspect::order(world).into_iter().zip(0..).collect();
        let describe = |(name, entity): (&str, Entity)| {
            let is_running = world.get::<Status>(entity).is_some_and(Status::is_running);
            Some(Self { name: name.to_owned(), entity, settings: *world.get(entity)?, is_running })
        };
        let instance = world.get::<SceneInstance>(root).into_iter().flat_map(SceneInstance::iter);
        let mut textures: Vec<Self> = instance.filter_map(describe).collect();
        textures.sort_by_key(|texture| ranks.get(&texture.entity).copied().unwrap_or(usize::MAX));
        textures
    }

    /// All that it reads.
    pub fn inputs<'w>(&self, world: &'w World) -> impl Iterator<Item = &'w Input> + use<'w> {
        let material = world.get::<SimMaterial>(self.entity).into_iter().flat_map(|own| own.inputs.values());
        material.chain(world.get::<Initialization>(self.entity).into_iter().flat_map(Initialization::inputs))
    }
}
