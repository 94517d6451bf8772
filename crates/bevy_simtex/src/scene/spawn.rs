//! Brings each instance's textures in line with its [`SimSceneRoot`].

use std::collections::BTreeMap;

use bevy::ecs::entity_disabling::Disabled;
use bevy::prelude::*;
use simtex::{Requests, SceneInstance};

use super::{SimScene, SimSceneReady, SimSceneRoot};
use crate::reads::Inbox;

type Textures<'w, 's> = Query<'w, 's, &'static mut Requests, Allow<Disabled>>;

pub(crate) fn spawn_scenes(
    mut roots: Query<(Entity, &mut SimSceneRoot, Has<Disabled>)>,
    scenes: Res<Assets<SimScene>>,
    mut events: MessageReader<AssetEvent<SimScene>>,
    mut commands: Commands,
) {
    let events: Vec<_> = events.read().collect();
    for (entity, mut root, is_disabled) in &mut roots {
        if events.iter().any(|event| event.is_modified(&root.scene)) {
            root.state.applied = None;
        }
        let Some(scene) = scenes.get(&root.scene).filter(|_| !is_disabled) else { continue };
        if !root.is_current() || root.state.restarts {
            let scene = scene.clone();
            commands.queue(move |world: &mut World| _ = apply(world, entity, &scene));
        } else if !root.state.new_overrides.is_empty() || root.state.declared.has_news() {
            commands.queue(move |world: &mut World| _ = write_overrides(world, entity));
        }
    }
}

/// Nothing happens once an observer has despawned the root.
fn apply(world: &mut World, entity: Entity, scene: &SimScene) -> Option<()> {
    let is_new = world.get::<SceneInstance>(entity).is_none();
    if std::mem::take(&mut world.get_mut::<SimSceneRoot>(entity)?.state.restarts) {
        scene.restart(world, entity);
    } else {
        scene.apply(world, entity);
    }
    world.get_mut::<SimSceneRoot>(entity)?.state.logged.clear();
    // Only an instance can be given values, and observers should find the settings that follow from them.
    if write_declared(world, entity)? && is_new {
        scene.apply(world, entity);
    }
    let mut root = world.get_mut::<SimSceneRoot>(entity)?;
    root.state.applied = Some(root.scene.id());
    let state = &mut root.state;
    state.overrides.append(&mut state.new_overrides);
    state.new_overrides = std::mem::take(&mut state.overrides);
    for (name, insert) in state.additions.clone() {
        let name = name.as_deref().unwrap_or(scene.output());
        find(world, entity, name).into_iter().for_each(|mut texture| insert(&mut texture));
    }
    write_overrides(world, entity)?;
    world.trigger(SimSceneReady { entity });
    // The observers may have set more.
    write_overrides(world, entity)
}

/// Whether there was anything to write.
fn write_declared(world: &mut World, entity: Entity) -> Option<bool> {
    let mut root = world.get_entity_mut(entity).ok()?;
    let (mut root, instance) = root.get_components_mut::<(&mut SimSceneRoot, &SceneInstance)>().ok()?;
    let state = &mut root.state;
    let of_effects =
        state.new_overrides.extract_if(.., |(name, _), _| instance.scene().effect(name).is_some());
    for ((effect, name), value) in of_effects {
        state.declared.push(value.into_change(format!("{effect}/{name}")));
    }
    let mut declared = std::mem::take(&mut state.declared);
    let has_news = declared.has_news();
    let errors = declared.hand_over(world, entity);
    let mut root = world.get_mut::<SimSceneRoot>(entity)?;
    root.state.declared = declared;
    errors.into_iter().for_each(|error| root.log(format!("refuses a change: {error}")));
    Some(has_news)
}

fn write_overrides(world: &mut World, entity: Entity) -> Option<()> {
    write_declared(world, entity)?;
    let mut new = std::mem::take(&mut world.get_mut::<SimSceneRoot>(entity)?.state.new_overrides);
    for ((texture, name), value) in &new {
        if find(world, entity, texture).is_some_and(|mut texture| !value.write(name, &mut texture)) {
            let mistake = format!("gives \"{texture}\" no material to take `{name}`; add one");
            world.get_mut::<SimSceneRoot>(entity)?.log(mistake);
        }
    }
    world.get_mut::<SimSceneRoot>(entity)?.state.overrides.append(&mut new);
    Some(())
}

fn find<'w>(world: &'w mut World, root: Entity, name: &str) -> Option<EntityWorldMut<'w>> {
    let mut root = world.get_entity_mut(root).ok()?;
    let (mut root, instance) = root.get_components_mut::<(&mut SimSceneRoot, &SceneInstance)>().ok()?;
    let texture = root.find(name, instance)?;
    world.get_entity_mut(texture).ok()
}

pub(crate) fn forward_requests(
    mut roots: Query<(Entity, &mut SimSceneRoot, &SceneInstance)>,
    mut textures: Textures,
    mut inbox: ResMut<Inbox>,
) {
    for (entity, mut root, instance) in &mut roots {
        if !root.state.requests.is_empty() && root.is_current() {
            let asked = std::mem::take(&mut root.state.requests);
            forward(entity, asked, |name| root.find(name, instance), &mut textures, &mut inbox);
        }
    }
}

/// A game that saves and leaves asks for reads in the frame in which it despawns the root.
pub(crate) fn forward_last_requests(
    despawn: On<Despawn, SimSceneRoot>,
    mut roots: Query<(&mut SimSceneRoot, Option<&SceneInstance>), Allow<Disabled>>,
    mut textures: Textures,
    mut inbox: ResMut<Inbox>,
) {
    if let Ok((mut root, instance)) = roots.get_mut(despawn.entity) {
        let asked = std::mem::take(&mut root.state.requests);
        forward(despawn.entity, asked, |name| instance?.get(name), &mut textures, &mut inbox);
    }
}

fn forward(
    root: Entity,
    asked: BTreeMap<String, Requests>,
    mut find: impl FnMut(&str) -> Option<Entity>,
    textures: &mut Textures,
    inbox: &mut Inbox,
) {
    for (name, asked) in asked {
        match find(&name).map(|texture| textures.get_mut(texture)) {
            Some(Ok(mut requests)) => requests.append(asked),
            _ => inbox.refuse(root, asked, &format!("the instance has no texture \"{name}\"")),
        }
    }
}
