//! Draws batches in full, with the copies that each target's pair of slots asks for between them.

use std::ops::Range;

use super::batches::{BatchList, Plane};
use super::builder::SlotCopy;
use super::job::JobPlanner;
use super::passes::{Batch, DrawArea, Slots};
use super::ping_pong::{Move, SwapPolicy};
use super::{TextureSlot, Work};

impl JobPlanner<'_> {
    /// Draws the batches once for each of `updates`.
    pub fn draw_all(&mut self, work: Work, batches: &BatchList, updates: Range<u32>) {
        let loaded = self.plan.load(self.job.drawing(work, &batches.quads, self.inputs));
        for (index, target) in self.targets.iter_mut().enumerate() {
            if batches.uses_mips(index) {
                target.resolve_to_primary(self.plan);
            }
        }
        let mut moves = std::mem::take(&mut self.scratch.moves);
        moves.resize_with(moves.len().max(batches.planes.len()), Vec::new);
        for update in updates {
            self.scratch.slots.clear();
            self.scratch.slots.extend(self.targets.iter().map(|target| Slots::drawing_to(target.front())));
            let left = if work == Work::Update { self.job.due.updates - update } else { 1 };
            for (plane, moves) in batches.planes.iter().zip(&mut moves) {
                self.route(plane, !batches.uses_mips(plane.target), left, moves);
            }
            for (index, quads) in batches.batches.iter().cloned().enumerate() {
                batches
                    .planes
                    .iter()
                    .zip(&mut moves)
                    .for_each(|(plane, moves)| self.advance(plane, index, moves));
                loaded.draw(
                    self.plan,
                    Batch { quads, slots: &self.scratch.slots, update, area: DrawArea::All },
                );
            }
            for (plane, moves) in batches.planes.iter().zip(&mut moves) {
                self.advance(plane, batches.batches.len(), moves);
            }
        }
        self.scratch.moves = moves;
        batches.planes.iter().for_each(|plane| self.targets[plane.target].drawn(plane.mip, plane.written()));
    }

    /// Lists a plane's moves for one update, last first. `left` counts this update and those after it in the frame.
    fn route(&mut self, plane: &Plane, may_exchange: bool, left: u32, moves: &mut Vec<Move>) {
        let target = &mut self.targets[plane.target];
        let policy = SwapPolicy { may_exchange, ..target.swap_policy(plane.mip, left) };
        match target.ping_pong(plane.mip) {
            Some(pair) => pair.run(&plane.accesses, policy, moves),
            None => moves.resize(plane.accesses.len(), Move::Draw { front: TextureSlot::A }),
        }
        moves.reverse();
    }

    /// Records a plane's copies up to this batch, and notes the slots that the batch uses.
    fn advance(&mut self, plane: &Plane, batch: usize, moves: &mut Vec<Move>) {
        let target = &self.targets[plane.target];
        while let Some(step) = moves.pop() {
            match step {
                Move::Copy { to, boxes, reason } => {
                    let from = to.other().of(target.entity);
                    target.copy_boxes(self.plan, SlotCopy { from, to, mip: plane.mip, reason }, &boxes);
                }
                Move::Draw { front } => {
                    let previous = if plane.accesses[batch].is_attached { front.other() } else { front };
                    return self.scratch.slots[plane.target] =
                        Slots { front: front.of(target.entity), previous };
                }
            }
        }
    }
}
