//! Makes work wait for the work that it reads.

use bevy_ecs::entity::{EntityHashMap, EntityHashSet};
use bevy_ecs::prelude::*;

use super::Progress;
use crate::graph::Links;
use crate::host::HostTexture;
use crate::prepare::Storage;
use crate::report::Health;
use crate::settings::Requests;

type Textures<'a> = (Entity, &'a Links, &'a Requests, Option<&'a Storage>, &'a mut Progress, &'a mut Health);

/// Holds back every texture that reads, or is to be copied from, one that has nothing to show yet.
///
/// A broken texture that has run before holds nobody back: it keeps its contents, and they can be read. Only
/// the textures that update with it pause too, since they would drift.
pub(crate) fn hold_back(mut textures: Query<Textures>, hosted: Query<(Entity, &HostTexture)>) {
    let mut unready: Vec<Entity> =
        hosted.iter().filter(|(_, host)| host.texture().is_none()).map(|(entity, _)| entity).collect();
    for (entity, _, _, storage, mut progress, mut health) in &mut textures {
        storage.into_iter().for_each(|storage| progress.follow(storage.allocation));
        health.held_back = false;
        if if health.is_broken() { progress.is_new() } else { health.loading || health.compiling } {
            unready.push(entity);
        }
    }
    let unit = |entity, links: &Links| links.place.unit().unwrap_or(entity);
    let broken = textures.iter().filter(|(.., health)| health.is_broken());
    let stopped: EntityHashSet = broken.map(|(entity, links, ..)| unit(entity, links)).collect();
    for (entity, links, .., progress, mut health) in textures.iter_mut().filter(|_| !stopped.is_empty()) {
        if !health.is_broken() && stopped.contains(&unit(entity, links)) {
            health.held_back = true;
            unready.extend(progress.is_new().then_some(entity));
        }
    }
    if unready.is_empty() {
        return;
    }

    let mut dependants = EntityHashMap::<Vec<Entity>>::default();
    for (entity, links, requests, ..) in
        textures.iter().filter(|(entity, links, ..)| !stopped.contains(&unit(*entity, links)))
    {
        if let Some(unit) = links.place.unit() {
            dependants.entry(unit).or_default().push(entity);
            dependants.entry(entity).or_default().push(unit);
        }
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
