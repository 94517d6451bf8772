//! Draws batches, with the copies that each target's pair asks for between them.

use std::ops::Range;

use super::batches::{BatchList, Plane};
use super::builder::{Loaded, Slots, TimeUniforms};
use super::ping_pong::{Move, SwapPolicy};
use super::texture::TexturePlanner;
use super::{TextureSlot, Work};
use crate::geometry::{ZoneParams, ZoneQuad};
use crate::prepare::Program;

impl<'a> TexturePlanner<'a> {
    /// Draws the batches once for each of `updates`.
    pub fn run(
        &mut self,
        work: Work,
        (batches, params): (&BatchList, &ZoneParams),
        program: &Program,
        updates: Range<u32>,
    ) {
        let loaded = self.load(work, (&batches.quads, params), program);
        for (index, target) in self.targets.iter_mut().enumerate() {
            if batches.uses_mips(index) {
                target.resolve_to_primary(&mut self.builder);
            }
        }
        let mut moves = std::mem::take(&mut self.scratch.moves);
        moves.resize_with(moves.len().max(batches.planes.len()), Vec::new);
        for update in updates {
            self.reset_slots();
            let left = if work == Work::Update { self.due.updates - update } else { 1 };
            for (plane, moves) in batches.planes.iter().zip(&mut moves) {
                self.route(plane, !batches.uses_mips(plane.target), left, moves);
            }
            for (index, batch) in batches.batches.iter().enumerate() {
                batches
                    .planes
                    .iter()
                    .zip(&mut moves)
                    .for_each(|(plane, moves)| self.advance(plane, index, moves));
                self.builder.draw(&loaded, batch.clone(), &self.scratch.slots, self.time_of(work, update));
            }
            for (plane, moves) in batches.planes.iter().zip(&mut moves) {
                self.advance(plane, batches.batches.len(), moves);
            }
        }
        self.scratch.moves = moves;
        batches
            .planes
            .iter()
            .for_each(|plane| self.targets[plane.target].contents.drawn(plane.mip, plane.written()));
    }

    /// Lists a plane's moves for one update, last first. `left` counts this update and those after it in the frame.
    fn route(&mut self, plane: &Plane, may_exchange: bool, left: u32, moves: &mut Vec<Move>) {
        let target = &mut self.targets[plane.target];
        let policy = SwapPolicy { may_exchange, ..target.swap_policy(plane.mip, left) };
        match target.contents.ping_pong(plane.mip) {
            Some(pair) => pair.run(&plane.accesses, policy, moves),
            None => moves.resize(plane.accesses.len(), Move::Draw { front: TextureSlot::A }),
        }
        moves.reverse();
    }

    /// Gives the back slot of a target all its texels, and makes the other the front.
    pub fn exchange(&mut self, target: usize, update: u32) {
        let target = &mut self.targets[target];
        let policy = target.swap_policy(0, self.due.updates - update);
        target.contents.ping_pong(0).into_iter().for_each(|pair| pair.replace_all(true, policy));
    }

    /// Records a plane's copies up to this batch, and notes the slots that the batch uses.
    fn advance(&mut self, plane: &Plane, batch: usize, moves: &mut Vec<Move>) {
        let target = &self.targets[plane.target];
        while let Some(step) = moves.pop() {
            match step {
                Move::Copy { to, boxes, reason } => {
                    let from = to.other().of(target.entity);
                    self.builder.mirror((from, to), plane.mip, &boxes, (reason, &target.prices));
                }
                Move::Draw { front } => {
                    let previous = if plane.accesses[batch].is_attached { front.other() } else { front };
                    return self.scratch.slots[plane.target] =
                        Slots { entity: target.entity, front, previous };
                }
            }
        }
    }

    /// Has each target drawn to its front, and read from its back.
    pub fn reset_slots(&mut self) {
        self.scratch.slots.clear();
        self.scratch.slots.extend(self.targets.iter().map(|target| {
            let front = target.contents.front();
            Slots { entity: target.entity, front, previous: front.other() }
        }));
    }

    pub fn load<'p>(
        &mut self,
        work: Work,
        (quads, params): (&'p [ZoneQuad], &'p ZoneParams),
        program: &'p Program,
    ) -> Loaded<'p>
    where
        'a: 'p,
    {
        // Each round of a group draws the same quads.
        let (frame, known) = (self.surroundings.frame, &mut self.caches.loaded);
        let first_quad = match *known {
            _ if work != Work::Update => self.builder.load(quads),
            Some((loaded_in, first)) if loaded_in == frame => first,
            _ => known.insert((frame, self.builder.load(quads))).1,
        };
        Loaded {
            work,
            quads,
            passes: &program.traits,
            inputs: self.inputs,
            first_quad,
            params,
            first_param_block: self.builder.load_params(work, params),
        }
    }

    pub fn time_of(&self, work: Work, update: u32) -> TimeUniforms {
        let step = if work == Work::Update { self.due.ticks.step(update) } else { self.time.step };
        TimeUniforms { update: self.time.update.wrapping_add(update), step, ..self.time }
    }
}
