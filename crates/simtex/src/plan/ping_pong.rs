//! Serves swaps with the cheapest copies.
//!
//! A swap only has to be true of the texels that are then read. So the two slots are allowed to disagree, and
//! [`PingPong`] keeps track of where. Batches are drawn *in place*, copying just the stale texels that they read,
//! or after an *exchange* of the slots, copying just the texels that they do not replace.

use super::costs::Prices;
use super::{CopyReason, TextureSlot};
use crate::geometry::{TexelBox, TexelSet};

/// Past so many boxes, exact bookkeeping costs more than it saves, and a hull stands in for them.
const MAX_BOXES: usize = 64;

/// What one batch does with one mip of one texture.
#[derive(Clone, Debug, Default)]
pub(super) struct Access {
    /// Holds every texel of `previous` that it may read.
    pub reads: Vec<TexelBox>,
    pub writes: Vec<Write>,
    /// It draws to this texture, at this mip or another, and so cannot read the front.
    pub is_attached: bool,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Write {
    /// Holds every texel that may be written.
    pub bounds: TexelBox,
    /// Each of them gets a value that owes nothing to the one it replaces, except through `previous`.
    pub overwrites: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Move {
    /// Into this slot, from the other.
    Copy { to: TextureSlot, boxes: Vec<TexelBox>, reason: CopyReason },
    /// The next batch, with this slot in front.
    Draw { front: TextureSlot },
}

/// One mip of the two slots of a double-buffered texture.
#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct PingPong {
    /// The slot that is drawn to.
    pub front: TextureSlot,
    stale_in_back: TexelSet,
    /// Empty between draw lists.
    stale_in_front: TexelSet,
}

/// What a [`PingPong`] has to know of its texture.
#[derive(Clone, Copy, Debug)]
pub(super) struct SwapPolicy {
    pub whole: TexelBox,
    pub prices: Prices,
    /// Not where several mips are in use: they are one GPU texture, and cannot change slots one by one.
    pub may_exchange: bool,
    /// The frame has to end with slot A in front.
    pub pinned: bool,
    /// Where exchanging and staying are both free, exchange: an even number of exchanges then ends in A.
    pub leans_to_exchange: bool,
}

impl PingPong {
    /// Notes that something else wrote these texels of the front.
    pub fn touch(&mut self, texels: TexelBox) {
        self.stale_in_back.insert(texels);
        self.simplify();
    }

    /// Adds one [`Move::Draw`] for each batch, and the copies around them.
    pub fn run(&mut self, batches: &[Access], policy: SwapPolicy, moves: &mut Vec<Move>) {
        debug_assert!(self.stale_in_front.is_empty(), "the front is whole between draw lists");
        let replaces_all = |write: &Write| write.overwrites && write.bounds == policy.whole;
        let mut start = 0;
        for (index, batch) in batches.iter().enumerate() {
            if batch.is_attached && !(policy.may_exchange && batch.writes.iter().any(replaces_all)) {
                continue;
            }
            self.run_partial(&batches[start..index], policy, moves);
            if batch.is_attached {
                self.replace_all(!batch.reads.is_empty(), policy);
            }
            moves.push(Move::Draw { front: self.front });
            start = index + 1;
        }
        self.run_partial(&batches[start..], policy, moves);
    }

    /// Serves a batch that leaves every texel of the front current. If it `reads`, the back is then all of `previous`.
    pub fn replace_all(&mut self, reads: bool, policy: SwapPolicy) {
        if reads && (!self.stale_in_back.is_empty() || policy.leans_to_exchange) {
            self.front = self.front.other();
        }
        self.stale_in_back.set(policy.whole);
    }

    /// Brings slot A to the front, and returns the boxes that must be copied to it.
    pub fn resolve_to_primary(&mut self, prices: &Prices) -> Vec<TexelBox> {
        if std::mem::take(&mut self.front) == TextureSlot::A {
            return Vec::new();
        }
        let mut boxes = self.stale_in_back.take();
        prices.merge(&mut boxes);
        boxes
    }

    /// Runs batches of which none replaces everything: in place or after an exchange, whichever is cheaper.
    fn run_partial(&mut self, batches: &[Access], policy: SwapPolicy, moves: &mut Vec<Move>) {
        if batches.is_empty() {
            return;
        }
        let writes: usize = batches.iter().map(|batch| batch.writes.len()).sum();
        let rival = (policy.may_exchange && writes <= MAX_BOXES).then(|| self.exchanged());
        let start = moves.len();
        let price = self.draw_all(batches, policy, moves);
        if let Some(mut rival) = rival.filter(|_| price > 0) {
            let middle = moves.len();
            if rival.draw_all(batches, policy, moves) < price {
                *self = rival;
                moves.drain(start..middle);
            } else {
                moves.truncate(middle);
            }
        }
    }

    fn exchanged(&self) -> Self {
        let stale_in_front = self.stale_in_back.clone();
        Self { front: self.front.other(), stale_in_back: TexelSet::default(), stale_in_front }
    }

    /// Returns the price of the copies, with that of resolving to slot A afterwards.
    fn draw_all(&mut self, batches: &[Access], policy: SwapPolicy, moves: &mut Vec<Move>) -> u64 {
        let (front, mut price) = (self.front, 0);
        let mut copy = |moves: &mut Vec<Move>, to, boxes: Vec<TexelBox>, reason| {
            if !boxes.is_empty() {
                price += policy.prices.of(&boxes);
                moves.push(Move::Copy { to, boxes, reason });
            }
        };
        for batch in batches {
            copy(moves, front.other(), self.take_stale_reads(batch, &policy.prices), CopyReason::Read);
            copy(moves, front, self.take_writes(batch), CopyReason::DrawnOver);
            moves.push(Move::Draw { front });
            debug_assert!(
                !self.stale_in_back.overlaps(&self.stale_in_front),
                "a texel is stale in both slots"
            );
        }
        copy(moves, front, self.stale_in_front.take(), CopyReason::Undrawn);
        self.simplify();

        let resolves = policy.pinned && front != TextureSlot::A;
        price + if resolves { policy.prices.of(self.stale_in_back.boxes()) } else { 0 }
    }

