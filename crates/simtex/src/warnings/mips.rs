//! `Manual` mips that a pass reads, and that nothing fills.

use bevy_ecs::entity::EntityHashMap;
use bevy_ecs::prelude::*;

use super::Evidence;
use crate::graph::Graph;
use crate::prepare::{Prepared, Program, Source};
use crate::report::{Health, Labels, Warning, WarningKind};
use crate::settings::{Emitters, Mips, Requests, SimTexture, Transfer};

pub(super) fn note_requested_mips(mut textures: Query<(&Requests, &mut Evidence), Changed<Requests>>) {
    for (requests, mut evidence) in &mut textures {
        let of_transfers = requests.transfers.iter().map(|(_, transfer)| match *transfer {
            Transfer::Copy(copy) => bit(copy.to_mip),
            Transfer::Write(region, _) => bit(region.mip),
            Transfer::CopyAll(_) | Transfer::GenerateMips => u32::MAX,
            Transfer::Scroll(_) | Transfer::WriteElements { .. } => 0,
        });
        let of_stamps = requests.stamps.iter().map(|stamp| bit(stamp.mip));
        evidence.requested_mips |= of_transfers.chain(of_stamps).fold(0, |all, bits| all | bits);
    }
}

type Textures<'w, 's> =
    Query<'w, 's, (&'static SimTexture, &'static Prepared, &'static Evidence, &'static Emitters)>;

/// The levels of a texture with `Manual` mips, a bit for each.
#[derive(Clone, Copy)]
struct Levels {
    all: u32,
    filled: u32,
}

/// Any later frame may ask for mips, so this is for when a scene has been run through its whole timeline.
pub(crate) fn warn_of_undrawn_mips(
    textures: Textures,
    mut healths: Query<&mut Health>,
    graph: Res<Graph>,
    labels: Labels,
) {
    let manual = manual_levels(&graph, &textures);
    for node in &graph.resources {
        let resolved =
            textures.get(node.entity).ok().and_then(|(_, prepared, ..)| prepared.resolved.as_ref());
        let programs =
            resolved.into_iter().flat_map(|resolved| resolved.material.iter().chain(resolved.fill.program()));
        let targets = graph.jobs_of(node.entity).first().map_or(&[][..], |job| &job.writes);
        let found = programs.flat_map(|program| undrawn_reads(program, targets, &manual)).map(|(pass, read, mip)| {
            let name = labels.quoted(read);
            let message = format!(
                "the pass `{pass}` may read mip {mip} of {name}, which holds zeros: it has `mips: Manual`, and nothing \
                 draws that level; add a zone with that `mip`, ask for `GenerateMips`, or use `mips: Auto`"
            );
            Warning::new(WarningKind::UndrawnMip, message).about(name)
        });
        if let Ok(mut health) = healths.get_mut(node.entity) {
            health.warnings.replace(WarningKind::UndrawnMip, found);
        }
    }
}

fn manual_levels(graph: &Graph, textures: &Textures<'_, '_>) -> EntityHashMap<Levels> {
    let mut manual = EntityHashMap::default();
    for job in &graph.jobs {
        let Ok((_, prepared, own, emitters)) = textures.get(job.owner) else { continue };
        let of_zones =
            prepared.resolved.iter().flat_map(|resolved| &resolved.update.quads).map(|quad| quad.mip);
        let levels = of_zones.chain(emitters.0.iter().map(|emitter| emitter.zone.mip));
        let drawn = levels.fold(1 | own.requested_mips, |all, mip| all | bit(mip));
        for &target in &job.writes {
            if let Ok((texture @ SimTexture { mips: Mips::Manual, .. }, _, evidence, _)) =
                textures.get(target)
            {
                let all = bit(texture.mip_count()).wrapping_sub(1);
                manual.insert(target, Levels { all, filled: all & (drawn | evidence.requested_mips) });
            }
        }
    }
    manual
}

/// Each pass that may read a level which nothing fills, with the texture and the first such level.
fn undrawn_reads<'a>(
    program: &'a Program,
    targets: &[Entity],
    manual: &EntityHashMap<Levels>,
) -> Vec<(&'a str, Entity, u32)> {
    let mut found = Vec::new();
    for (index, bound) in program.passes.iter().enumerate() {
        for (binding, source) in bound.sources() {
            if let Source::Latest(read) | Source::Previous(read) = *source
                && let Some(&Levels { all, filled }) = manual.get(&read)
            {
                // A level past the last is read as the last.
                let asked = program.mips_read(index, binding);
                let missing = all & !filled & (asked | if asked > all { all.div_ceil(2) } else { 0 });
                found.extend((missing != 0).then(|| (&*bound.key.pass.name, read, missing.trailing_zeros())));
            }
        }
        // A pass that builds a pyramid reads levels that cannot be told apart, so any drawn one will do.
        let others = program.traits[index].previous.iter().filter(|read| read.other_mips);
        for &read in others.filter_map(|read| targets.get(read.target)) {
            let is_bare = manual.get(&read).is_some_and(|levels| levels.filled == 1 && levels.all > 1);
            found.extend(is_bare.then(|| (&*bound.key.pass.name, read, 1)));
        }
    }
    found
}

fn bit(mip: u32) -> u32 {
    1u32.checked_shl(mip).unwrap_or(0)
}
