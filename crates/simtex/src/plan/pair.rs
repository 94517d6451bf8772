//! Serves swaps with the fewest copied texels.
//!
//! A swap only has to be true of the texels that are then read. So the two buffers are allowed to disagree, and
//! [`Pair`] keeps track of where. Batches are drawn *in place*, copying just the stale texels that they read,
//! or after an *exchange* of the buffers, copying just the texels that they do not replace.

use std::ops::Range;

use super::sequence::{Batch, Sequence};
use super::{Buffer, CopyReason};
use crate::geometry::{TexelBox, TexelSet};

/// What starting a copy costs, in texels moved. It decides when one large copy beats many small ones.
const COPY_OVERHEAD: u64 = 4096;
/// Past so many boxes, exact bookkeeping costs more than it saves, and a hull stands in for them.
const MAX_BOXES: usize = 64;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Move {
    /// Into this buffer, from the other.
    Copy {
        to: Buffer,
        texels: TexelBox,
        reason: CopyReason,
    },
    Draw {
        target: Buffer,
        batch: usize,
    },
}

/// The two buffers of a double-buffered texture.
#[derive(Clone, Debug, Default)]
pub(super) struct Pair {
    /// The buffer that is drawn to. Between sequences it holds the whole texture.
    pub front: Buffer,
    /// Where the back buffer may lack the newest value.
    ahead: TexelSet,
    /// Where the front buffer lacks it. Empty between sequences.
    behind: TexelSet,
}

/// What a [`Pair`] has to know of its texture.
#[derive(Clone, Copy, Debug)]
pub(super) struct Terms {
    pub whole: TexelBox,
    /// The frame has to end with buffer A in front.
    pub pinned: bool,
    /// Where exchanging and staying are both free, exchange: an even number of exchanges then ends in A.
    pub leans_to_exchange: bool,
}

impl Pair {
    /// Notes that something else wrote these texels of the front buffer.
    pub fn touch(&mut self, texels: TexelBox) {
        self.ahead.insert(texels);
        self.simplify();
    }

    pub fn run(&mut self, sequence: &Sequence, terms: Terms, moves: &mut Vec<Move>) {
        let mut start = 0;
        for index in 0..sequence.batch_count() {
            let batch = sequence.batch(index);
            if batch.quads.iter().any(|piece| piece.overwrites && piece.bounds == terms.whole) {
                self.run_partial(sequence, start..index, terms, moves);
                if !batch.reads.is_empty() && (!self.ahead.is_empty() || terms.leans_to_exchange) {
                    self.front = self.front.other();
                }
                moves.push(Move::Draw { target: self.front, batch: index });
                self.ahead.set(terms.whole);
                start = index + 1;
            }
        }
        self.run_partial(sequence, start..sequence.batch_count(), terms, moves);
    }

    /// Brings buffer A to the front, with at most one copy.
    pub fn go_home(&mut self) -> Option<Move> {
        if std::mem::take(&mut self.front) == Buffer::A {
            return None;
        }
        let texels = std::mem::take(&mut self.ahead).hull()?;
        Some(Move::Copy { to: Buffer::A, texels, reason: CopyReason::Home })
    }

    /// Runs batches of which none replaces everything: in place or after an exchange, whichever copies less.
    fn run_partial(
        &mut self,
        sequence: &Sequence,
        batches: Range<usize>,
        terms: Terms,
        moves: &mut Vec<Move>,
    ) {
        if batches.is_empty() {
            return;
        }
        let pieces: usize = batches.clone().map(|index| sequence.batch(index).quads.len()).sum();
        let rival = (pieces <= MAX_BOXES).then(|| self.exchanged());
        let start = moves.len();
        let price = self.draw_all(sequence, batches.clone(), terms, moves);
        if let Some(mut rival) = rival.filter(|_| price > 0) {
            let middle = moves.len();
            if rival.draw_all(sequence, batches, terms, moves) < price {
                *self = rival;
                moves.drain(start..middle);
            } else {
                moves.truncate(middle);
            }
        }
    }

