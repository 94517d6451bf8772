//! Reference mode: the rules of `docs/frame.md`, taken literally and in that page's order. It is the specification of
//! the planner, and shares nothing with it but the code that writes steps down.
//!
//! It remembers nothing. Slot A is always the texture, and slot B always `previous`.

use bevy_ecs::prelude::*;

use super::builder::SlotCopy;
use super::fills::Filling;
use super::frame::{Frame, ReadyJob, Walk};
use super::inputs::{Found, Inputs};
use super::passes::{Batch, DrawArea, Slots};
use super::{Area, CopyReason, Plan, Step, TextureSlot, Work};
use crate::geometry::{DrawList, TexelBox};
use crate::graph::{Job, Read, Span, Turn};
use crate::schedule::{DueTransfer, Round};
use crate::settings::Mips;
use TextureSlot::{A, B, Snapshot};

pub(super) struct Reference<'a> {
    pub frame: &'a Frame<'a, 'a>,
    pub plan: &'a mut Plan,
}

impl Walk for Reference<'_> {
    /// "Order", and "Scrolling".
    fn transfer(&mut self, resource: Entity, transfer: &DueTransfer) {
        match *transfer {
            DueTransfer::Copy { copy, size } => self.plan.copy(copy, A.of(copy.source), A.of(resource), size),
            DueTransfer::Write(region, ref texels) => self.plan.write(A.of(resource), region, texels),
            DueTransfer::GenerateMips => self.generate_mips(resource, true),
            DueTransfer::Scroll { by, origin } => {
                if let Some(filling) =
                    Filling::for_scroll(self.frame, resource, origin, |read| self.locate(read))
                {
                    filling.scroll(self.plan, A.of(resource), A, by);
                }
            }
        }
    }

    fn initialize(&mut self, index: usize) {
        let (node, due) = (&self.frame.graph.resources[index], self.frame.due.resources[index]);
        self.begin(node.entity, due.initialize.then_some(&node.init), Span::Frame);
    }

    /// "Groups". A texture that is in none has one round.
    fn run_loop(&mut self, index: usize) {
        let (graph, due) = (&self.frame.graph, self.frame.due.loops[index]);
        let a_loop = &graph.loops[index];
        for round in due.rounds() {
            for turn in &a_loop.round {
                match *turn {
                    Turn::Begin { resource, ref init } => {
                        self.begin(resource, init.as_ref().filter(|_| round.has_updates()), Span::Round);
                    }
                    Turn::Update(job) => {
                        self.run_job(job, &round);
                        graph.jobs[job].writes.iter().for_each(|&target| self.generate_auto_mips(target));
                    }
                }
            }
        }
        // A copy may have changed a texture that has no round.
        if due.rounds().next().is_none() {
            graph.targets_in(a_loop).for_each(|target| self.generate_auto_mips(target));
        }
    }
}

impl Reference<'_> {
    /// "Initialising". For the rest of the span, `Previous` is the texture as this leaves it.
    fn begin(&mut self, resource: Entity, init: Option<&Job>, span: Span) {
        if let Some(filling) = init.and_then(|job| Filling::new(self.frame, job, |read| self.locate(read))) {
            filling.fill(self.plan, A);
            self.generate_auto_mips(resource);
        }
        if let Some(held) = self.frame.allocation(resource).filter(|held| held.has_snapshot(span)) {
            self.copy_mips(resource, Snapshot(span), held.layout.mip_count, CopyReason::Snapshot(span));
        }
    }

    /// "Stamps and emitters", and "Updates".
    fn run_job(&mut self, index: usize, round: &Round) {
        let Some(job) = self.frame.job(index) else { return };
        if job.due.stamps_in(round) {
            self.draw(job, Work::Stamps, &job.due.stamps, 0);
        }
        for update in job.due.updates_in(round) {
            self.draw(job, Work::Update, &job.resolved.update, update);
        }
    }

    /// "Swaps" and "Zones": a whole copy at each swap, and then the zones up to the next, in the author's order.
    fn draw(&mut self, job: ReadyJob<'_>, work: Work, list: &DrawList, update: u32) {
        let inputs = Inputs::of_program(job.program, job.node, |read| self.locate(read));
        let loaded = self.plan.load(job.drawing(work, &list.quads, &inputs));
        let slots: Vec<_> = job.node.writes.iter().map(|&target| Slots::drawing_to(A.of(target))).collect();
        let mut start = 0;
        for swap in 1..=list.swaps {
            for &target in &job.node.writes {
                let back = self.frame.allocation(target).filter(|held| held.double_buffered);
                self.copy_mips(
                    target,
                    B,
                    back.map_or(0, |held| held.back_layout().mip_count),
                    CopyReason::LiteralSwap,
                );
            }
            let end = list.quads.partition_point(|quad| quad.swaps <= swap);
            loaded.draw(self.plan, Batch { quads: start..end, slots: &slots, update, area: DrawArea::All });
            start = end;
        }
    }

    /// "Chains".
    fn locate(&self, Read { resource, before }: Read) -> Found {
        let kept = before
            .filter(|&span| self.frame.allocation(resource).is_some_and(|held| held.has_snapshot(span)));
        Found { texture: kept.map_or(A, Snapshot).of(resource), version: 0 }
    }

    fn copy_mips(&mut self, resource: Entity, to: TextureSlot, mips: u32, reason: CopyReason) {
        let Some(held) = self.frame.allocation(resource) else { return };
        for mip in 0..mips {
            let whole = TexelBox::whole(held.layout.size.mip_extent(mip));
            self.plan.transfer_boxes(SlotCopy { from: A.of(resource), to, mip, reason }, &[whole]);
        }
    }

    fn generate_auto_mips(&mut self, resource: Entity) {
        if self.frame.allocation(resource).is_some_and(|held| held.mips == Mips::Auto) {
            self.generate_mips(resource, false);
        }
    }

    fn generate_mips(&mut self, resource: Entity, requested: bool) {
        if self.frame.allocation(resource).is_some_and(|held| held.layout.mip_count > 1) {
            self.plan.push(resource, Step::Mips { requested, area: Area::All });
        }
    }
}
