//! Plans an update that draws only what can change.

use std::ops::Range;

use bevy_ecs::prelude::*;

use super::backoff::{Backoff, Measurement};
use super::changes::Changes;
use super::jobs::TileMark;
use super::narrow::Part;
use super::rules::{Obstacle, Rules, TargetRule};
use super::{Arena, ChangeLog};
use crate::geometry::{TexelBox, ZoneParams};
use crate::plan::batches::BatchList;
use crate::plan::contents::Version;
use crate::plan::inputs::FoundInput;
use crate::plan::texture::{Target, TexturePlanner};
use crate::plan::{CopyReason, Step, Work};
use crate::prepare::Program;
use crate::settings::CostModel;

/// What one texture remembers of its updates.
#[derive(Debug, Default)]
pub(in crate::plan) struct Calm {
    /// With the revision of the structure that they hold for.
    rules: Option<(RulesKey, Result<Rules, Obstacle>)>,
    last: Option<LastUpdate>,
    backoff: Backoff,
    /// Of its last update.
    frame: u64,
    /// From the job with this serial number on, its updates have woken nothing but their own changes.
    undisturbed_from: u64,
    /// Its last update is known to have changed nothing.
    is_at_rest: bool,
}

type RulesKey = (u64, CostModel);

/// How much of a texture its updates can leave alone.
pub(crate) enum Verdict<'a> {
    Sleeps,
    /// It could sleep, but so much of it moves that tracking rests.
    Busy,
    FollowsBoxes(&'a Obstacle),
    Dense(&'a Obstacle),
}

/// The versions that an update saw and left.
#[derive(Debug, Default)]
struct LastUpdate {
    revision: u64,
    targets: Vec<Range<Version>>,
    inputs: Vec<Version>,
}

/// What an update needs to know of the frame.
pub(in crate::plan) struct Surroundings<'a> {
    pub arena: &'a mut Arena,
    /// Of the simulated textures that are not being drawn.
    pub log_of: &'a dyn Fn(Entity) -> Option<&'a ChangeLog>,
    pub cost_model: CostModel,
    pub tracks_tiles: bool,
    pub frame: u64,
}

impl Calm {
    pub fn observe(&mut self, measured: Measurement) {
        self.backoff.observe(measured, self.frame);
        self.is_at_rest |= measured.changed == Some(0.0) && measured.serial >= self.undisturbed_from;
    }

    /// Unknown until it has updated.
    pub fn verdict(&self) -> Option<Verdict<'_>> {
        Some(match &self.rules.as_ref()?.1 {
            Err(obstacle) => Verdict::Dense(obstacle),
            Ok(Rules { tiles: Err(obstacle), .. }) => Verdict::FollowsBoxes(obstacle),
            Ok(_) if self.backoff.allows(self.frame) => Verdict::Sleeps,
            Ok(_) => Verdict::Busy,
        })
    }
}

/// One update that is being planned.
#[derive(Clone, Copy)]
struct Update<'a> {
    batches: &'a BatchList,
    params: &'a ZoneParams,
    program: &'a Program,
    rules: &'a Rules,
    index: u32,
    tracks: bool,
}

impl Update<'_> {
    /// Only a compare can put to sleep what keeps itself awake, whether directly or round a loop of `Previous` inputs.
    fn compares(&self, rule: &TargetRule, target: &Target) -> bool {
        let can = rule.is_written
            && target.allocation.double_buffered
            && (rule.is_replaced || target.prices.can_draw());
        self.tracks && can && (rule.feeds_back || target.is_read_early)
    }
}

