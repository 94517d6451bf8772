//! Textures that feed each other, and each take several steps while the other stands still.

use bevy_ecs::entity::EntityHashMap;
use bevy_ecs::prelude::*;

use crate::graph::{Links, Order, Stage};
use crate::report::{Health, Labels, Warning, WarningKind};
use crate::settings::Updates;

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
        // An output holds whatever its writer reads.
        let reads = of_updates.map(|(_, read, _)| read).chain(&links.place.writer);
        reads.filter_map(|read| index.get(read).copied()).collect()
    };
    let reads: Vec<Vec<usize>> = all.iter().map(|(_, _, links, _)| reads_of(links)).collect();

    let group = |texture: usize| index.get(&all[texture].2.place.group?).copied();
    let unit = |texture: usize| group(texture).unwrap_or(texture);
    let steps =
        |texture: usize| all[texture].1.steps.saturating_mul(group(texture).map_or(1, |at| all[at].1.steps));

    let mut found = vec![None; all.len()];
    for mut component in strongly_connected(&reads) {
        component.retain(|&texture| steps(texture) > 1);
        component.sort_unstable();
        if let Some(&first) = component.first()
            && let Some(&second) = component.iter().find(|&&other| unit(other) != unit(first))
        {
            let message = format!(
                "it and {} feed each other, but it takes all its {} `steps` while the other stands still, which \
                 is often unstable; put both in one group, and give the `steps` to that",
                labels.quoted(all[second].0),
                steps(first),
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
