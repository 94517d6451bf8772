//! Settings of the whole runtime, and the fixed limits beside them.

use bevy_ecs::prelude::*;

/// Textures in one world.
pub(crate) const MAX_TEXTURES: usize = 1 << 16;
/// Zones plus stamps of one texture in a frame.
pub(crate) const MAX_ZONES: usize = 1 << 20;
/// Bytes of the params that the zones, or the stamps, of one texture set for themselves.
pub(crate) const MAX_ZONE_PARAM_BYTES: usize = 128 << 20;
/// Pieces that wrapping cuts the zones, or the stamps, of one texture into.
pub(crate) const MAX_QUADS: usize = 1 << 21;
/// Updates of one texture in a frame.
pub(crate) const MAX_UPDATES: u64 = 1 << 16;
/// Zones and stamps, times their layers, times the updates, of one texture in a frame.
pub(crate) const MAX_WORK: u64 = 1 << 23;
/// Times that a wrapped zone may go round the texture, on each axis.
pub(crate) const MAX_WRAPS: f64 = 16.0;
/// Vertices of one scatter mesh.
pub(crate) const MAX_SCATTER_VERTICES: u64 = 1 << 23;
/// Threads that one pass may be given.
pub(crate) const MAX_THREADS: u64 = 1 << 30;
/// Threads of a pass that takes their number from a buffer.
pub(crate) const MAX_COUNTED_THREADS: u32 = 1 << 26;

/// Settings that hold for every texture in the world.
#[derive(Resource, Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Options {
    /// Runs every rule literally: a whole copy at each swap, and no work skipped. The texels are the same.
    pub reference: bool,
    /// The bytes that all textures, buffers and images together may take. Starts at 4 GiB.
    pub memory_limit: u64,
    /// Measures each texture's GPU time, where the device has timestamp queries.
    pub gpu_timing: bool,
    /// What the planner takes to be cheap. Without one it goes by the adapter's type. The texels are the same.
    pub cost_model: Option<CostModel>,
}

/// A kind of adapter, by what its work costs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum CostModel {
    /// A GPU, discrete or integrated: texels are cheap, and barriers and loaded attachments are not.
    Card,
    /// A rasteriser on the CPU: barriers are free, and texels are not.
    Software,
}

impl CostModel {
    /// Looking for change costs about as much as shading a square of this side.
    pub(crate) fn least_tiled_side(self) -> u32 {
        if self == Self::Card { 512 } else { 256 }
    }
}

impl Default for Options {
    fn default() -> Self {
        Self { reference: false, memory_limit: 4 << 30, gpu_timing: false, cost_model: None }
    }
}
