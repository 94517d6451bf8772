//! Works out what has changed since a job's last update.

use std::ops::Range;

use bevy_ecs::prelude::*;

use super::ChangeLog;
use super::backoff::{Backoff, Measurement};
use super::changes::Changes;
use super::decision::Means;
use super::rules::{Obstacle, Rules, TargetRule};
use crate::plan::contents::{Contents, Version};
use crate::plan::inputs::{FoundInput, Inputs};
use crate::prepare::Program;

/// What one job remembers of its updates.
#[derive(Debug, Default)]
pub(in crate::plan) struct Calm {
    last: Option<LastUpdate>,
    backoff: Backoff,
    /// Of its last update.
    frame: u64,
    /// From the dispatch with this serial number on, nothing has changed it from outside.
    left_alone_from: u64,
    /// Its last update is known to have changed nothing.
    is_at_rest: bool,
}

/// How much of a texture its updates can leave alone.
pub(crate) enum Verdict<'a> {
    Sleeps,
    /// It could sleep, but so much of it is changing that nothing looks for calm tiles just now.
    Busy,
    FollowsBoxes(&'a Obstacle),
    Dense(&'a Obstacle),
}

/// The versions that an update saw and left.
#[derive(Debug)]
pub(in crate::plan) struct LastUpdate {
    revision: u64,
    /// Of the first dispatch that it can make.
    serial: u64,
    targets: Vec<Range<Version>>,
    inputs: Vec<Version>,
}

/// An update that can sleep.
pub(in crate::plan) struct Update<'a> {
    pub rules: &'a Rules,
    /// The GPU may list tiles for it.
    pub tracks: bool,
    pub revision: u64,
    pub program: &'a Program,
    pub inputs: &'a Inputs,
    pub log_of: &'a dyn Fn(Entity) -> Option<&'a ChangeLog>,
}

/// What an update that draws tiles does with one target.
#[derive(Clone, Copy, PartialEq)]
pub(in crate::plan) enum Handling {
    Untouched,
    /// It draws to the front, and every tile that it draws counts as changed.
    InPlace,
    /// It draws to the back, exchanges the slots, and has the GPU compare them.
    Compared,
}

impl Calm {
    pub fn observe(&mut self, measured: Measurement) {
        self.backoff.observe(measured, self.frame);
        self.is_at_rest |= measured.changed == Some(0.0) && measured.serial >= self.left_alone_from;
    }

    pub fn verdict<'a>(&self, rules: &'a Result<Rules, Obstacle>) -> Verdict<'a> {
        match rules {
            Err(obstacle) => Verdict::Dense(obstacle),
            Ok(Rules { tiles: Err(obstacle), .. }) => Verdict::FollowsBoxes(obstacle),
            Ok(_) if self.backoff.allows(self.frame) => Verdict::Sleeps,
            Ok(_) => Verdict::Busy,
        }
    }

    /// The rules, and whether tiles are tracked, if the updates of this frame can sleep.
    pub fn begin<'a>(&mut self, rules: &'a Result<Rules, Obstacle>, frame: u64) -> Option<(&'a Rules, bool)> {
        self.frame = frame;
        let tracks = matches!(self.verdict(rules), Verdict::Sleeps);
        let rules =
            rules.as_ref().ok().filter(|rules| tracks || rules.targets.iter().all(|rule| !rule.feeds_back));
        self.last.take_if(|_| rules.is_none());
        Some((rules?, tracks))
    }

    /// Passes on the GPU's word that the last update changed nothing, and notes what this one starts from.
    pub fn begin_update(&mut self, update: &Update<'_>, targets: &mut [Contents], serial: u64) -> LastUpdate {
        self.last.take_if(|last| last.revision != update.revision);
        if let (true, Some(last)) = (std::mem::take(&mut self.is_at_rest), &self.last) {
            for ((target, rule), versions) in targets.iter_mut().zip(&update.rules.targets).zip(&last.targets)
            {
                if update.handling(rule, target) == Handling::Compared {
                    target.changes.note_rest(versions.start);
                }
            }
        }
        let targets = targets.iter().map(|target| target.base_version..target.base_version).collect();
        LastUpdate { revision: update.revision, serial, targets, inputs: update.inputs.versions().collect() }
    }

    /// `is_left_alone` says that it drew tiles, and that only its own last result woke them.
    pub fn end_update(&mut self, mut begun: LastUpdate, targets: &[Contents], is_left_alone: bool) {
        begun
            .targets
            .iter_mut()
            .zip(targets)
            .for_each(|(versions, target)| versions.end = target.base_version);
        self.left_alone_from = if is_left_alone { self.left_alone_from } else { begun.serial };
        self.last = Some(begun);
    }

    /// The texels whose result can differ from what the targets hold.
    pub fn changes(&self, update: &Update<'_>, targets: &[Contents]) -> Changes {
        let Some(last) = &self.last else { return Changes::everything() };
        let (mut changes, size) = (Changes::default(), update.program.target.size.extent().truncate());
        for ((target, rule), versions) in targets.iter().zip(&update.rules.targets).zip(&last.targets) {
            let after = match update.handling(rule, target) {
                Handling::Compared => versions.start.min(target.slots_equal_at),
                Handling::InPlace | Handling::Untouched => versions.end,
            };
            changes.add(target.log(), after, size, || Some(rule.reads));
        }
        let own_sources = changes.sources.len();

        // Passes that stamps have bound since then come last, and are not among the update's.
        for (&FoundInput { pass, binding, found }, &seen) in update.inputs.0.iter().zip(&last.inputs) {
            if found.version != seen && update.rules.passes.contains(&pass) {
                let own = targets.iter().find(|target| target.entity == found.texture.entity);
                match own.map(Contents::log).or((update.log_of)(found.texture.entity)) {
                    Some(log) => {
                        changes.add(log, seen, size, || update.program.input_reads(pass, binding).ok())
                    }
                    None => changes.is_everything = true,
                }
            }
        }
        changes.is_from_outside =
            changes.is_everything || !changes.boxes.is_empty() || changes.sources.len() > own_sources;
        changes
    }
}

impl Update<'_> {
    /// Only a compare can put to sleep what keeps itself awake, whether directly or round a loop of `Previous` inputs.
    pub fn handling(&self, rule: &TargetRule, target: &Contents) -> Handling {
        let can_compare = target.allocation.double_buffered && (rule.is_replaced || target.prices.can_draw());
        match rule.is_written {
            false => Handling::Untouched,
            true if self.tracks && can_compare && (rule.feeds_back || target.is_read_early) => {
                Handling::Compared
            }
            true => Handling::InPlace,
        }
    }

    pub fn means(&self, changes: &Changes, targets: &[Contents]) -> Means {
        let handled = |wanted| {
            targets
                .iter()
                .zip(&self.rules.targets)
                .filter(move |(it, rule)| self.handling(rule, it) == wanted)
        };
        // Drawing in place would leave the back slot stale, and one dispatch cannot flag tiles in a map that it reads.
        let is_read =
            |target: &Contents| changes.sources.iter().any(|source| target.changes.has_map_of(source));
        Means {
            tracks: self.tracks,
            compares: handled(Handling::Compared).next().is_some(),
            fits_in_place: handled(Handling::InPlace)
                .all(|(target, _)| !target.keeps_back && !is_read(target)),
            quads: self.rules.quads,
            whole: self.rules.whole,
        }
    }
}