impl TexturePlanner<'_> {
    /// Draws the batches once for each of `updates`, where that can change anything.
    pub(in crate::plan) fn run_updates(
        &mut self,
        (batches, params): (&BatchList, &ZoneParams),
        program: &Program,
        updates: Range<u32>,
    ) {
        let Surroundings { cost_model, tracks_tiles, frame, .. } = self.surroundings;
        let key = (self.prepared.structure_revision, cost_model);
        let known = self.caches.calm.rules.take().filter(|(made_for, _)| *made_for == key);
        let rules = known.map_or_else(
            || Rules::new(batches, program, self.targets, (cost_model, tracks_tiles)),
            |(_, rules)| rules,
        );
        let tracks =
            rules.as_ref().is_ok_and(|rules| rules.tiles.is_ok()) && self.caches.calm.backoff.allows(frame);
        match rules.as_ref().ok().filter(|rules| tracks || rules.targets.iter().all(|rule| !rule.feeds_back))
        {
            Some(rules) => updates
                .for_each(|index| self.run_update(Update { batches, params, program, rules, index, tracks })),
            None => {
                self.caches.calm.last = None;
                self.run(Work::Update, (batches, params), program, updates);
            }
        }
        (self.caches.calm.rules, self.caches.calm.frame) = (Some((key, rules)), frame);
    }

    fn run_update(&mut self, update: Update<'_>) {
        let (changes, is_disturbed) = self.find_changes(update);
        let serial = self.builder.plan.tiles.next_serial();
        let before: Vec<Version> = self.targets.iter().map(|target| target.contents.base_version).collect();
        if changes.is_empty() {
            self.builder.push(Step::Skip { work: Work::Update, count: 1 });
        } else if !self.draw_changes(update, &changes) {
            self.run(
                Work::Update,
                (update.batches, update.params),
                update.program,
                update.index..update.index + 1,
            );
        }

        let is_tracked = self.builder.plan.tiles.next_serial() > serial;
        if is_disturbed || !is_tracked {
            self.caches.calm.undisturbed_from = serial;
        }
        let after = self.targets.iter().map(|target| target.contents.base_version);
        self.caches.calm.last = Some(LastUpdate {
            revision: self.prepared.revision,
            targets: before.into_iter().zip(after).map(|(before, after)| before..after).collect(),
            inputs: self.inputs.versions().collect(),
        });
    }

    /// What an update has to draw, and whether more than its own last result is the cause.
    fn find_changes(&mut self, update: Update<'_>) -> (Changes, bool) {
        let (calm, size) = (&mut self.caches.calm, self.builder.size.extent().truncate());
        let is_at_rest = std::mem::take(&mut calm.is_at_rest);
        let Some(last) = calm.last.as_ref().filter(|last| last.revision == self.prepared.revision) else {
            return (Changes { is_everything: true, ..Changes::default() }, true);
        };
        let mut changes = Changes::default();
        for ((target, rule), versions) in
            self.targets.iter_mut().zip(&update.rules.targets).zip(&last.targets)
        {
            if is_at_rest && update.compares(rule, target) {
                target.contents.changes.note_rest(versions.start);
            }
            let after = match update.compares(rule, target) {
                true => versions.start.min(target.contents.slots_equal_at),
                false => versions.end,
            };
            changes.add(&target.contents.changes, after, size, || Some(rule.reads));
        }
        let own_sources = changes.sources.len();

        // Passes that stamps have bound since then come last, and are not among the update's.
        for (&FoundInput { pass, binding, texture, version }, &seen) in
            self.inputs.list.iter().zip(&last.inputs)
        {
            if version != seen && update.batches.quads.iter().any(|quad| quad.pass == pass) {
                let drawn = self.targets.iter().find(|target| target.entity == texture.entity);
                match drawn
                    .map(|target| &target.contents.changes)
                    .or((self.surroundings.log_of)(texture.entity))
                {
                    Some(log) => {
                        changes.add(log, seen, size, || update.program.input_reads(pass, binding).ok())
                    }
                    None => changes.is_everything = true,
                }
            }
        }
        let is_disturbed =
            changes.is_everything || !changes.boxes.is_empty() || changes.sources.len() > own_sources;
        (changes, is_disturbed)
    }

    /// Says whether it did. If not, drawing everything is the cheaper way, or the only one.
    fn draw_changes(&mut self, update: Update<'_>, changes: &Changes) -> bool {
        let targets = || self.targets.iter().zip(&update.rules.targets);
        let compares = targets().any(|(target, rule)| update.compares(rule, target));
        let mut in_place =
            targets().filter(|(target, rule)| rule.is_written && !update.compares(rule, target));
        // A find must not mark a map that it reads.
        let is_source = |target: &Target| {
            let own = target.contents.changes.tiles_after(0);
            changes.sources.iter().any(|source| own.is_some_and(|own| own.first_run == source.first_run))
        };
        if in_place.any(|(target, _)| target.keeps_back || is_source(target)) {
            return false;
        }
        if compares || (update.tracks && !changes.is_everything && !changes.sources.is_empty()) {
            self.draw_tiles(update, changes);
            return true;
        }
        if changes.is_everything || !changes.sources.is_empty() {
            return false;
        }
        let boxes = Part::disjoint(&changes.boxes, update.batches.quads.len());
        let is_little =
            2 * boxes.iter().copied().map(TexelBox::volume).sum::<u64>() < self.targets[0].whole(0).volume();
        if is_little {
            self.redraw_boxes(update, boxes);
        }
        is_little
    }

    fn redraw_boxes(&mut self, update: Update<'_>, boxes: Vec<TexelBox>) {
        self.reset_slots();
        for (target, _) in
            self.targets.iter_mut().zip(&update.rules.targets).filter(|(_, rule)| rule.is_written)
        {
            target.contents.overwritten_in(0, &boxes);
        }
        self.draw_part(update, Some(&Part::Boxes(boxes)));
    }

    fn draw_tiles(&mut self, update: Update<'_>, changes: &Changes) {
        let (mut compared, mut marks) = (Vec::<(usize, TileMark)>::new(), Vec::new());
        for (index, (target, rule)) in self.targets.iter_mut().zip(&update.rules.targets).enumerate() {
            if !rule.is_written {
                continue;
            }
            let (before, version) = (target.contents.base_version, target.contents.next_base_version());
            let mark =
                target.contents.changes.note_tiles(version, self.surroundings.arena, &mut self.builder);
            if update.compares(rule, target) {
                target.contents.slots_equal_at = before;
                compared.push((index, mark));
            } else {
                let whole = target.whole(0);
                target.contents.ping_pong(0).into_iter().for_each(|pair| pair.touch(whole));
                marks.push(mark);
            }
        }
        let list = self.builder.find_tiles(changes, &marks);
        self.builder.plan.tiles.uses[list as usize].update = Some(list);

        for &(index, _) in &compared {
            self.exchange(index, update.index);
            let (target, reason) = (&self.targets[index], CopyReason::DrawnOver);
            let (front, is_replaced) = (target.front(), update.rules.targets[index].is_replaced);
            if !is_replaced {
                self.builder.mirror_tiles((front.slot.other().of(front.entity), front.slot), list, reason);
            }
        }
        self.reset_slots();
        self.draw_part(update, Some(&Part::Tiles(list)).filter(|_| !changes.is_everything));
        for (index, mark) in compared {
            self.builder.compare_tiles(list, self.targets[index].front(), mark, self.surroundings.cost_model);
        }
    }

    /// Draws the one batch to each target's front. Without a part it draws all of it.
    fn draw_part(&mut self, update: Update<'_>, part: Option<&Part>) {
        for (slots, _) in
            self.scratch.slots.iter_mut().zip(&update.rules.targets).filter(|(_, rule)| !rule.is_written)
        {
            slots.previous = slots.front;
        }
        let loaded = self.load(Work::Update, (&update.batches.quads, update.params), update.program);
        let first_step = self.builder.plan.steps.len();
        self.builder.draw(
            &loaded,
            0..loaded.quads.len(),
            &self.scratch.slots,
            self.time_of(Work::Update, update.index),
        );
        if let Some(part) = part {
            self.builder.narrow(first_step, &loaded, part);
        }
    }
}
