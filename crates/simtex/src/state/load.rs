//! Checks that a state fits an entity, and hands each of its parts its own.

use bevy_ecs::prelude::*;
use bevy_platform::collections::HashMap;

use super::parts::{parts_of, shape_of};
use super::{Part, SavedState, Shape, Time};
use crate::expand::{SceneInstance, Seek};
use crate::report::{Error, ErrorKind};
use crate::settings::{Clock, Requests};

/// Puts a texture, a group or a scene instance back as it was saved, before the next frame's work:
/// `commands.entity(entity).queue(LoadState::new(state))`. For a scene that has yet to spawn, or to measure
/// its inputs, it waits.
///
/// The textures must have the names, sizes, formats and mips of those that were saved. If not, an [`Error`]
/// message says so, and nothing changes.
#[derive(Clone, Debug)]
pub struct LoadState {
    state: SavedState,
    sets_clock: bool,
}

impl LoadState {
    /// Loads this state, and sets the world's [`Clock`] to its time.
    pub fn new(state: SavedState) -> Self {
        Self { state, sets_clock: true }
    }

    /// Leaves the [`Clock`] alone, for a texture that joins others which are running.
    pub fn keep_clock(self) -> Self {
        Self { sets_clock: false, ..self }
    }
}

impl EntityCommand for LoadState {
    type Out = ();

    fn apply(self, mut entity: EntityWorldMut) {
        entity.insert(Waiting(self));
    }
}

#[derive(Component)]
struct Waiting(LoadState);

/// What one texture or group is asked to load.
#[derive(Clone, Debug)]
pub(crate) struct PartLoad {
    pub part: Part,
    pub clock: Option<Time>,
}

/// Turns each [`LoadState`] into requests. It is among the [`systems`](crate::systems), before
/// [`play_timelines`](crate::play_timelines).
pub fn load_states(world: &mut World) {
    let Some(mut waiting) = world.try_query_filtered::<Entity, With<Waiting>>() else { return };
    let is_measuring = |entity| world.get(entity).is_some_and(SceneInstance::is_measuring);
    let ready: Vec<_> = waiting
        .iter(world)
        .filter(|&entity| parts_of(world, entity).is_some() && !is_measuring(entity))
        .collect();
    for entity in ready {
        let load = world.get_entity_mut(entity).ok().and_then(|mut entity| entity.take::<Waiting>());
        if let Some(Err(error)) = load.map(|Waiting(load)| load_now(world, entity, &load)) {
            world.write_message(error);
        }
    }
}

pub(crate) fn load_now(world: &mut World, entity: Entity, load: &LoadState) -> Result<(), Error> {
    let contents = &*load.state.0;
    let seek = contents.timeline.and_then(|frames| {
        Seek::begin(world, entity, Time { frames, ..contents.clock }, contents.scene.as_ref())
    });
    let matched = match_parts(world, entity, &load.state, seek.as_ref())
        .map_err(|cause| Error::new(ErrorKind::State, cause).within("the state does not fit"))?;
    if let Some(seek) = seek {
        seek.finish(world);
    }
    let clock = load.sets_clock.then_some(contents.clock);
    if let (Some(time), Some(mut clock)) = (clock, world.get_resource_mut::<Clock>()) {
        clock.set(time);
    }
    for (entity, part) in matched {
        if let Some(mut requests) = world.get_mut::<Requests>(entity) {
            requests.load = Some(Box::new(PartLoad { part: part.clone(), clock }));
        }
    }
    Ok(())
}

/// Each part of the entity, with the saved one of its name. Sizes may follow the params that `seek` brings.
fn match_parts<'a>(
    world: &World,
    entity: Entity,
    state: &'a SavedState,
    seek: Option<&Seek>,
) -> Result<Vec<(Entity, &'a Part)>, String> {
    let parts =
        parts_of(world, entity).ok_or_else(|| format!("{entity} is no texture, group or scene instance"))?;
    match (state.0.timeline, world.get::<SceneInstance>(entity)) {
        (Some(_), None) => return Err("it is a whole scene's; load it into the instance".to_owned()),
        (None, Some(_)) => return Err("it is one texture's or group's; load it into that".to_owned()),
        _ => {}
    }
    let fix = "load it into what it was saved from";
    let mut saved: HashMap<&str, &Part> =
        state.0.parts.iter().map(|(name, part)| (name.as_str(), part)).collect();
    let mut matched = Vec::new();
    for (name, entity) in parts {
        let part = saved.remove(name.as_str()).ok_or_else(|| format!("it has no \"{name}\"; {fix}"))?;
        let shape = seek
            .and_then(|seek| seek.texture(&name))
            .map(|it| Shape::new(&it.texture, it.is_buffer))
            .or_else(|| shape_of(world, entity));
        if !shape.zip(part.shape).map_or(shape == part.shape, |(now, then)| now.is_like(&then)) {
            let [then, now] = [part.shape, shape]
                .map(|shape| shape.as_ref().map_or("no texture".to_owned(), Shape::to_string));
            let subject = if name.is_empty() { "this".to_owned() } else { format!("\"{name}\"") };
            return Err(format!("{subject} was saved as {then}, and is now {now}; {fix}"));
        }
        matched.push((entity, part));
    }
    match saved.keys().min() {
        Some(name) => Err(format!("it has {name:?}, which is not here; {fix}")),
        None => Ok(matched),
    }
}
