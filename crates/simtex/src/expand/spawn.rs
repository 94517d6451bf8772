//! Puts a scene into a world, and brings an instance up to date with a newer scene.

use std::collections::BTreeMap;

use bevy_ecs::prelude::*;

use super::evaluate::Results;
use super::expansion::Expansion;
use super::state::{Given, State};
use super::timeline::Playhead;
use super::tree::{ROOT, Target};
use super::write::{self, LastWritten, put};
use super::{Scene, SceneInstance, measure};
use crate::host::HostTexture;
use crate::scene::blueprint::Blueprint;
use crate::settings::{Emitters, Initialization, Input, Requests, SimGroup, Time, texture_or_row};

impl Scene {
    /// Spawns the textures under a new root entity, which gets a [`SceneInstance`].
    ///
    /// Each call makes an instance of its own. Each texture gets a [`Name`] and a [`DeclaredAt`](crate::DeclaredAt).
    pub fn spawn(&self, world: &mut World) -> Entity {
        let root = world.spawn_empty().id();
        self.apply(world, root);
        root
    }

    /// Starts the instance under `root` again, with this scene's settings and its timeline from frame 0.
    ///
    /// Its textures keep their entities and GPU textures, and its params what they were
    /// [set](SceneInstance::set) to. See [`Requests::restart`].
    pub fn restart(&self, world: &mut World, root: Entity) {
        if let Some(mut instance) = world.get_mut::<SceneInstance>(root) {
            let State { given, playhead, entities, .. } = &mut instance.expansion.state;
            *playhead = Playhead::default();
            given.params.append(&mut given.overruled);
            for texture in entities.clone() {
                world.get_mut::<Requests>(texture).into_iter().for_each(|mut requests| requests.restart());
            }
        }
        self.apply(world, root);
    }

    /// Spawns the textures under `root`, or reloads the instance that is already there.
    ///
    /// On a reload, a texture whose name stays keeps its entity and contents, in effects too, and only the components
    /// that differ are changed. New textures are spawned and missing ones despawned. The timeline goes on from its
    /// frame, with its earlier `Set…` commands in force. That of a new effect starts from 0.
    ///
    /// Nothing happens if `root` has been despawned.
    pub fn apply(&self, world: &mut World, root: Entity) {
        if world.get_entity(root).is_err() {
            return;
        }
        let entities = self.entities_under(root, world);
        let old = world.get::<SceneInstance>(root);
        let (mut absent, mut results) = (old.and_then(|old| old.absent), Results::default());
        results.outside.extend(old.into_iter().flat_map(|old| old.expansion.results.outside.clone()));
        let state = State::new(self.tree.clone(), entities, self.given_after(old), self.playhead_after(old));
        let mut expansion = Expansion::new(state, results, world.get_resource().cloned());
        // Files are left to the first frame, since the host may yet choose their library.
        measure::settle(world, &mut expansion, |input| input.entity().is_some());
        expansion.forget_changes();

        for &node in self.tree.textures.iter().chain(&self.tree.buffers) {
            let (entity, follows) = (expansion.state.entities[node], self.tree.nodes[node].follows);
            let blueprint = match expansion.blueprint(node) {
                Some(blueprint) => blueprint,
                None if texture_or_row(world, entity).is_some() => {
                    // It runs on as it is, and is written afresh once it has its values.
                    world.entity_mut(entity).remove::<LastWritten>();
                    continue;
                }
                None => {
                    let spawn =
                        || world.spawn((Name::new("an input"), HostTexture::default(), ChildOf(root))).id();
                    let Some(blueprint) = waiting(&expansion.state, node, *absent.get_or_insert_with(spawn))
                    else {
                        continue;
                    };
                    blueprint
                }
            };
            if let Ok(mut entity) = world.get_entity_mut(entity) {
                write::texture(&mut entity, blueprint, follows);
            }
        }
        for node in 0..self.tree.nodes.len() {
            if let (Some(group), Ok(mut entity)) =
                (expansion.group(node), world.get_entity_mut(expansion.state.entities[node]))
            {
                put(&mut entity, group.declared_at);
                put(&mut entity, group.updates);
                put(&mut entity, group.group);
            }
        }
        if let Ok(mut root) = world.get_entity_mut(root) {
            root.insert(SceneInstance { scene: self.clone(), expansion, absent, measured_at: None });
        }
    }

