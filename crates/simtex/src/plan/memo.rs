//! What the planner remembers of a job from frame to frame.

use bevy_ecs::prelude::*;

use super::Work;
use super::batches::BatchList;
use super::calm::{Calm, Measurement, Obstacle, Rules, Verdict};
use super::contents::{Contents, Version};
use super::inputs::Inputs;
use crate::settings::CostModel;

#[derive(Component, Debug, Default)]
pub(crate) struct Memo {
    pub(super) analysis: Option<Analysis>,
    pub(super) done: Done,
    pub(super) calm: Calm,
}

/// What holds for every update, for as long as the key does.
#[derive(Debug)]
pub(super) struct Analysis {
    pub key: AnalysisKey,
    pub batches: BatchList,
    pub rules: Result<Rules, Obstacle>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct AnalysisKey {
    pub structure_revision: u64,
    /// A bit for each target that keeps its back slot.
    pub kept_backs: u64,
    pub cost_model: CostModel,
}

/// Work, with all that its result depends on apart from its targets.
pub(super) struct Outcome<'a> {
    pub work: Work,
    pub revision: u64,
    pub inputs: &'a Inputs,
    /// Regenerated mips undo only work that drew mips.
    pub draws_mips: bool,
}

/// The last work, if doing it again would change nothing.
#[derive(Debug, Default)]
pub(super) struct Done(Vec<Version>);

impl Memo {
    /// Takes note of what the GPU counted in an earlier frame.
    pub fn observe(&mut self, measured: Measurement) {
        self.calm.observe(measured);
    }

    /// Unknown until it has updated.
    pub fn verdict(&self) -> Option<Verdict<'_>> {
        Some(self.calm.verdict(&self.analysis.as_ref()?.rules))
    }
}

impl Done {
    /// The targets hold the result of just this work, on just these inputs.
    pub fn is(&self, outcome: &Outcome<'_>, targets: &[Contents]) -> bool {
        outcome.versions(targets).eq(self.0.iter().copied())
    }

    pub fn set(&mut self, outcome: Option<&Outcome<'_>>, targets: &[Contents]) {
        self.0.clear();
        self.0.extend(outcome.into_iter().flat_map(|outcome| outcome.versions(targets)));
    }
}

impl Outcome<'_> {
    fn versions(&self, targets: &[Contents]) -> impl Iterator<Item = Version> {
        let of_targets =
            targets.iter().map(|held| if self.draws_mips { held.version } else { held.base_version });
        [self.work as u64, self.revision].into_iter().chain(of_targets).chain(self.inputs.versions())
    }
}
