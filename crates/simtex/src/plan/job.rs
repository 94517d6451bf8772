//! Plans one job's stamps and updates: which of them can be skipped, and how much of the others has to be drawn.

use std::ops::Range;

use bevy_ecs::prelude::*;

use super::batches::BatchList;
use super::builder::SlotCopy;
use super::calm::{Calm, ChangeLog, Changes, Handling, Rules, Update, Wake, decide};
use super::contents::Contents;
use super::frame::ReadyJob;
use super::inputs::Inputs;
use super::memo::{Analysis, AnalysisKey, Memo, Outcome};
use super::passes::{Batch, DrawArea, Slots};
use super::ping_pong::Move;
use super::{CopyReason, Plan, Step, Work};
use crate::geometry::DrawList;

/// Lists that keep their memory from one job to the next.
#[derive(Default)]
pub(super) struct Scratch {
    pub moves: Vec<Vec<Move>>,
    pub slots: Vec<Slots>,
}

pub(super) struct JobPlanner<'a> {
    pub plan: &'a mut Plan,
    pub job: ReadyJob<'a>,
    pub targets: &'a mut [Contents],
    pub inputs: &'a Inputs,
    /// Of the resources that are not among the targets.
    pub log_of: &'a dyn Fn(Entity) -> Option<&'a ChangeLog>,
    pub scratch: &'a mut Scratch,
}

