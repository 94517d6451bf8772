//! Decides which further copies of its texels each resource keeps. That depends on the passes which read it.

use bevy_ecs::entity::EntityHashSet;
use bevy_ecs::prelude::*;

use super::storage::{Budget, Storage};
use super::{Allocation, Prepared, Program, Source};
use crate::graph::{Graph, Job, ReadTime, Span};
use crate::report::Health;
use crate::settings::{Emitters, Requests, Updates};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Copies {
    /// By [`Span`]: it is read as that began, when neither of its own slots has those texels any more.
    pub snapshots: [bool; 2],
    /// A pass can read the mips of `previous`, so slot B has them too.
    pub back_mips: bool,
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
        let read_by_stamps = read_by_stamps(graph.jobs_in(a_loop), &jobs);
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
                storage.is_read_by_stamps =
                    is_late && (storage.is_read_by_stamps || read_by_stamps.contains(&entity));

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
                        updates.steps <= 1 && resolved.update.swaps <= 1 && !storage.is_read_by_stamps;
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
                health.storage = budget.grant(&mut storage, Allocation { copies, ..held }).err();
            }
        }
    }
}

fn reads_previous_mips(program: &Program, target: usize) -> bool {
    program.passes.iter().zip(&program.traits).any(|(bound, traits)| {
        traits.previous.iter().any(|read| read.target == target && (read.other_mips || bound.draws_mips))
    })
}

/// The resources whose `Previous` a stamp of these jobs may read in this frame.
fn read_by_stamps(of: &[Job], jobs: &Jobs<'_, '_>) -> EntityHashSet {
    let looks_back = |job: &&Job| job.reads.iter().any(|read| read.before == Some(Span::Round));
    let mut found = EntityHashSet::new();
    for (prepared, _, requests, emitters) in jobs.iter_many(of.iter().filter(looks_back).map(|job| job.owner))
    {
        let Some(program) = prepared.material() else { continue };
        let stamps = requests.stamps.iter().chain(emitters.0.iter().map(|emitter| &emitter.zone));
        let sources =
            stamps.filter_map(|stamp| program.find(stamp)).flat_map(|pass| program.passes[pass].sources());
        found.extend(
            sources.filter_map(
                |(_, source)| if let Source::Previous(read) = *source { Some(read) } else { None },
            ),
        );
    }
    found
}
