//! The main world's side of reads: each gets its answer or its failure, as an event and then as a message.

use bevy::prelude::*;
use simtex::{Readback, ReadbackFailed, Requests};

/// What has come back. Observers must not run during extraction, so it waits here for the next frame.
#[derive(Resource, Default)]
pub(crate) struct Inbox {
    pub answers: Vec<Readback>,
    pub failures: Vec<ReadbackFailed>,
}

impl Inbox {
    /// Drops requests that will never run.
    pub fn refuse(&mut self, asked: Entity, requests: Requests, reason: &str) {
        self.failures.extend(requests.pending_reads().map(|id| ReadbackFailed::new(asked, id, reason)));
    }
}

pub(crate) fn deliver(world: &mut World) {
    let Inbox { answers, failures } = std::mem::take(&mut *world.resource_mut());
    for mut answer in answers {
        world.trigger_ref(&mut answer);
        world.write_message(answer);
    }
    for mut failure in failures {
        world.trigger_ref(&mut failure);
        world.write_message(failure);
    }
}

/// The requests of textures that were despawned in this frame with a read among them. They still run.
#[derive(Resource, Default)]
pub(crate) struct LastRequests(pub Vec<(Entity, Requests)>);

pub(crate) fn keep_last_requests(
    despawn: On<Despawn, Requests>,
    mut textures: Query<&mut Requests>,
    mut last: ResMut<LastRequests>,
) {
    if let Ok(mut requests) = textures.get_mut(despawn.entity)
        && requests.pending_reads().next().is_some()
    {
        last.0.push((despawn.entity, std::mem::take(&mut *requests)));
    }
}

/// Without a renderer, as on a game's server, requests would pile up for ever.
pub(crate) fn discard_requests(
    mut textures: Query<(Entity, &mut Requests), Changed<Requests>>,
    mut last: ResMut<LastRequests>,
    mut inbox: ResMut<Inbox>,
) {
    let alive = textures
        .iter_mut()
        .map(|(entity, mut asked)| (entity, std::mem::take(asked.bypass_change_detection())));
    for (entity, requests) in alive.chain(last.0.drain(..)) {
        inbox.refuse(entity, requests, "the app has no renderer");
    }
}
