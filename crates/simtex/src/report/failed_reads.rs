//! Every read gets an answer, or word that none will come.

use std::collections::HashSet;

use bevy_ecs::entity::{EntityMapper, MapEntities};
use bevy_ecs::event::EntityTrigger;
use bevy_ecs::lifecycle::HookContext;
use bevy_ecs::prelude::*;
use bevy_ecs::world::DeferredWorld;

use crate::execute::Backend;
use crate::report::{Error, Health};
use crate::schedule::{Due, Recipient};
use crate::settings::{ReadbackId, Requests};

/// Says that a [`Requests::read`] will get no [`Readback`](crate::Readback). Like that, it is a message and an event.
#[derive(Message, EntityEvent, Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ReadbackFailed {
    /// The texture that was asked. It may have been despawned.
    #[event_target]
    pub texture: Entity,
    /// What the request returned.
    pub id: ReadbackId,
    /// Why, in words for people.
    pub reason: String,
}

impl ReadbackFailed {
    /// For a host that takes requests itself, and has to drop one.
    pub fn new(texture: Entity, id: ReadbackId, reason: impl ToString) -> Self {
        Self { texture, id, reason: reason.to_string() }
    }
}

impl MapEntities for ReadbackFailed {
    fn map_entities<M: EntityMapper>(&mut self, mapper: &mut M) {
        self.texture.map_entities(mapper);
    }
}

/// Shows a message to the observers, and then writes it.
pub(crate) fn announce<E>(commands: &mut Commands, mut event: E)
where
    E: Message + for<'a> Event<Trigger<'a> = EntityTrigger> + EntityEvent,
{
    commands.queue(move |world: &mut World| {
        world.trigger_ref(&mut event);
        if let Some(mut messages) = world.get_resource_mut::<Messages<E>>() {
            messages.write(event);
        }
    });
}

/// Tells of the reads that were cancelled, refused or left unsubmitted in this frame.
pub(crate) fn report_failed_reads(
    mut textures: Query<(Entity, &mut Requests, &mut Health)>,
    due: Res<Due>,
    backend: Option<Res<Backend>>,
    mut commands: Commands,
) {
    let under_way: HashSet<_> = backend.iter().flat_map(|backend| backend.reads_under_way()).collect();
    for read in &due.reads {
        if let Recipient::Host(id) = read.recipient
            && !under_way.contains(&id)
        {
            let health = textures.get(read.resource).ok().map(|(.., health)| health);
            let cause = health.and_then(|health| health.gpu.as_ref().or(health.dropped.last()));
            let reason = cause.map_or("there is no GPU to read from".to_owned(), Error::to_string);
            announce(&mut commands, ReadbackFailed::new(read.resource, id, reason));
        }
    }
    for (texture, mut requests, mut health) in &mut textures {
        for id in requests.bypass_change_detection().cancelled_reads.drain(..) {
            announce(&mut commands, ReadbackFailed::new(texture, id, "it was cancelled"));
        }
        for (id, error) in std::mem::take(&mut health.failed_reads) {
            announce(&mut commands, ReadbackFailed::new(texture, id, &error));
            if !health.dropped.contains(&error) {
                health.dropped.push(error);
            }
        }
    }
}

/// The hook for [`Requests`] that are despawned, removed or replaced while reads wait in them.
pub(crate) fn abandon_reads(mut world: DeferredWorld, HookContext { entity, .. }: HookContext) {
    let Some(requests) = world.get::<Requests>(entity) else { return };
    let (ids, is_error): (Vec<_>, _) = (requests.pending_reads().collect(), !requests.reads.is_empty());
    let reason = "it was despawned before it could be read; despawn it a frame after a read, once it runs";
    for id in ids {
        announce(&mut world.commands(), ReadbackFailed::new(entity, id, reason));
    }
    if is_error {
        let name = world.get::<Name>(entity).map_or(entity.to_string(), |name| format!("\"{name}\""));
        let error = Error::request(reason).of_texture(entity).within(format_args!("texture {name}"));
        if let Some(mut errors) = world.get_resource_mut::<Messages<Error>>() {
            errors.write(error);
        }
    }
}
