//! Adds up the plan into each texture's [`Stats`].

use bevy_ecs::entity::EntityHashSet;
use bevy_ecs::prelude::*;

use super::{Area, CopyMethod, Plan, Planned, Step};
use crate::device::Layout;
use crate::graph::Graph;
use crate::prepare::Storage;
use crate::report::{Counts, Stats};
use crate::schedule::Due;

pub(crate) fn count_work(
    mut textures: Query<(Option<(&Planned, &Storage)>, &mut Stats)>,
    graph: Res<Graph>,
    due: Res<Due>,
    plan: Res<Plan>,
) {
    for (texture, mut stats) in &mut textures {
        (stats.frame, stats.memory) = (Counts::default(), texture.map_or(0, |(planned, _)| planned.bytes()));
    }
    let of_loops = graph.loops.iter().zip(&due.loops).map(|(it, due)| (it.owner, due.updates));
    for (owner, updates) in
        of_loops.chain(graph.jobs.iter().zip(&due.jobs).map(|(it, due)| (it.owner, due.updates)))
    {
        if let Ok((_, mut stats)) = textures.get_mut(owner) {
            stats.frame.updates = updates.into();
        }
    }
    for steps in plan.steps.chunk_by(|a, b| a.0 == b.0) {
        if let Ok((Some((_, Storage { allocation: Some(held), .. })), mut stats)) =
            textures.get_mut(steps[0].0)
        {
            steps.iter().for_each(|(_, step)| count(&plan, step, &held.layout, &mut stats.frame));
        }
    }
    let has_tiles: EntityHashSet = plan.tiles.uses.iter().map(|uses| uses.texture).collect();
    for (.., mut stats) in &mut textures {
        let counts = stats.frame;
        stats.total += counts;
    }
    // The GPU's counts join the total when they arrive. Until then the latest ones stand in for this frame's.
    for entity in has_tiles {
        if let Ok((Some((planned, _)), mut stats)) = textures.get_mut(entity) {
            stats.frame += planned.tile_work;
        }
    }
}

fn count(plan: &Plan, step: &Step, layout: &Layout, counts: &mut Counts) {
    match step {
        Step::Pass(pass) => {
            counts.render_passes += 1;
            counts.draws += pass.draws.len() as u64;
            counts.shaded_texels += pass.texels;
        }
        Step::Dispatch(_) => counts.dispatches += 1,
        Step::Mirror(mirror) => {
            let texels: u64 = plan.boxes(mirror).iter().map(|texels| texels.volume()).sum();
            counts.copied_texels += if mirror.reason.is_swap() { texels } else { 0 };
            counts.shaded_texels += if mirror.method == CopyMethod::Transfer { 0 } else { texels };
        }
        Step::Mips { area, .. } => {
            counts.mip_chains += 1;
            counts.shaded_texels +=
                (1..layout.mip_count).map(|mip| mip_texels(plan, area, layout, mip)).sum::<u64>();
        }
        Step::Edit(_)
        | Step::Count { .. }
        | Step::ImageMips(_)
        | Step::Tiles(_)
        | Step::Copy { .. }
        | Step::Read { .. }
        | Step::Skip { .. } => {}
    }
}

fn mip_texels(plan: &Plan, area: &Area, layout: &Layout, mip: u32) -> u64 {
    let extent = layout.size.mip_extent(mip).as_u64vec3();
    let span = |low: u32, high: u32| u64::from(high.div_ceil(1 << mip) - (low >> mip));
    match area {
        Area::All => extent.element_product(),
        Area::Rects(rects) => (plan.rects[rects.start as usize..rects.end as usize].iter())
            .map(|&[left, top, right, bottom]| span(left, right) * span(top, bottom) * extent.z)
            .sum(),
        Area::Tiles(_) => 0,
    }
}
