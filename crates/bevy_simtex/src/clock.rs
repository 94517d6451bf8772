//! The main world's clock, which follows virtual time.

use bevy::prelude::*;
use simtex::Clock;

/// [`Clock::paused`] is the game's to set. Time also stands still with `Time<Virtual>`.
#[derive(Resource, Default)]
pub(crate) struct Pause {
    by_game: bool,
    /// In this frame, for either reason.
    pub is_in_force: bool,
}

/// Sets the clock as the timelines and the render world are to see it.
pub(crate) fn follow_virtual_time(
    time: Res<Time<Virtual>>,
    mut clock: ResMut<Clock>,
    mut pause: ResMut<Pause>,
) {
    clock.delta = time.delta_secs_f64();
    pause.by_game = clock.paused;
    // Unlike `is_paused`, this speaks of the same frame as the delta, and covers a speed of zero.
    clock.paused |= time.effective_speed_f64() == 0.0;
    pause.is_in_force = clock.paused;
}

pub(crate) fn give_clock_back(mut clock: ResMut<Clock>, pause: Res<Pause>) {
    clock.paused = pause.by_game;
}
