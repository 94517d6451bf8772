//! Which render-world entity stands for which of the main world.
//!
//! Bevy's own pairing will not do: a setting may name an entity that only later becomes a texture.

use std::collections::HashMap;

use bevy::ecs::change_detection::Tick;
use bevy::ecs::component::Mutable;
use bevy::ecs::entity::{EntityHashMap, EntityHashSet, EntityMapper};
use bevy::prelude::*;
use simtex::{ReadbackId, Requests};

/// A mirror is spawned when its original is first a texture or an input, or is named by a setting.
#[derive(Resource, Default)]
pub(super) struct Mirrors {
    by_original: EntityHashMap<Entity>,
    originals: EntityHashMap<Entity>,
    /// Mirrors that were despawned at the latest extraction. An error may still name them.
    despawned: Vec<Entity>,
    /// For each `InputImage` of a simulated texture's own image, that texture. Both are of the main world.
    pub aliases: EntityHashMap<Entity>,
    /// The render-world entity for each image that a `SimInputs` holds.
    pub images: HashMap<AssetId<Image>, Entity>,
    /// The originals whose settings were copied at the latest extraction. Disabled ones are not among them.
    pub enabled: EntityHashSet,
    /// The despawned originals whose mirrors run one more frame, for their last reads.
    pub lingering: EntityHashSet,
    /// The original that was asked for each read that is under way. An answer may outlast the mirror.
    pub askers: HashMap<ReadbackId, Entity>,
    /// The main world's tick at the latest extraction.
    pub extracted: Tick,
}

impl Mirrors {
    pub fn get_or_spawn(&mut self, original: Entity, render: &mut World) -> Entity {
        let known = self.by_original.get(&original).copied();
        known.filter(|&mirror| render.get_entity(mirror).is_ok()).unwrap_or_else(|| {
            let mirror = render.spawn_empty().id();
            self.by_original.insert(original, mirror);
            self.originals.insert(mirror, original);
            mirror
        })
    }

    /// Each original, and its mirror.
    pub fn iter(&self) -> impl Iterator<Item = (Entity, Entity)> {
        self.by_original.iter().map(|(&original, &mirror)| (original, mirror))
    }

    /// Despawns the mirrors of the originals that `keep` refuses.
    pub fn retain(&mut self, render: &mut World, keep: impl Fn(Entity) -> bool) {
        for (_, mirror) in self.by_original.extract_if(|&original, _| !keep(original)) {
            self.despawned.push(mirror);
            _ = render.try_despawn(mirror);
        }
    }

    /// Call it once the messages about the despawned mirrors have been mapped.
    pub fn forget_despawned(&mut self) {
        self.despawned.drain(..).for_each(|mirror| _ = self.originals.remove(&mirror));
    }

    /// Adds an original's requests to its mirror's.
    pub fn ask(&mut self, original: Entity, mut asked: Requests, render: &mut World) {
        self.askers.extend(asked.pending_reads().map(|id| (id, original)));
        Component::map_entities(&mut asked, &mut self.render_mapper(render));
        let mirror = self.get_or_spawn(original, render);
        render.entity_mut(mirror).entry::<Requests>().or_default().get_mut().append(asked);
    }

    /// Maps what a setting reads to the render world.
    pub fn render_mapper<'a>(&'a mut self, render: &'a mut World) -> impl EntityMapper + 'a {
        MapWith(move |original| {
            let original = self.aliases.get(&original).copied().unwrap_or(original);
            self.get_or_spawn(original, render)
        })
    }

    /// Maps the texture of an error or a warning to the main world.
    pub fn main_mapper(&self) -> impl EntityMapper + '_ {
        MapWith(|mirror| self.originals.get(&mirror).copied().unwrap_or(Entity::PLACEHOLDER))
    }
}

struct MapWith<F>(F);

impl<F: FnMut(Entity) -> Entity> EntityMapper for MapWith<F> {
    fn get_mapped(&mut self, source: Entity) -> Entity {
        self.0(source)
    }

    // No component adds to the mapping.
    fn set_mapped(&mut self, _: Entity, _: Entity) {}
}

/// Inserts or changes a component, and leaves one that is equal unmarked.
pub(super) fn put<C: Component<Mutability = Mutable> + PartialEq>(world: &mut World, entity: Entity, new: C) {
    let Ok(mut entity) = world.get_entity_mut(entity) else { return };
    match entity.get_mut::<C>() {
        Some(mut old) => _ = old.set_if_neq(new),
        None => _ = entity.insert(new),
    }
}

/// Adds a default component or removes one, unless the entity is as wanted.
pub(super) fn toggle<C: Component + Default>(world: &mut World, entity: Entity, is_wanted: bool) {
    let Ok(mut entity) = world.get_entity_mut(entity) else { return };
    match (entity.contains::<C>(), is_wanted) {
        (false, true) => _ = entity.insert(C::default()),
        (true, false) => _ = entity.remove::<C>(),
        _ => {}
    }
}
