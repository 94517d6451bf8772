//! Textures that feed each other, and each take several steps while the other stands still.

use bevy_ecs::entity::EntityHashMap;
use bevy_ecs::prelude::*;

use super::{Warning, WarningKind};
use crate::Updates;
use crate::graph::{Links, Order, Stage};
use crate::label::Labels;
use crate::status::Health;

pub(super) fn warn_of_coupled_steps(
    mut textures: Query<(Entity, &Updates, &Links, &mut Health)>,
    changed: Query<(), Changed<Updates>>,
    order: Res<Order>,
    labels: Labels,
) {
    if !order.is_changed() && changed.is_empty() {
        return;
    }
    let mut all: Vec<_> = textures.iter_mut().collect();
    all.sort_unstable_by_key(|(entity, ..)| entity.index_u32());
    let index: EntityHashMap<usize> =
        all.iter().zip(0..).map(|((entity, ..), index)| (*entity, index)).collect();
    let reads_of = |links: &Links| {
        let of_updates = links.reads.iter().filter(|(stage, ..)| *stage == Stage::Update);
        of_updates.filter_map(|(_, read, _)| index.get(read).copied()).collect()
    };
    let reads: Vec<Vec<usize>> = all.iter().map(|(_, _, links, _)| reads_of(links)).collect();

    let mut found = vec![None; all.len()];
    for mut component in strongly_connected(&reads) {
        component.retain(|&texture| all[texture].1.steps > 1);
        component.sort_unstable();
        if let [first, second, ..] = component[..] {
            let message = format!(
                "it and {} feed each other, but it takes all its {} `steps` while the other stands still, which \
                 is often unstable; set `steps: 1` on both, or make them one texture",
                labels.quoted(all[second].0),
                all[first].1.steps,
            );
            found[first] = Some(Warning::new(WarningKind::CoupledSteps, message));
        }
    }
    for ((.., health), warning) in all.iter_mut().zip(found) {
        health.warnings.replace(WarningKind::CoupledSteps, warning);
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
