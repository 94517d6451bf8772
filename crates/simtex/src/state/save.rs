//! Asks the parts of an entity for their states, and gathers the replies.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use bevy_ecs::entity_disabling::Disabled;
use bevy_ecs::prelude::*;
use simtex_image::Texels;

use super::format::check_size;
use super::parts::{parts_of, shape_of};
use super::{Contents, Part, SavedState, Time};
use crate::expand::{SavedScene, SceneInstance};
use crate::report::{Error, ErrorKind};
use crate::settings::Requests;

/// Saves a texture, a group or a scene instance as the next frame leaves it, without stalling:
/// `commands.entity(entity).queue(SaveState)`.
///
/// Some frames later a [`Saved`] answers it.
#[derive(Clone, Copy, Debug, Default)]
pub struct SaveState;

/// The answer to a [`SaveState`], as a message and as an event on its entity. It comes even if that has since been
/// despawned.
#[derive(Message, EntityEvent, Clone, Debug)]
#[non_exhaustive]
pub struct Saved {
    /// What was to be saved.
    pub entity: Entity,
    /// An error if one of its textures did not run in that frame.
    pub state: Result<SavedState, Error>,
}

#[derive(Resource, Default)]
struct Saves {
    asked: Vec<Entity>,
    pending: Vec<(Entity, Result<PendingSave, Error>)>,
}

impl EntityCommand for SaveState {
    type Out = ();

    fn apply(self, entity: EntityWorldMut) {
        let id = entity.id();
        entity.into_world_mut().get_resource_or_init::<Saves>().asked.push(id);
    }
}

/// Turns each [`SaveState`] into requests, and answers those that are done. It is among the
/// [`systems`](crate::systems), after [`play_timelines`](crate::play_timelines).
pub fn save_states(world: &mut World) {
    let Some(mut saves) = world.get_resource_mut::<Saves>() else { return };
    let Saves { asked, mut pending } = std::mem::take(&mut *saves);
    pending.extend(asked.into_iter().map(|entity| (entity, PendingSave::begin(world, entity))));
    pending.retain(|&(entity, ref save)| {
        let Some(state) = save.as_ref().map_or_else(|error| Some(Err(error.clone())), PendingSave::poll)
        else {
            return true;
        };
        let saved = Saved { entity, state };
        world.write_message(saved.clone());
        world.trigger(saved);
        false
    });
    world.get_resource_or_init::<Saves>().pending = pending;
}

/// Where one part's state goes. Dropping it unanswered fails the save, so a save never waits for ever.
#[derive(Clone, Debug, Default)]
pub(crate) struct Reply(Arc<Mutex<Answer>>);

#[derive(Debug, Default)]
struct Answer {
    /// All but the texels, or the first error.
    outline: Option<Result<(Time, Part), Error>>,
    levels: Vec<Arc<Texels>>,
}

impl Reply {
    pub fn send(&self, outline: Result<(Time, Part), Error>) {
        let held = &mut self.answer().outline;
        *held = held.take().filter(Result::is_err).or(Some(outline));
    }

    pub fn send_level(&self, texels: Result<Texels, Error>) {
        match texels {
            Ok(texels) => self.answer().levels.push(Arc::new(texels)),
            Err(error) => self.send(Err(error)),
        }
    }

    /// `None` while something is missing.
    fn get(&self) -> Option<Result<(Time, Part), Error>> {
        let answer = self.answer();
        match answer.outline.clone()? {
            Ok((_, part)) if answer.levels.len() < part.shape.map_or(0, |shape| shape.mips as usize) => None,
            outline => {
                Some(outline.map(|(time, part)| (time, Part { levels: answer.levels.clone(), ..part })))
            }
        }
    }

    fn is_settled(&self) -> bool {
        Arc::strong_count(&self.0) == 1 || self.get().is_some()
    }

    fn answer(&self) -> MutexGuard<'_, Answer> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// A save whose parts have been asked.
pub(crate) struct PendingSave {
    timeline: Option<u64>,
    scene: Option<SavedScene>,
    parts: Vec<(String, Entity, Reply)>,
}

impl PendingSave {
    pub fn begin(world: &mut World, entity: Entity) -> Result<Self, Error> {
        let parts = parts_of(world, entity).ok_or_else(|| {
            refusal(format_args!("{entity} is no texture or group, nor a scene that has loaded"))
        })?;
        check_size(parts.iter().filter_map(|&(_, part)| shape_of(world, part))).map_err(refusal)?;
        let timeline = world.get::<SceneInstance>(entity).map(SceneInstance::next_frame);
        let scene = world.get(entity).and_then(SavedScene::of);
        let ask = |(name, part)| {
            let reply = Reply::default();
            // Nothing would take the request from a disabled one.
            let is_enabled = world.get::<Disabled>(part).is_none();
            if let Some(mut requests) = world.get_mut::<Requests>(part).filter(|_| is_enabled) {
                requests.saves.push(reply.clone());
            }
            (name, part, reply)
        };
        Ok(Self { timeline, scene, parts: parts.into_iter().map(ask).collect() })
    }

    fn poll(&self) -> Option<Result<SavedState, Error>> {
        self.parts.iter().all(|(.., reply)| reply.is_settled()).then(|| self.gather())
    }

    /// A part that has not replied by now never will.
    pub fn gather(&self) -> Result<SavedState, Error> {
        let (mut clock, mut parts) = (None, Vec::new());
        for (name, entity, reply) in &self.parts {
            let unanswered =
                || Err(Error::request("it was despawned or disabled, or its requests were cancelled"));
            let blame = |cause: &dyn std::fmt::Display| match name.as_str() {
                "" => refusal(cause).of_texture(*entity),
                name => refusal(format_args!("\"{name}\": {cause}")).of_texture(*entity),
            };
            let (time, part) = reply.get().unwrap_or_else(unanswered).map_err(|error| blame(&error))?;
            if *clock.get_or_insert(time) != time {
                return Err(blame(&"it ran in another frame than the others; save again"));
            }
            parts.push((name.clone(), part));
        }
        let contents = Contents {
            clock: clock.unwrap_or_default(),
            timeline: self.timeline,
            scene: self.scene.clone(),
            parts,
        };
        Ok(SavedState(Arc::new(contents)))
    }
}

fn refusal(cause: impl std::fmt::Display) -> Error {
    Error::new(ErrorKind::State, cause).within("cannot save")
}