    fn exchanged(&self) -> Self {
        Self { front: self.front.other(), ahead: TexelSet::default(), behind: self.ahead.clone() }
    }

    /// Returns the price of the copies, with that of going home afterwards.
    fn draw_all(
        &mut self,
        sequence: &Sequence,
        batches: Range<usize>,
        terms: Terms,
        moves: &mut Vec<Move>,
    ) -> u64 {
        let start = moves.len();
        let mut parts = Vec::new();
        for index in batches {
            let batch = sequence.batch(index);
            self.take_stale_reads(batch, &mut parts);
            moves.extend(parts.drain(..).map(copy(self.front.other(), CopyReason::Read)));
            self.take_writes(batch, &mut parts);
            moves.extend(parts.drain(..).map(copy(self.front, CopyReason::DrawnOver)));
            moves.push(Move::Draw { target: self.front, batch: index });
        }
        moves.extend(self.behind.boxes().iter().copied().map(copy(self.front, CopyReason::Undrawn)));
        self.behind.clear();
        self.simplify();

        let copied = moves[start..].iter().filter_map(|step| match *step {
            Move::Copy { texels, .. } => Some(texels),
            Move::Draw { .. } => None,
        });
        let home = self.ahead.hull().filter(|_| terms.pinned && self.front != Buffer::A);
        copied.chain(home).map(price).sum()
    }

    /// Finds what the back buffer needs before this batch reads it.
    fn take_stale_reads(&mut self, batch: Batch<'_>, parts: &mut Vec<TexelBox>) {
        // While the front buffer is whole, copying more than is needed is harmless.
        let may_copy_more = self.behind.is_empty();
        if may_copy_more && batch.quads.len() > MAX_BOXES {
            let stale = self.ahead.hull().unwrap_or_default();
            parts.extend(batch.reads.iter().filter_map(|read| read.intersection(stale)));
        } else {
            batch.reads.iter().for_each(|&read| self.ahead.remove(read, |part| parts.push(part)));
        }
        if may_copy_more {
            merge_where_cheaper(parts);
            if let [only] = parts[..] {
                self.ahead.remove(only, |_| ());
            }
        }
    }

    /// Notes what this batch writes, and finds what the front buffer needs before that.
    fn take_writes(&mut self, batch: Batch<'_>, parts: &mut Vec<TexelBox>) {
        let bounds = batch.quads.iter().map(|piece| piece.bounds);
        if self.behind.is_empty() && batch.quads.len() > MAX_BOXES {
            return self.touch(bounds.reduce(TexelBox::hull).unwrap_or_default());
        }
        for piece in batch.quads {
            self.behind.remove(piece.bounds, |part| parts.extend((!piece.overwrites).then_some(part)));
            self.ahead.insert(piece.bounds);
        }
        self.simplify();
    }

    /// Keeps the bookkeeping bounded. Calling texels stale that are not is safe while the front buffer is whole.
    fn simplify(&mut self) {
        if self.behind.is_empty()
            && self.ahead.boxes().len() > MAX_BOXES
            && let Some(hull) = self.ahead.hull()
        {
            self.ahead.set(hull);
        }
    }
}

fn copy(to: Buffer, reason: CopyReason) -> impl Fn(TexelBox) -> Move {
    move |texels| Move::Copy { to, texels, reason }
}

fn price(texels: TexelBox) -> u64 {
    texels.volume() + COPY_OVERHEAD
}

/// Replaces neighbours in the list, or all of it, by their hull.
fn merge_where_cheaper(parts: &mut Vec<TexelBox>) {
    parts.dedup_by(|next, kept| {
        let merges = price(kept.hull(*next)) <= price(*kept) + price(*next);
        if merges {
            *kept = kept.hull(*next);
        }
        merges
    });
    if let Some(hull) = parts.iter().copied().reduce(TexelBox::hull)
        && price(hull) <= parts.iter().copied().map(price).sum()
    {
        parts.clear();
        parts.push(hull);
    }
}
