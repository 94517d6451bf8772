//! Save games: what a texture, a group or a scene instance has computed, taken out of a world and put back.
//!
//! A save or a load is cut into one request for each of the entity's `parts`. So it reaches the textures as any
//! request does, also where they run in another world than the game's.
//!
//! | Module | Job |
//! |---|---|
//! | `save` | Asks each part for its state after a frame's work, and gathers the replies |
//! | `load` | Checks that a state fits, and hands each part its own |
//! | `format` | A state as bytes |

mod format;
mod load;
mod parts;
mod save;

use std::sync::Arc;

pub use load::{LoadState, load_states};
pub(crate) use load::{PartLoad, load_now};
pub(crate) use save::{PendingSave, Reply};
pub use save::{SaveState, Saved, save_states};
use serde::{Deserialize, Serialize};
use simtex_image::Texels;
use wgpu::TextureFormat;

use crate::expand::SavedScene;
use crate::prepare::Allocation;
use crate::schedule::Counters;
use crate::settings::{SimTexture, TextureSize, Time};

/// All that the next frame of a texture, a group or a scene instance depends on, apart from its settings: texels,
/// mips, counters, the clock, the place in a timeline and the values of declared params. Clones share them.
///
/// It comes from [`SaveState`] or [`Simulation::save`](crate::Simulation::save).
#[derive(Clone, PartialEq)]
pub struct SavedState(Arc<Contents>);

#[derive(Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Contents {
    clock: Time,
    /// A scene instance's next frame.
    timeline: Option<u64>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    scene: Option<SavedScene>,
    parts: Vec<(String, Part)>,
}

/// The state of one texture or group.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Part {
    pub counters: Counters,
    /// A group has none.
    pub shape: Option<Shape>,
    /// The sum of its scrolls.
    #[serde(default)]
    pub origin: [i32; 2],
    /// One for each mip.
    #[serde(skip)]
    pub levels: Vec<Arc<Texels>>,
}

/// What a texture must have in common with the one that was saved.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Shape {
    pub size: TextureSize,
    #[serde(with = "crate::settings::format")]
    pub format: TextureFormat,
    pub mips: u32,
    /// Set for a buffer: the bytes of an element. Its settings alone do not tell them.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub stride: Option<u32>,
}

impl Shape {
    /// Of a texture, or of a buffer as a row.
    pub fn new(texture: &SimTexture, is_buffer: bool) -> Self {
        Self {
            size: texture.size,
            format: texture.format,
            mips: texture.mip_count(),
            stride: is_buffer.then_some(0),
        }
    }

    /// The two are equal, but perhaps for their strides.
    pub fn is_like(&self, other: &Self) -> bool {
        *self == Self { stride: other.stride.map(|_| self.stride.unwrap_or(0)), ..*other }
    }

    /// That of the texels which a state holds of one mip.
    fn level_size(&self, mip: u32) -> [u32; 3] {
        let extent = self.size.mip_extent(mip);
        self.stride.map_or(extent.into(), |stride| [stride / 4, extent.x, 1])
    }
}

impl SavedState {
    /// How many frames the [`Clock`](crate::Clock) had counted, which is the index of the next one.
    pub fn frames(&self) -> u64 {
        self.0.clock.frames
    }
}

impl std::fmt::Debug for SavedState {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("SavedState").field("frames", &self.frames()).finish_non_exhaustive()
    }
}

impl From<&Allocation> for Shape {
    fn from(&Allocation { layout, stride, .. }: &Allocation) -> Self {
        let stride = layout.is_buffer.then_some(stride);
        Self { size: layout.size, format: layout.format, mips: layout.mip_count, stride }
    }
}

impl std::fmt::Display for Shape {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let mips = if self.mips > 1 { "with" } else { "without" };
        match (self.stride, self.size.extent().x) {
            (Some(0), count) => write!(f, "a buffer of {count} elements"),
            (Some(stride), count) => write!(f, "a buffer of {count} elements of {stride} bytes"),
            (None, _) => write!(f, "{:?} in {:?} {mips} mips", self.size, self.format),
        }
    }
}
