//! What each texture costs.

use std::ops::AddAssign;
use std::time::Duration;

use bevy_ecs::prelude::*;

/// What a texture costs. The runtime adds this and keeps it up to date.
#[derive(Component, Clone, Copy, Debug, Default, PartialEq)]
#[cfg_attr(feature = "reflect", derive(bevy_reflect::Reflect), reflect(Component))]
#[non_exhaustive]
pub struct Stats {
    /// In the latest frame.
    pub frame: Counts,
    /// Since it was spawned.
    pub total: Counts,
    /// The bytes of all its GPU textures or buffers, and of the books on which of its tiles sleep.
    pub memory: u64,
    /// The GPU time of its passes in a recent frame. Needs [`Options::gpu_timing`](crate::Options::gpu_timing).
    pub gpu_time: Option<Duration>,
}

/// Amounts of work.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "reflect", derive(bevy_reflect::Reflect))]
#[non_exhaustive]
pub struct Counts {
    /// Updates, skipped ones included.
    pub updates: u64,
    /// Render passes that clear or draw. Those of mip chains are not among them.
    pub render_passes: u64,
    /// Draw calls in those passes.
    pub draws: u64,
    /// Texels, or elements, moved by swaps.
    pub copied_texels: u64,
    /// The area of all draws, with those that make mips, copy boxes or look for change.
    ///
    /// Where tiles sleep, only the GPU knows it. A frame's figure is then that of one shortly before, and the total
    /// lags by those frames.
    pub shaded_texels: u64,
    /// Mip chains regenerated.
    pub mip_chains: u64,
    /// Dispatches of compute passes.
    #[cfg_attr(feature = "reflect", reflect(default))]
    pub dispatches: u64,
}

impl AddAssign for Counts {
    fn add_assign(&mut self, other: Self) {
        self.updates += other.updates;
        self.render_passes += other.render_passes;
        self.draws += other.draws;
        self.copied_texels += other.copied_texels;
        self.shaded_texels += other.shaded_texels;
        self.mip_chains += other.mip_chains;
        self.dispatches += other.dispatches;
    }
}
