//! Regroups a draw list into the fewest batches that give the same texels.
//!
//! A batch is drawn in one render pass a layer, and all of it reads the texture as it was when the batch began.
//! So quads from different sides of a swap can share a batch, unless the later reads what the earlier writes.

use std::ops::Range;

use glam::UVec3;
use simtex_shader::Reach;

use super::ledger::Ledger;
use super::reads::add_reads;
use crate::geometry::{DrawList, PassTraits, TexelBox, ZoneQuad};

/// From this size, a draw of its own costs a quad less than the diagonal of a quad.
const LARGE_SIDE: u32 = 128;

#[derive(Clone, Debug, Default)]
pub(super) struct Sequence {
    /// In the order of drawing.
    pub quads: Vec<ZoneQuad>,
    reads: Vec<TexelBox>,
    batches: Vec<(Range<usize>, Range<usize>)>,
    /// Running it again, with the same inputs, changes nothing.
    pub is_idempotent: bool,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Batch<'a> {
    /// Where its quads start in the sequence.
    pub start: usize,
    pub quads: &'a [ZoneQuad],
    /// Holds every texel of `previous` that they may read.
    pub reads: &'a [TexelBox],
}

impl Sequence {
    pub fn new(list: &DrawList, passes: &[PassTraits], extent: UVec3) -> Self {
        let mut sequence = Self {
            quads: Vec::with_capacity(list.quads.len()),
            is_idempotent: is_idempotent(&list.quads, passes, extent),
            ..Self::default()
        };
        let levels = levels(&list.quads, passes, extent);
        let mut order: Vec<(u32, u32)> = levels.into_iter().zip(0..).collect();
        order.sort_unstable();
        for level in order.chunk_by(|a, b| a.0 == b.0) {
            let (first_piece, first_read) = (sequence.quads.len(), sequence.reads.len());
            sequence.quads.extend(level.iter().map(|&(_, index)| list.quads[index as usize]));
            gather_passes(&mut sequence.quads[first_piece..], passes.len(), extent);
            join_neighbours(&mut sequence.quads, first_piece);
            for piece in &mut sequence.quads[first_piece..] {
                if piece.joins && piece.bounds.size().truncate().min_element() >= LARGE_SIDE {
                    piece.overhang(extent);
                }
                add_reads(piece.bounds, passes[piece.pass].reach, extent, &mut sequence.reads);
            }
            sequence.batches.push((first_piece..sequence.quads.len(), first_read..sequence.reads.len()));
        }
        sequence
    }

    pub fn batch_count(&self) -> usize {
        self.batches.len()
    }

    pub fn batch(&self, index: usize) -> Batch<'_> {
        let (pieces, reads) = self.batches[index].clone();
        Batch { start: pieces.start, quads: &self.quads[pieces], reads: &self.reads[reads] }
    }
}

/// The earliest batch that each quad can be in, counted from 1.
fn levels(pieces: &[ZoneQuad], passes: &[PassTraits], extent: UVec3) -> Vec<u32> {
    let has_one_swap = pieces.first().map(|piece| piece.swaps) == pieces.last().map(|piece| piece.swaps);
    if has_one_swap || pieces.iter().all(|piece| passes[piece.pass].reach == Reach::Nothing) {
        return vec![1; pieces.len()];
    }
    let reads_of = |group: &[ZoneQuad], reads: &mut Vec<TexelBox>| {
        reads.clear();
        group.iter().for_each(|piece| add_reads(piece.bounds, passes[piece.pass].reach, extent, reads));
    };
    let mut reads = Vec::new();
    reads_of(pieces, &mut reads);
    // Both are asked about reads and writes, so both need cells that suit the larger of the two.
    let ledger = || Ledger::new(extent, pieces.iter().map(|piece| piece.bounds).chain(reads.iter().copied()));
    let (mut written, mut read) = (ledger(), ledger());

    let mut levels = Vec::with_capacity(pieces.len());
    for group in pieces.chunk_by(|a, b| a.swaps == b.swaps) {
        reads_of(group, &mut reads);
        // It comes after whatever wrote what it reads, and not before whatever touched what it writes.
        let after = reads.iter().map(|&part| written.highest(part) + 1);
        let not_before =
            group.iter().map(|piece| written.highest(piece.bounds).max(read.highest(piece.bounds)));
        let level = after.chain(not_before).fold(1, u32::max);
        reads.iter().for_each(|&part| read.write(part, level));
        group.iter().for_each(|piece| written.write(piece.bounds, level));
        levels.resize(levels.len() + group.len(), level);
    }
    levels
}

/// Brings a batch's quads of one pass together, so that they make one draw. Overlapping ones keep their order.
fn gather_passes(pieces: &mut [ZoneQuad], pass_count: usize, extent: UVec3) {
    if pieces.chunk_by(|a, b| a.pass == b.pass).nth(2).is_none() {
        return;
    }
    let mut drawn = Ledger::new(extent, pieces.iter().map(|piece| piece.bounds));
    let (mut latest_draw, mut draws) = (vec![0; pass_count], 0);
    let mut keyed = Vec::with_capacity(pieces.len());
    for &piece in pieces.iter() {
        let draw = &mut latest_draw[piece.pass];
        if *draw < drawn.highest(piece.bounds).max(1) {
            draws += 1;
            *draw = draws;
        }
        drawn.write(piece.bounds, *draw);
        keyed.push((*draw, piece));
    }
    keyed.sort_by_key(|&(draw, _)| draw);
    pieces.iter_mut().zip(keyed).for_each(|(slot, (_, piece))| *slot = piece);
}

/// Makes one quad of tiles that follow each other, since a rasteriser does extra work along each edge.
fn join_neighbours(pieces: &mut Vec<ZoneQuad>, start: usize) {
    let mut end = start;
    for index in start..pieces.len() {
        let mut piece = pieces[index];
        // A finished row goes on to join the rows above it.
        while let Some(joined) = pieces[start..end].last().and_then(|last| last.joined(&piece)) {
            (piece, end) = (joined, end - 1);
        }
        (pieces[end], end) = (piece, end + 1);
    }
    pieces.truncate(end);
}

fn is_idempotent(pieces: &[ZoneQuad], passes: &[PassTraits], extent: UVec3) -> bool {
    // Once a quad has replaced everything, the old contents are gone; from the next swap, from `previous` too.
    let mut wiped_at = None;
    pieces.iter().all(|piece| {
        let pass = &passes[piece.pass];
        let sees_old = (pass.blends && wiped_at.is_none())
            || (pass.reach != Reach::Nothing && wiped_at.is_none_or(|swaps| swaps == piece.swaps));
        if piece.overwrites && piece.bounds == TexelBox::whole(extent) {
            wiped_at.get_or_insert(piece.swaps);
        }
        !sees_old && !pass.reads_clock
    })
}
