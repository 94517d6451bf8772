//! Adds up the plan into each texture's [`Stats`].

use bevy_ecs::prelude::*;

use super::{Plan, Step};
use crate::schedule::Due;
use crate::{Counts, Stats};

pub(crate) fn count_work(mut textures: Query<(&Due, &mut Stats)>, plan: Res<Plan>) {
    for (due, mut stats) in &mut textures {
        stats.frame = Counts { updates: due.updates.into(), ..Counts::default() };
    }
    for steps in plan.steps.chunk_by(|a, b| a.0 == b.0) {
        if let Ok((_, mut stats)) = textures.get_mut(steps[0].0) {
            steps.iter().for_each(|(_, step)| count(&plan, step, &mut stats.frame));
        }
    }
    for (_, mut stats) in &mut textures {
        let counts = stats.frame;
        stats.total += counts;
    }
}

fn count(plan: &Plan, step: &Step, counts: &mut Counts) {
    match step {
        Step::Pass(pass) => {
            counts.render_passes += 1;
            counts.draws += pass.draws.len() as u64;
        }
        Step::Mirror(mirror) if mirror.reason.is_swap() => {
            counts.copied_texels += plan.boxes(mirror).iter().map(|texels| texels.volume()).sum::<u64>();
        }
        Step::Mips { .. } => counts.mip_chains += 1,
        Step::Mirror(_) | Step::Edit(_) | Step::Copy { .. } | Step::Read { .. } | Step::Skip { .. } => {}
    }
}
