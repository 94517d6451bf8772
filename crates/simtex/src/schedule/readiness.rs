//! Makes loops wait for the work that they read.

use bevy_ecs::entity::EntityHashMap;
use bevy_ecs::prelude::*;

use super::Progress;
use crate::graph::{Graph, Loop};
use crate::host::HostTexture;
use crate::prepare::Storage;
use crate::report::Health;
use crate::settings::Requests;

/// Holds back every loop that reads, or is to be copied from, a resource that has nothing to show yet.
///
/// A broken texture that has run before holds back only its own loop, whose jobs would drift apart. It keeps its
/// contents, and others can read them.
pub(crate) fn hold_back(
    graph: Res<Graph>,
    mut entities: Query<(&mut Progress, &mut Health, Option<&Storage>)>,
    requests: Query<&Requests>,
    hosted: Query<(Entity, &HostTexture)>,
) {
    let mut unready: Vec<Entity> =
        hosted.iter().filter(|(_, host)| host.texture().is_none()).map(|(entity, _)| entity).collect();
    let mut all_can_run = unready.is_empty();
    for (mut progress, mut health, storage) in &mut entities {
        progress.follow(storage.and_then(|storage| storage.allocation));
        health.held_back = false;
        all_can_run &= health.is_running();
    }
    if all_can_run {
        return;
    }

    let mut is_held = vec![false; graph.loops.len()];
    let mut readers = EntityHashMap::<Vec<usize>>::default();
    for (index, a_loop) in graph.loops.iter().enumerate() {
        let all =
            || graph.entities_in(a_loop).filter_map(|entity| Some((entity, entities.get(entity).ok()?)));
        let is_broken = all().any(|(_, (_, health, _))| health.is_broken());
        is_held[index] = all().any(|(_, (_, health, _))| !health.is_running());
        for (entity, (progress, health, _)) in all().filter(|_| is_held[index]) {
            let is_loading = !health.is_broken() && !health.is_running();
            unready.extend((!is_broken || !progress.has_run || is_loading).then_some(entity));
        }
        sources(&graph, a_loop, &requests).for_each(|source| readers.entry(source).or_default().push(index));
    }
    while let Some(entity) = unready.pop() {
        for index in readers.remove(&entity).unwrap_or_default() {
            if !std::mem::replace(&mut is_held[index], true) {
                unready.extend(graph.targets_in(&graph.loops[index]));
            }
        }
    }
    let held = graph.loops.iter().zip(is_held).filter(|&(_, is_held)| is_held);
    for entity in held.flat_map(|(a_loop, _)| graph.entities_in(a_loop)) {
        if let Ok((_, mut health, _)) = entities.get_mut(entity) {
            health.held_back = true;
        }
    }
}

/// All that a loop's jobs read, and that its resources initialise or are copied from.
fn sources(graph: &Graph, of: &Loop, requests: &Query<&Requests>) -> impl Iterator<Item = Entity> {
    let inits = graph.targets_in(of).filter_map(|target| Some(&graph.resource(target)?.init));
    let reads = graph.jobs_in(of).iter().chain(inits).flat_map(|job| &job.reads).map(|read| read.resource);
    let transfers = requests.iter_many(graph.entities_in(of)).flat_map(|requests| &requests.transfers);
    reads.chain(transfers.filter_map(|(_, transfer)| transfer.source()))
}