    /// What the host has given the old instance, less the values that fit no param any longer.
    fn given_after(&self, old: Option<&SceneInstance>) -> Given {
        let mut given = old.map(|old| old.expansion.state.given.clone()).unwrap_or_default();
        given.starting.extend(self.values.clone());
        self.drop_misfits(&mut given);
        given
    }

    pub(super) fn drop_misfits(&self, given: &mut Given) {
        for values in [&mut given.starting, &mut given.params, &mut given.overruled] {
            values.retain(|name, value| self.fitted(name, value).is_ok());
        }
    }

    fn playhead_after(&self, old: Option<&SceneInstance>) -> Playhead {
        let Some(old) = old else { return Playhead::new(&self.tree, Time::default(), BTreeMap::new()) };
        let Playhead { now, late_starts, .. } = &old.expansion.state.playhead;
        let start = |name: &str| match old.scene.effect(name) {
            Some(_) => late_starts.get(name).copied(),
            None => (now.frames > 0).then_some(*now),
        };
        let starts =
            self.effects().filter_map(|effect| Some((effect.name().to_owned(), start(effect.name())?)));
        Playhead::new(&self.tree, *now, starts.collect())
    }

    /// An entity for each node. One of the same name and kind is kept, and the instance's others are despawned.
    fn entities_under(&self, root: Entity, world: &mut World) -> Vec<Entity> {
        let is_group = |entity| world.get::<SimGroup>(entity).is_some();
        let old = world.get::<SceneInstance>(root);
        let candidates: Vec<(&str, Entity)> = match old {
            Some(old) => old.all().collect(),
            // A root from a saved Bevy world has its textures, but not the instance that lists them.
            None => (world.get::<Children>(root).into_iter().flatten())
                .filter(|&&child| is_group(child) || texture_or_row(world, child).is_some())
                .filter_map(|&child| Some((world.get::<Name>(child)?.as_str(), child)))
                .collect(),
        };
        let (mut kept, mut gone) = (vec![None; self.tree.nodes.len()], Vec::new());
        for (name, entity) in candidates {
            match self.tree.find(ROOT, name) {
                Some(Target::Node(node)) if self.tree.blueprint(node).is_none() == is_group(entity) => {
                    kept[node] = Some(entity);
                }
                _ => gone.extend(old.map(|_| entity)),
            }
        }
        // A parent looks for a leaving child from the end of its list.
        for entity in gone.into_iter().rev() {
            // The host may have despawned it already.
            _ = world.try_despawn(entity);
        }
        (self.tree.nodes.iter().zip(kept))
            .map(|(node, kept)| match kept {
                Some(entity) if world.get_entity(entity).is_ok() => entity,
                _ => world.spawn((Name::new(node.name.clone()), ChildOf(root))).id(),
            })
            .collect()
    }
}

/// Settings for a texture that lacks a value. It waits for `absent`, and so do those that read it.
///
/// It keeps its material for the host to set params in, but nothing that a formula may stand in.
fn waiting(state: &State, node: usize, absent: Entity) -> Option<Blueprint> {
    let mut blueprint = state.tree.blueprint(node)?.clone();
    blueprint.initialization = Initialization::from_texture(Input::Texture(absent));
    blueprint.zones.list.clear();
    blueprint.emitters = Emitters::default();
    if let Some(material) = &mut blueprint.material {
        material.params.clear();
        let branch = state.tree.nodes[node].branch;
        material.outputs.values_mut().for_each(|output| *output = state.entity(branch, *output));
        material.reads_mut().for_each(|input| *input = Input::Texture(absent));
    }
    Some(blueprint)
}
