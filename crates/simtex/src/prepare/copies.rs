//! Decides which further copies of its texels each resource keeps. That depends on the passes which read it.

use bevy_ecs::entity::EntityHashSet;
use bevy_ecs::prelude::*;

use super::storage::{Budget, Storage};
use super::{Allocation, Prepared, Program, Source};
use crate::geometry::STORE_LOCATION;
use crate::graph::{Graph, Loop, ReadTime, Span};
use crate::report::Health;
use crate::settings::{Emitters, Requests, Updates};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Copies {
    /// By [`Span`]: it is read as that began, when neither of its own slots has those texels any more.
    pub snapshots: [bool; 2],
    /// A pass can read the mips of `previous`, so slot B has them too.
    pub back_mips: bool,
    /// A kernel binds slots A and B as storage textures. A card may not compress those, so no other texture is one.
    pub is_storage: bool,
    /// A kernel stores its texels in a buffer, since the adapter cannot store to the texture.
    pub is_packed: bool,
}

type Jobs<'w, 's> =
    Query<'w, 's, (&'static Prepared, &'static Updates, &'static Requests, &'static Emitters)>;

pub(crate) fn choose_copies(
    graph: Res<Graph>,
    jobs: Jobs,
    mut resources: Query<(&mut Storage, &mut Health)>,
    mut budget: Budget,
) {
    budget.count(resources.iter().map(|(storage, _)| storage));
    let reference = budget.options.reference;
    for a_loop in &graph.loops {
        let met_by_stamps = met_by_stamps(&graph, a_loop, &jobs);
        for job in graph.jobs_in(a_loop) {
            let Ok((prepared, updates, ..)) = jobs.get(job.owner) else { continue };
            for (target, &entity) in job.writes.iter().enumerate() {
                let Some((node, (mut storage, mut health))) =
                    graph.resource(entity).zip(resources.get_mut(entity).ok())
                else {
                    continue;
                };
                let Some(held) = storage.allocation.filter(|_| health.storage.is_none()) else { continue };
                let is_late = node.previous_read(Span::Round) == Some(ReadTime::After);
                storage.meets_stamps = is_late && (storage.meets_stamps || met_by_stamps.contains(&entity));

                // Reference mode takes every snapshot. The planner lets a reader that comes first read the front.
                let is_overtaken =
                    |span| node.previous_read(span).is_some_and(|time| reference || time > ReadTime::Before);
                let mut copies = held.copies;
                copies.snapshots[Span::Frame as usize] = is_overtaken(Span::Frame);
                // While a job is loading or broken, its targets keep the other copies that they have.
                if let Some(resolved) = &prepared.resolved {
                    let has_mips = held.layout.mip_count > 1;
                    // One swap in a round leaves the texels from before it in the back slot.
                    let swaps_once =
                        updates.steps <= 1 && resolved.update.swaps <= 1 && !storage.meets_stamps;
                    let back_serves =
                        is_late && !reference && held.double_buffered && !has_mips && swaps_once;
                    copies.snapshots[Span::Round as usize] = is_overtaken(Span::Round) && !back_serves;
                    copies.back_mips = held.double_buffered
                        && has_mips
                        && resolved
                            .material
                            .as_ref()
                            .is_some_and(|program| reads_previous_mips(program, target));
                }
                // These two stand, so that a texture is not made anew whenever a pass comes or goes.
                let init = jobs.get(entity).ok().and_then(|(own, ..)| own.resolved.as_ref()?.fill.program());
                let programs =
                    [(prepared.material(), target), (init, 0)].into_iter().filter(|_| !held.layout.is_buffer);
                for packs in programs
                    .flat_map(|(program, target)| program.into_iter().flat_map(move |it| stores(it, target)))
                {
                    *(if packs { &mut copies.is_packed } else { &mut copies.is_storage }) = true;
                }
                health.storage = budget.grant(&mut storage, Allocation { copies, ..held }).err();
            }
        }
    }
}

/// For each kernel that writes a target, whether it packs the texels.
fn stores(program: &Program, target: usize) -> impl Iterator<Item = bool> {
    program.traits.iter().filter_map(move |traits| {
        let (kernel, output) =
            (traits.kernel?, traits.outputs.iter().find(|output| output.target == target)?);
        Some(kernel.packs && output.location == STORE_LOCATION)
    })
}

fn reads_previous_mips(program: &Program, target: usize) -> bool {
    program.passes.iter().zip(&program.traits).any(|(bound, traits)| {
        traits.previous.iter().any(|read| read.target == target && (read.other_mips || bound.draws_mips))
    })
}

/// The resources that stamps may swap before a round has read their `Previous`: those that a stamp of this frame reads
/// so, and those whose stamps share a round with an update.
fn met_by_stamps(graph: &Graph, of: &Loop, jobs: &Jobs<'_, '_>) -> EntityHashSet {
    let mut found = EntityHashSet::new();
    for job in graph.jobs_in(of).iter().filter(|_| of.is_lockstep) {
        let Ok((prepared, _, requests, emitters)) = jobs.get(job.owner) else { continue };
        let Some(program) = prepared.material() else { continue };
        let stamps = requests.stamps.iter().chain(emitters.0.iter().map(|emitter| &emitter.zone));
        if stamps.clone().next().is_some() && graph.starts_afresh(job) {
            found.extend(&job.writes);
        }
        for (_, source) in
            stamps.filter_map(|stamp| program.find(stamp)).flat_map(|pass| program.passes[pass].sources())
        {
            if let Source::Previous(read) = *source {
                found.insert(read);
            }
        }
    }
    found
}
