//! Finds likely mistakes: things that run, but are seldom meant.
//!
//! Each goes into the texture's `Health`, and `report` tells the host of it.

mod coupling;
mod mips;
mod params;
mod rounds;
mod samples;
mod settings;
mod texels;
mod ticks;

use bevy_ecs::prelude::*;
use bevy_ecs::schedule::ScheduleConfigs;
use bevy_ecs::system::ScheduleSystem;

pub(crate) use mips::warn_of_undrawn_mips;
pub(crate) use texels::warn_of_non_finite;
pub(crate) use ticks::FixedDelta;

/// What it takes to find a texture's warnings over several frames.
#[derive(Component, Debug, Default)]
pub(crate) struct Evidence {
    ticks: ticks::Window,
    has_stamped_inside: bool,
    /// A bit for each mip that a request has filled.
    requested_mips: u32,
}

/// Run them after `prepare`, and before the requests are taken.
pub(crate) fn find_warnings() -> ScheduleConfigs<ScheduleSystem> {
    (
        settings::warn_of_zones,
        settings::warn_of_stamps,
        settings::warn_of_seeds,
        samples::warn_of_undefined_mips,
        params::warn_of_unset_params,
        mips::note_requested_mips,
        rounds::warn_of_piling_up,
        ticks::warn_of_dropped_ticks,
        coupling::warn_of_coupled_steps,
        texels::warn_of_readbacks,
    )
        .chain()
}