impl JobPlanner<'_> {
    pub fn stamp(&mut self) {
        if !self.job.due.stamps.quads.is_empty() {
            self.draw_all(Work::Stamps, &self.batch(&self.job.due.stamps), 0..1);
        }
    }

    /// Runs the updates with these indices among the frame's.
    pub fn update(&mut self, Memo { analysis, done, calm }: &mut Memo, updates: Range<u32>) {
        if updates.is_empty() {
            return;
        }
        let Analysis { batches, rules, .. } = self.analyse(analysis);
        let (work, revision, due) = (Work::Update, self.job.prepared.revision, updates.len() as u32);
        let outcome = Outcome { work, revision, inputs: self.inputs, draws_mips: batches.draws_mips() };
        let needed = if batches.is_idempotent { u32::from(!done.is(&outcome, self.targets)) } else { due };
        if needed > 0 {
            let updates = updates.start..updates.start + needed;
            match calm.begin(rules, self.plan.frame) {
                Some((rules, tracks)) => {
                    let (program, inputs, log_of) = (self.job.program, self.inputs, self.log_of);
                    let update =
                        Update { rules, tracks, revision, program, inputs, log_of: &|read| log_of(read) };
                    updates.for_each(|index| self.update_where_awake(calm, &update, batches, index));
                }
                None => self.draw_all(work, batches, updates),
            }
            done.set(batches.is_idempotent.then_some(&outcome), self.targets);
        }
        if needed < due {
            self.plan.push(self.job.node.owner, Step::Skip { work, count: due - needed });
        }
    }

    fn update_where_awake(&mut self, calm: &mut Calm, update: &Update<'_>, batches: &BatchList, index: u32) {
        let begun = calm.begin_update(update, self.targets, self.plan.tiles.next_serial());
        let changes = calm.changes(update, self.targets);
        let wake = decide(&changes, update.means(&changes, self.targets));
        match &wake {
            Wake::Nothing => self.plan.push(self.job.node.owner, Step::Skip { work: Work::Update, count: 1 }),
            Wake::Boxes(boxes) => {
                let written =
                    self.targets.iter_mut().zip(&update.rules.targets).filter(|(_, rule)| rule.is_written);
                written.for_each(|(target, _)| target.overwritten(0, boxes));
                self.draw_area(update.rules, batches, index, DrawArea::Boxes(boxes));
            }
            Wake::Tiles => self.draw_tiles(update, &changes, batches, index),
            Wake::All => self.draw_all(Work::Update, batches, index..index + 1),
        }
        calm.end_update(begun, self.targets, wake == Wake::Tiles && !changes.is_from_outside);
    }

    /// Lists the tiles that are awake, draws them, and then compares them where a target needs that.
    fn draw_tiles(&mut self, update: &Update<'_>, changes: &Changes, batches: &BatchList, index: u32) {
        let (mut compared, mut flagged_by_list) = (Vec::new(), Vec::new());
        for (at, (target, rule)) in self.targets.iter_mut().zip(&update.rules.targets).enumerate() {
            match update.handling(rule, target) {
                Handling::Untouched => {}
                Handling::InPlace => flagged_by_list.push(target.overwritten_in_tiles(self.plan)),
                Handling::Compared => {
                    debug_assert!(
                        changes.include(&target.changes_after(target.slots_equal_at)),
                        "the back slot is stale outside the tiles that are drawn"
                    );
                    target.slots_equal_at = target.base_version;
                    compared.push((at, target.drawn_in_tiles(self.plan)));
                }
            }
        }
        let size = self.job.program.target.size.extent().truncate();
        let list = self.plan.list_tiles(self.job.node.owner, size, changes, &flagged_by_list);
        self.plan.tiles.use_list(list).update = Some(list);

        for &(at, _) in &compared {
            let target = &mut self.targets[at];
            let (from, policy) = (target.front(), target.swap_policy(0, self.job.due.updates - index));
            if let Some(pair) = target.ping_pong(0) {
                pair.replace_all(true, policy);
            }
            if !update.rules.targets[at].is_replaced {
                let to = target.front().slot;
                let copy =
                    SlotCopy { from: to.other().of(from.entity), to, mip: 0, reason: CopyReason::DrawnOver };
                self.plan.copy_tiles(copy, list);
            }
        }
        let area = if changes.is_everything { DrawArea::All } else { DrawArea::Tiles(list) };
        self.draw_area(update.rules, batches, index, area);
        compared
            .into_iter()
            .for_each(|(at, flag)| self.plan.compare_tiles(list, self.targets[at].front(), flag));
    }

    /// Draws the one batch that an update which can sleep has, to the front of each target.
    fn draw_area(&mut self, rules: &Rules, batches: &BatchList, update: u32, area: DrawArea<'_>) {
        self.scratch.slots.clear();
        self.scratch.slots.extend(self.targets.iter().map(Contents::front).zip(&rules.targets).map(
            |(front, rule)| {
                if rule.is_written { Slots::drawing_to(front) } else { Slots { front, previous: front.slot } }
            },
        ));
        let batch = Batch { quads: 0..batches.quads.len(), slots: &self.scratch.slots, update, area };
        self.plan.load(self.job.drawing(Work::Update, &batches.quads, self.inputs)).draw(self.plan, batch);
    }

    fn analyse<'m>(&self, known: &'m mut Option<Analysis>) -> &'m Analysis {
        let key = AnalysisKey {
            structure_revision: self.job.prepared.structure_revision,
            kept_backs: self
                .targets
                .iter()
                .fold(0, |bits: u64, target| bits.rotate_left(1) | u64::from(target.keeps_back)),
            cost_model: self.plan.adapter.cost_model,
        };
        known.take_if(|known| known.key != key);
        known.get_or_insert_with(|| {
            let mut batches = self.batch(&self.job.resolved.update);
            for (index, target) in self.targets.iter().enumerate().filter(|(_, target)| target.keeps_back) {
                batches.keep_in_back(index, target.whole(0));
            }
            Analysis {
                key,
                rules: Rules::new(&batches, self.job.program, self.targets, self.plan.adapter),
                batches,
            }
        })
    }

    fn batch(&self, list: &DrawList) -> BatchList {
        let targets: Vec<_> = self.targets.iter().map(|target| target.allocation.layout).collect();
        BatchList::new(list, &self.job.program.traits, &targets)
    }
}
