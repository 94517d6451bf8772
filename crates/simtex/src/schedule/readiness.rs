//! Makes work wait for the work that it reads.

use bevy_ecs::entity::{EntityHashMap, EntityHashSet};
use bevy_ecs::prelude::*;

use super::Progress;
use crate::graph::Links;
use crate::prepare::Storage;
use crate::status::Health;
use crate::{HostTexture, Requests};

type Textures<'a> = (Entity, &'a Links, &'a Requests, &'a Storage, &'a mut Progress, &'a mut Health);

/// Holds back every texture that reads, or is to be copied from, one that has nothing to show yet.
///
/// A broken texture that has run before holds nobody back: it keeps its contents, and they can be read.
pub(crate) fn hold_back(mut textures: Query<Textures>, hosted: Query<(Entity, &HostTexture)>) {
    let mut unready: Vec<Entity> =
        hosted.iter().filter(|(_, host)| host.texture().is_none()).map(|(entity, _)| entity).collect();
    for (entity, _, _, storage, mut progress, mut health) in &mut textures {
        progress.follow(storage.allocation);
        health.held_back = false;
        if if health.is_broken() { progress.is_new() } else { health.loading } {
            unready.push(entity);
        }
    }
    if unready.is_empty() {
        return;
    }

    let mut dependants = EntityHashMap::<Vec<Entity>>::default();
    for (entity, links, requests, ..) in textures.iter().filter(|(.., health)| !health.is_broken()) {
        links.reads.iter().for_each(|&(_, read, _)| dependants.entry(read).or_default().push(entity));
        for source in requests.transfers.iter().filter_map(|(_, transfer)| transfer.source()) {
            dependants.entry(source).or_default().push(entity);
        }
    }
    let mut reached: EntityHashSet = unready.iter().copied().collect();
    while let Some(entity) = unready.pop() {
        for dependant in dependants.remove(&entity).unwrap_or_default() {
            if let (true, Ok((.., mut health))) = (reached.insert(dependant), textures.get_mut(dependant)) {
                health.held_back = true;
                unready.push(dependant);
            }
        }
    }
}
