//! A scene in a world: spawning it, and bringing it up to date with a newer one.

use std::sync::Arc;

use bevy_ecs::component::Mutable;
use bevy_ecs::entity::{EntityMapper, MapEntities};
use bevy_ecs::prelude::*;

use super::Scene;
use super::names::{Names, Spawned};
use super::timeline::{Action, Cue};
use crate::report::DeclaredAt;
use crate::settings::{
    Emitters, Initialization, Requests, SimGroup, SimMaterial, SimTexture, Updates, Zones,
};

/// The components of one texture, with placeholders for the entities that it reads.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Blueprint {
    pub(super) declared_at: DeclaredAt,
    pub(super) texture: SimTexture,
    pub(super) initialization: Initialization,
    pub(super) updates: Updates,
    pub(super) material: Option<SimMaterial>,
    pub(super) zones: Zones,
    pub(super) emitters: Emitters,
}

impl Blueprint {
    /// Takes on the lasting effect of a command that has played.
    pub(super) fn replay(&mut self, action: &Action) {
        match (action, &mut self.material) {
            (Action::SetParam(name, value), Some(material)) => material.set_param(name, value.clone()),
            (Action::SetInput(name, input), Some(material)) => material.set_input(name, input.clone()),
            (Action::SetInitParam(name, value), _) => {
                if let Some(material) = &mut self.initialization.material {
                    material.set_param(name, value.clone());
                }
            }
            (Action::SetZones(list), _) => self.zones.list.clone_from(list),
            _ => {}
        }
    }

    /// The settings that a texture has now. They still name real entities.
    pub(super) fn of(world: &World, entity: Entity) -> Option<Self> {
        let entity = world.get_entity(entity).ok()?;
        Some(Self {
            declared_at: declared_at(entity),
            texture: *entity.get()?,
            initialization: entity.get().cloned().unwrap_or_default(),
            updates: entity.get().copied().unwrap_or_default(),
            material: entity.get().cloned(),
            zones: entity.get().cloned().unwrap_or_default(),
            emitters: entity.get().cloned().unwrap_or_default(),
        })
    }

    pub(super) fn map_entities(&mut self, mapper: &mut impl EntityMapper) {
        MapEntities::map_entities(&mut self.initialization, mapper);
        MapEntities::map_entities(&mut self.material, mapper);
    }

    fn write(mut self, entity: &mut EntityWorldMut, spawned: &mut Spawned) {
        self.map_entities(spawned);
        put(entity, self.declared_at);
        put(entity, self.initialization);
        put(entity, self.updates);
        put(entity, self.zones);
        put(entity, self.emitters);
        match self.material {
            Some(material) => put(entity, material),
            None => _ = entity.remove::<SimMaterial>(),
        }
        // Last, so that whoever observes a new texture finds its settings.
        put(entity, self.texture);
    }
}

/// The components of one group, with placeholders for its members.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct GroupBlueprint {
    pub(super) declared_at: DeclaredAt,
    pub(super) group: SimGroup,
    pub(super) updates: Updates,
}

impl GroupBlueprint {
    pub(super) fn of(world: &World, entity: Entity) -> Option<Self> {
        let entity = world.get_entity(entity).ok()?;
        let updates = entity.get().copied().unwrap_or_default();
        Some(Self { declared_at: declared_at(entity), group: entity.get().cloned()?, updates })
    }

    fn write(mut self, entity: &mut EntityWorldMut, spawned: &mut Spawned) {
        self.group.textures.map_entities(spawned);
        put(entity, self.declared_at);
        put(entity, self.updates);
        put(entity, self.group);
    }
}

fn declared_at(entity: EntityRef) -> DeclaredAt {
    entity.get().cloned().unwrap_or_else(|| DeclaredAt("captured scene".to_owned()))
}

/// Inserts or changes a component, and leaves one that is equal unmarked.
fn put<C: Component<Mutability = Mutable> + PartialEq>(entity: &mut EntityWorldMut, component: C) {
    match entity.get_mut::<C>() {
        Some(mut old) => _ = old.set_if_neq(component),
        None => _ = entity.insert(component),
    }
}

/// A spawned [`Scene`]: finds its textures by name, and keeps its place in the timeline.
///
/// The textures are children of the entity that has this, so despawning it despawns them.
#[derive(Component, Debug)]
pub struct SceneInstance {
    names: Arc<Names>,
    pub(super) entities: Vec<Entity>,
    /// As the file has them, before any command.
    pub(super) textures: Vec<Blueprint>,
    output: Entity,
    pub(super) timeline: Arc<Vec<Cue>>,
    /// The frame that comes next, counted from the instance's own start.
    pub(super) frame: u64,
    /// How many cues lie before that frame.
    pub(super) played: usize,
}

impl SceneInstance {
    /// The texture or group of this name.
    pub fn get(&self, name: &str) -> Option<Entity> {
        self.names.any_index(name).map(|index| self.entities[index])
    }

    /// The texture that the scene shows.
    pub fn output(&self) -> Entity {
        self.output
    }

    /// Each texture's name and entity, in the file's order.
    pub fn iter(&self) -> impl DoubleEndedIterator<Item = (&str, Entity)> + ExactSizeIterator {
        self.names.iter().zip(self.entities.iter().copied())
    }

