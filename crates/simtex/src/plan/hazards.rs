//! Finds which quads have to wait for which.

use glam::UVec3;
use simtex_shader::Reach;

use super::max_level_grid::MaxLevelGrid;
use super::reads::add_reads;
use crate::geometry::{PassTraits, TexelBox, ZoneQuad};

/// The earliest batch that each quad can be in, counted from 1.
///
/// A pass's targets count as one texture here, and a quad that has to do with mips as touching all of it.
pub(super) fn levels(quads: &[ZoneQuad], passes: &[PassTraits], extent: UVec3) -> Vec<u32> {
    let has_one_swap = quads.first().map(|quad| quad.swaps) == quads.last().map(|quad| quad.swaps);
    if has_one_swap || quads.iter().all(|quad| passes[quad.pass].previous.is_empty()) {
        return vec![1; quads.len()];
    }
    let written_by = |quad: &ZoneQuad| if quad.mip > 0 { TexelBox::whole(extent) } else { quad.bounds };
    let reads_of = |group: &[ZoneQuad], reads: &mut Vec<TexelBox>| {
        reads.clear();
        for quad in group {
            for read in &passes[quad.pass].previous {
                let reach = if read.other_mips || quad.mip > 0 { Reach::Anywhere } else { read.reach };
                add_reads(quad.bounds, reach, extent, reads);
            }
        }
    };
    let mut reads = Vec::new();
    reads_of(quads, &mut reads);
    // Both are asked about reads and writes, so both need cells that suit the larger of the two.
    let grid = || MaxLevelGrid::new(extent, quads.iter().map(written_by).chain(reads.iter().copied()));
    let (mut written, mut read) = (grid(), grid());

    let mut levels = Vec::with_capacity(quads.len());
    for group in quads.chunk_by(|a, b| a.swaps == b.swaps) {
        reads_of(group, &mut reads);
        // It comes after whatever wrote what it reads, and not before whatever touched what it writes.
        let after = reads.iter().map(|&part| written.highest(part) + 1);
        let not_before =
            group.iter().map(written_by).map(|part| written.highest(part).max(read.highest(part)));
        let level = after.chain(not_before).fold(1, u32::max);
        reads.iter().for_each(|&part| read.write(part, level));
        group.iter().for_each(|quad| written.write(written_by(quad), level));
        levels.resize(levels.len() + group.len(), level);
    }
    levels
}

/// Brings a batch's quads of one pass together, so that they make one draw. Overlapping ones keep their order.
pub(super) fn gather_passes(quads: &mut [ZoneQuad], pass_count: usize, extent: UVec3) {
    if quads.chunk_by(|a, b| a.pass == b.pass).nth(2).is_none() {
        return;
    }
    let mut drawn = MaxLevelGrid::new(extent, quads.iter().map(|quad| quad.bounds));
    let (mut latest_draw, mut draws) = (vec![0; pass_count], 0);
    let mut keyed = Vec::with_capacity(quads.len());
    for &quad in quads.iter() {
        let draw = &mut latest_draw[quad.pass];
        if *draw < drawn.highest(quad.bounds).max(1) {
            draws += 1;
            *draw = draws;
        }
        drawn.write(quad.bounds, *draw);
        keyed.push((*draw, quad));
    }
    keyed.sort_by_key(|&(draw, _)| draw);
    quads.iter_mut().zip(keyed).for_each(|(slot, (_, quad))| *slot = quad);
}

/// Drawing these quads again, with the same inputs, changes nothing.
pub(super) fn is_idempotent(
    quads: &[ZoneQuad],
    passes: &[PassTraits],
    extent: UVec3,
    targets: usize,
) -> bool {
    // Once a quad has replaced everything, the old contents are gone; from the next swap, from `previous` too.
    let mut wiped_at = vec![None; targets];
    quads.iter().all(|quad| {
        let pass = &passes[quad.pass];
        let wiped = |target: usize| wiped_at[target].filter(|_| quad.mip == 0);
        let blends_with_old = pass.blends && pass.outputs.iter().any(|output| wiped(output.target).is_none());
        let reads_old = (pass.previous.iter())
            .any(|read| read.other_mips || wiped(read.target).is_none_or(|swaps| swaps == quad.swaps));
        if quad.solid && quad.mip == 0 && quad.bounds == TexelBox::whole(extent) {
            for output in pass.outputs.iter().filter(|output| output.overwrites) {
                wiped_at[output.target].get_or_insert(quad.swaps);
            }
        }
        !blends_with_old && !reads_old && !pass.reads_targets && !pass.reads_clock
    })
}
