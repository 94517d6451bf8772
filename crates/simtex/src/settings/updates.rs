//! When a texture updates.

use bevy_ecs::prelude::*;
use serde::Deserialize;

use super::Mode;
use super::serialize::serialize_without_defaults;

/// How often a texture updates without being asked.
#[derive(Component, Clone, Copy, Debug, PartialEq, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[cfg_attr(feature = "reflect", derive(bevy_reflect::Reflect), reflect(Component))]
#[non_exhaustive]
pub struct Updates {
    /// Starts as [`Mode::Realtime`].
    pub mode: Mode,
    /// The seconds between two `Realtime` ticks; 0 is one tick a frame.
    pub period: f64,
    /// The updates that each tick runs.
    pub steps: u32,
    /// The most ticks that a period may give in one frame. Further ones are dropped.
    pub max_catch_up: u32,
    /// Gives a `Realtime` texture one tick if it is new while time stands still, so that it has a picture.
    #[cfg_attr(feature = "reflect", reflect(default))]
    pub draw_once_if_paused: bool,
}

serialize_without_defaults!(Updates { mode, period, steps, max_catch_up, draw_once_if_paused });

impl Default for Updates {
    fn default() -> Self {
        Self::new(Mode::Realtime)
    }
}

impl Updates {
    /// One update a tick, and no period.
    pub const fn new(mode: Mode) -> Self {
        Self { mode, period: 0.0, steps: 1, max_catch_up: 1, draw_once_if_paused: false }
    }

    /// The seconds that a tick stands for, in a frame in which `elapsed` pass.
    pub(crate) fn tick_seconds(&self, elapsed: Option<f64>) -> f64 {
        if self.period > 0.0 { self.period } else { elapsed.unwrap_or(0.0) }
    }

    /// Sets [`period`](Self::period).
    pub const fn with_period(self, period: f64) -> Self {
        Self { period, ..self }
    }

    /// Sets [`steps`](Self::steps).
    pub const fn with_steps(self, steps: u32) -> Self {
        Self { steps, ..self }
    }

    /// Sets [`max_catch_up`](Self::max_catch_up).
    pub const fn with_max_catch_up(self, max_catch_up: u32) -> Self {
        Self { max_catch_up, ..self }
    }

    /// Sets [`draw_once_if_paused`](Self::draw_once_if_paused).
    pub const fn with_draw_once_if_paused(self, draw_once_if_paused: bool) -> Self {
        Self { draw_once_if_paused, ..self }
    }
}