    /// Finds what the back needs before this batch reads it.
    fn take_stale_reads(&mut self, batch: &Access, prices: &Prices) -> Vec<TexelBox> {
        // While the front is whole, copying more than is needed is harmless.
        let may_copy_more = self.stale_in_front.is_empty();
        let mut boxes = Vec::new();
        if may_copy_more && batch.writes.len() > MAX_BOXES {
            let stale = self.stale_in_back.hull().unwrap_or_default();
            boxes.extend(batch.reads.iter().filter_map(|read| read.intersection(stale)));
        } else {
            batch.reads.iter().for_each(|&read| self.stale_in_back.remove(read, |part| boxes.push(part)));
        }
        if may_copy_more {
            prices.merge(&mut boxes);
            if let [only] = boxes[..] {
                self.stale_in_back.remove(only, |_| ());
            }
        }
        boxes
    }

    /// Notes what this batch writes, and finds what the front needs before that.
    fn take_writes(&mut self, batch: &Access) -> Vec<TexelBox> {
        let mut boxes = Vec::new();
        if self.stale_in_front.is_empty() && batch.writes.len() > MAX_BOXES {
            self.touch(
                batch.writes.iter().map(|write| write.bounds).reduce(TexelBox::hull).unwrap_or_default(),
            );
            return boxes;
        }
        for write in &batch.writes {
            self.stale_in_front
                .remove(write.bounds, |part| boxes.extend((!write.overwrites).then_some(part)));
            self.stale_in_back.insert(write.bounds);
        }
        self.simplify();
        boxes
    }

    /// Keeps the bookkeeping bounded. Calling texels stale that are not is safe while the front is whole.
    fn simplify(&mut self) {
        if self.stale_in_front.is_empty()
            && self.stale_in_back.boxes().len() > MAX_BOXES
            && let Some(hull) = self.stale_in_back.hull()
        {
            self.stale_in_back.set(hull);
        }
    }
}

#[cfg(test)]
mod tests {
    use std::collections::HashMap;

    use glam::UVec3;
    use proptest::prelude::*;

    use super::*;
    use crate::device::Layout;
    use crate::geometry::testing::{seeded, texel_box, texels_in};
    use crate::settings::{CostModel, SimTexture, TextureSize};

    const EXTENT: UVec3 = UVec3::new(6, 5, 1);

    fn access() -> impl Strategy<Value = Access> {
        let bounds = prop_oneof![4 => texel_box(EXTENT), 1 => Just(TexelBox::whole(EXTENT))];
        let write = (bounds, any::<bool>()).prop_map(|(bounds, overwrites)| Write { bounds, overwrites });
        (prop::collection::vec(texel_box(EXTENT), 0..3), prop::collection::vec(write, 0..3))
            .prop_map(|(reads, writes)| Access { reads, is_attached: !writes.is_empty(), writes })
    }

    proptest! {
        #![proptest_config(seeded(256))]

        /// Each write gives its texels a new number. A literal model holds the numbers that are right.
        #[test]
        fn every_read_sees_the_newest_value(
            lists in prop::collection::vec(prop::collection::vec(access(), 1..5), 1..5),
            model in prop::sample::select(vec![CostModel::Card, CostModel::Software]),
            [may_exchange, pinned, leans_to_exchange]: [bool; 3],
        ) {
            let whole = TexelBox::whole(EXTENT);
            let prices = Prices::new(model, &Layout::from(&SimTexture::new(TextureSize::D2(6, 5))));
            let policy = SwapPolicy { whole, prices, may_exchange, pinned, leans_to_exchange };
            let mut newest: HashMap<_, _> = texels_in(whole).map(|texel| (texel, 0)).collect();
            let (mut pair, mut slots, mut number) = (PingPong::default(), [newest.clone(), newest.clone()], 0);
            for list in lists {
                let (mut moves, mut batches) = (Vec::new(), list.iter());
                pair.run(&list, policy, &mut moves);
                for step in moves {
                    match step {
                        Move::Copy { to, boxes, .. } => for texel in boxes.into_iter().flat_map(texels_in) {
                            let value = slots[to.other().index()][&texel];
                            slots[to.index()].insert(texel, value);
                        },
                        Move::Draw { front } => {
                            let batch = batches.next().unwrap();
                            let previous = if batch.is_attached { front.other() } else { front };
                            for texel in batch.reads.iter().copied().flat_map(texels_in) {
                                prop_assert_eq!(slots[previous.index()][&texel], newest[&texel]);
                            }
                            for write in &batch.writes {
                                number += 1;
                                for texel in texels_in(write.bounds) {
                                    // What does not overwrite passes a stale value on.
                                    if write.overwrites || slots[front.index()][&texel] == newest[&texel] {
                                        slots[front.index()].insert(texel, number);
                                    }
                                    newest.insert(texel, number);
                                }
                            }
                        }
                    }
                }
                prop_assert!(batches.next().is_none());
                prop_assert_eq!(&slots[pair.front.index()], &newest);
            }
        }
    }
}
