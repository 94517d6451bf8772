//! The host's time.

use bevy_ecs::prelude::*;
use serde::{Deserialize, Serialize};

/// The simulation's clock. The host sets [`delta`](Self::delta) before each frame.
#[derive(Resource, Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Clock {
    /// The seconds by which each frame advances the clock. Starts at 1/60.
    pub delta: f64,
    /// Stops time: nothing in `Realtime` mode runs, and emitters and timelines rest.
    /// Requests and `OnLoad` work still run.
    pub paused: bool,
    time: f64,
    frames: u64,
}

/// How far a [`Clock`] or a scene instance has come.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Time {
    pub seconds: f64,
    pub frames: u64,
}

impl Default for Clock {
    fn default() -> Self {
        Self { delta: 1.0 / 60.0, paused: false, time: 0.0, frames: 0 }
    }
}

impl Clock {
    /// The seconds simulated so far.
    pub fn time(&self) -> f64 {
        self.time
    }

    /// The index of the latest frame, from 0. Paused frames do not count.
    pub fn frame(&self) -> u64 {
        self.frames.saturating_sub(1)
    }

    /// The delta is a number of seconds that time can advance by.
    pub(crate) fn has_valid_delta(&self) -> bool {
        (0.0..=f64::from(f32::MAX)).contains(&self.delta)
    }

    /// Time passes in this frame.
    pub(crate) fn is_running(&self) -> bool {
        !self.paused && self.has_valid_delta()
    }

    pub(crate) fn get(&self) -> Time {
        Time { seconds: self.time, frames: self.frames }
    }

    pub(crate) fn set(&mut self, Time { seconds, frames }: Time) {
        (self.time, self.frames) = (seconds, frames);
    }

    pub(crate) fn advance(&mut self) {
        if self.is_running() {
            self.time += self.delta;
            self.frames += 1;
        }
    }
}