    /// The same for its textures and then its groups.
    pub(crate) fn all(&self) -> impl Iterator<Item = (&str, Entity)> {
        self.names.all().zip(self.entities.iter().copied())
    }

    pub(crate) fn next_frame(&self) -> u64 {
        self.frame
    }

    /// Makes the next frame one that the timeline has commands for. False when none is left.
    pub(crate) fn skip_to_next_entry(&mut self) -> bool {
        let next = self.timeline.get(self.played);
        self.frame = next.map_or(self.frame, |cue| cue.frame);
        next.is_some()
    }

    /// Counts a frame. Returns its cues, and the entities that their indices stand for.
    pub(super) fn advance(&mut self) -> (&[Cue], &[Entity]) {
        let start = self.played;
        self.played += self.timeline[start..].iter().take_while(|cue| cue.frame <= self.frame).count();
        self.frame = self.frame.saturating_add(1);
        (&self.timeline[start..self.played], &self.entities)
    }
}

impl Scene {
    /// Spawns the textures under a new root entity, which gets a [`SceneInstance`].
    ///
    /// Each call makes an instance of its own. Each texture gets a [`Name`] and a [`DeclaredAt`].
    pub fn spawn(&self, world: &mut World) -> Entity {
        let root = world.spawn_empty().id();
        self.apply(world, root);
        root
    }

    /// Starts the instance under `root` again, with this scene's settings and its timeline from frame 0.
    ///
    /// Its textures keep their entities and GPU textures. See [`Requests::restart`].
    pub fn restart(&self, world: &mut World, root: Entity) {
        if let Some(mut instance) = world.get_mut::<SceneInstance>(root) {
            instance.frame = 0;
            for texture in instance.entities.clone() {
                world.get_mut::<Requests>(texture).into_iter().for_each(|mut requests| requests.restart());
            }
        }
        self.apply(world, root);
    }

    /// Spawns the textures under `root`, or reloads the instance that is already there.
    ///
    /// On a reload, a texture whose name stays keeps its entity and contents, and only the components that
    /// differ are changed. New textures are spawned and missing ones despawned. The timeline goes on from
    /// its frame, with its earlier `Set…` commands in force.
    ///
    /// Nothing happens if `root` has been despawned.
    pub fn apply(&self, world: &mut World, root: Entity) {
        let Ok(root_entity) = world.get_entity(root) else { return };
        let frame = root_entity.get::<SceneInstance>().map_or(0, |old| old.frame);
        let entities = self.entities_under(root, world);

        let played = self.timeline.partition_point(|cue| cue.frame < frame);
        let mut blueprints = self.textures.clone();
        for cue in &self.timeline[..played] {
            blueprints.get_mut(cue.texture).into_iter().for_each(|texture| texture.replay(&cue.action));
        }
        for (blueprint, &entity) in blueprints.into_iter().zip(&entities) {
            if let Ok(mut entity) = world.get_entity_mut(entity) {
                blueprint.write(&mut entity, &mut Spawned(&entities));
            }
        }
        for (group, &entity) in self.groups.iter().zip(&entities[self.textures.len()..]) {
            if let Ok(mut entity) = world.get_entity_mut(entity) {
                group.clone().write(&mut entity, &mut Spawned(&entities));
            }
        }

        let (names, timeline, output) = (self.names.clone(), self.timeline.clone(), entities[self.output]);
        if let Ok(mut root) = world.get_entity_mut(root) {
            root.insert(SceneInstance {
                names,
                entities,
                textures: self.textures.clone(),
                output,
                timeline,
                frame,
                played,
            });
        }
    }

    /// An entity for each name. One of the same name and kind is kept, and the instance's others are despawned.
    fn entities_under(&self, root: Entity, world: &mut World) -> Vec<Entity> {
        let is_group = |entity| world.get::<SimGroup>(entity).is_some();
        let old = world.get::<SceneInstance>(root);
        let candidates: Vec<(&str, Entity)> = match old {
            Some(old) => old.all().collect(),
            // A root from a saved Bevy world has its textures, but not the instance that lists them.
            None => (world.get::<Children>(root).into_iter().flatten())
                .filter(|&&child| is_group(child) || world.get::<SimTexture>(child).is_some())
                .filter_map(|&child| Some((world.get::<Name>(child)?.as_str(), child)))
                .collect(),
        };
        let (mut kept, mut gone) = (vec![None; self.names.all().len()], Vec::new());
        for (name, entity) in candidates {
            match self
                .names
                .any_index(name)
                .filter(|&index| (index >= self.textures.len()) == is_group(entity))
            {
                Some(index) => kept[index] = Some(entity),
                None => gone.extend(old.map(|_| entity)),
            }
        }
        // A parent looks for a leaving child from the end of its list.
        for entity in gone.into_iter().rev() {
            // The host may have despawned it already.
            _ = world.try_despawn(entity);
        }
        (self.names.all().zip(kept))
            .map(|(name, kept)| match kept {
                Some(entity) if world.get_entity(entity).is_ok() => entity,
                _ => world.spawn((Name::new(name.to_owned()), ChildOf(root))).id(),
            })
            .collect()
    }
}
