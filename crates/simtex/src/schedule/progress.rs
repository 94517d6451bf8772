//! What the schedule remembers of an entity from frame to frame.

use bevy_ecs::prelude::*;
use glam::IVec2;
use serde::{Deserialize, Serialize};

use super::pace::{EmitterState, Ticker};
use crate::prepare::Allocation;

#[derive(Component, Debug, Default)]
pub(crate) struct Progress {
    allocation: Option<Allocation>,
    pub(super) has_run: bool,
    /// It has initialised, or been drawn or copied to.
    pub(super) has_contents: bool,
    /// The sum of all scrolls.
    pub(super) origin: IVec2,
    pub(super) finished_updates: u32,
    pub(super) ticker: Ticker,
    pub(super) emitter_states: Vec<EmitterState>,
}

/// A [`Progress`] as a state stores it. A field that is added must have a default that leaves older states valid.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Counters {
    has_contents: bool,
    updates: u32,
    /// The seconds since the last tick.
    remainder: f64,
    /// The index of each one's next stamp, and the share of a stamp that it owes.
    emitters: Vec<(u64, f64)>,
}

impl Counters {
    pub fn are_valid(&self) -> bool {
        let is_emitter = |&(next, fraction): &(u64, f64)| next < 1 << 63 && (0.0..1.0).contains(&fraction);
        (0.0..f64::INFINITY).contains(&self.remainder) && self.emitters.iter().all(is_emitter)
    }
}

impl Progress {
    /// Starts afresh if the texture's texels are gone.
    pub(super) fn follow(&mut self, allocation: Option<Allocation>) {
        let before = std::mem::replace(&mut self.allocation, allocation);
        if before != allocation && !allocation.zip(before).is_some_and(|(now, before)| now.continues(&before))
        {
            self.restart();
        }
    }

    pub(super) fn restart(&mut self) {
        *self = Self { allocation: self.allocation, origin: self.origin, ..Self::default() };
    }

    pub(super) fn counters(&self) -> Counters {
        Counters {
            has_contents: self.has_contents,
            updates: self.finished_updates,
            remainder: self.ticker.seconds,
            emitters: self.emitter_states.iter().map(|state| (state.next, state.fraction)).collect(),
        }
    }

    pub(super) fn resume(&mut self, saved: &Counters) {
        (self.has_run, self.has_contents, self.finished_updates) = (true, saved.has_contents, saved.updates);
        self.ticker = Ticker { seconds: saved.remainder };
        self.emitter_states =
            saved.emitters.iter().map(|&(next, fraction)| EmitterState { next, fraction }).collect();
    }
}
