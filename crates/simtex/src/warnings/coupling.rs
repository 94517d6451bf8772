//! Textures that feed each other, and each take several steps while the other stands still.

use bevy_ecs::entity::EntityHashMap;
use bevy_ecs::prelude::*;

use crate::graph::Graph;
use crate::report::{Health, Labels, Warning, WarningKind};
use crate::settings::Updates;

pub(super) fn warn_of_coupled_steps(
    mut textures: Query<(Entity, &Updates, &mut Health)>,
    changed: Query<(), Changed<Updates>>,
    graph: Res<Graph>,
    labels: Labels,
) {
    if !graph.is_changed() && changed.is_empty() {
        return;
    }
    let jobs = || graph.jobs.iter().zip(0..);
    let writers: EntityHashMap<usize> =
        jobs().flat_map(|(job, index)| job.writes.iter().map(move |&it| (it, index))).collect();
    let reads: Vec<Vec<usize>> = jobs()
        .map(|(job, _)| job.reads.iter().filter_map(|read| writers.get(&read.resource).copied()).collect())
        .collect();

    let owner = |job: usize| graph.jobs[job].owner;
    let loop_of = |job: usize| graph.resource(owner(job)).map(|node| &graph.loops[node.updated_in]);
    let steps_of = |entity| textures.get(entity).map_or(1, |(_, updates, _)| updates.steps);
    let rounds = |job: usize| loop_of(job).filter(|it| it.is_lockstep).map_or(1, |it| steps_of(it.owner));
    let steps = |job: usize| steps_of(owner(job)).saturating_mul(rounds(job));

    let mut found = EntityHashMap::default();
    for mut component in strongly_connected(&reads) {
        component.retain(|&job| steps(job) > 1);
        component.sort_unstable_by_key(|&job| owner(job).index_u32());
        if let Some(&first) = component.first()
            && let Some(&second) =
                component.iter().find(|job| loop_of(first).is_some_and(|it| !it.jobs.contains(job)))
        {
            let message = format!(
                "it and {} feed each other, but it takes all its {} `steps` while the other stands still, which \
                 is often unstable; put both in one group, and give the `steps` to that",
                labels.quoted(owner(second)),
                steps(first),
            );
            found.insert(owner(first), Warning::new(WarningKind::CoupledSteps, message));
        }
    }
    for (entity, _, mut health) in &mut textures {
        health.warnings.replace(WarningKind::CoupledSteps, found.remove(&entity));
    }
}

/// The sets of nodes that all reach each other, by Kosaraju's algorithm. It does not recurse, as chains are long.
fn strongly_connected(edges: &[Vec<usize>]) -> Vec<Vec<usize>> {
    let mut reversed = vec![Vec::new(); edges.len()];
    for (from, targets) in edges.iter().enumerate() {
        targets.iter().for_each(|&to| reversed[to].push(from));
    }
    let mut seen = vec![false; edges.len()];
    let finished: Vec<usize> =
        (0..edges.len()).flat_map(|start| postorder(edges, start, &mut seen)).collect();
    seen.fill(false);
    let components = finished.into_iter().rev().map(|start| postorder(&reversed, start, &mut seen));
    components.filter(|component| !component.is_empty()).collect()
}

/// The nodes that `start` reaches and that have not been seen, each after those that it leads to.
fn postorder(edges: &[Vec<usize>], start: usize, seen: &mut [bool]) -> Vec<usize> {
    let mut visit =
        |node: usize| (!std::mem::replace(&mut seen[node], true)).then(|| (node, edges[node].iter()));
    let (mut path, mut finished) = (Vec::from_iter(visit(start)), Vec::new());
    while let Some((node, targets)) = path.last_mut() {
        match targets.next() {
            Some(&next) => path.extend(visit(next)),
            None => {
                finished.push(*node);
                path.pop();
            }
        }
    }
    finished
}
