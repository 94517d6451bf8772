//! Members that blend in every round onto what is cleared only once a frame.

use bevy_ecs::prelude::*;

use crate::graph::Graph;
use crate::prepare::Prepared;
use crate::report::{Health, Labels, Warning, WarningKind};
use crate::settings::{Initialization, Mode, Requests, Updates};

pub(super) fn warn_of_piling_up(
    mut targets: Query<(&Initialization, &mut Health)>,
    paces: Query<(&Updates, &Requests)>,
    programs: Query<&Prepared>,
    graph: Res<Graph>,
    labels: Labels,
) {
    for a_loop in graph.loops.iter().filter(|it| it.is_lockstep || graph.is_changed()) {
        let Ok((pace, requests)) = paces.get(a_loop.owner) else { continue };
        let catches_up = pace.period > 0.0 && pace.max_catch_up > 1;
        let has_rounds = a_loop.is_lockstep && (pace.steps > 1 || catches_up || requests.updates > 1);
        for job in graph.jobs_in(a_loop) {
            for (index, &target) in job.writes.iter().enumerate() {
                let Ok((init, mut health)) = targets.get_mut(target) else { continue };
                let piles_up = has_rounds
                    && init.mode == Mode::Realtime
                    && programs.get(job.owner).is_ok_and(|prepared| only_blends(prepared, index));
                if piles_up != health.warnings.has(WarningKind::PilingUp) {
                    let message = format!(
                        "it blends in every round of the group {}, but `init.mode: Realtime` starts it afresh only once \
                         a frame, so the rounds pile up; use `init: (mode: EachRound)`",
                        labels.quoted(a_loop.owner)
                    );
                    let warning = piles_up.then(|| Warning::new(WarningKind::PilingUp, message));
                    health.warnings.replace(WarningKind::PilingUp, warning);
                }
            }
        }
    }
}

/// An update blends onto this target, and has no pass that replaces its texels.
fn only_blends(prepared: &Prepared, target: usize) -> bool {
    let Some((resolved, program)) = prepared.resolved.as_ref().zip(prepared.material()) else { return false };
    let passes = &program.traits[..resolved.update_passes];
    let mut writers = passes.iter().filter(|pass| pass.outputs.iter().any(|output| output.target == target));
    writers.clone().next().is_some() && writers.all(|pass| pass.blends)
}
