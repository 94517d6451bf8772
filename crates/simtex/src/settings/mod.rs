//! What is wanted: the plain components that a host or a scene file sets.
//!
//! Nothing here does any work or checks any value. The next frame reads whatever is then in force.

mod buffer;
mod clock;
mod emitter;
pub(crate) mod format;
mod group;
mod image_file;
mod initialization;
mod material;
mod model;
mod options;
mod part;
mod paused;
mod requests;
mod scatter;
mod serialize;
mod solid_color;
mod texture;
mod triangles;
mod updates;
mod zone;

pub use buffer::SimBuffer;
pub(crate) use buffer::{IsResource, Memory, MemoryItem, texture_or_row};
pub use clock::Clock;
pub(crate) use clock::Time;
pub use emitter::{Emitter, Emitters};
pub use group::SimGroup;
pub use image_file::{ImageFile, ImageLayout};
pub use initialization::{Initialization, Mode};
pub use material::{Blend, Channels, Input, PassSettings, SimMaterial, Threads};
pub use model::SimModel;
pub use options::{CostModel, Options};
pub(crate) use options::{
    MAX_COUNTED_THREADS, MAX_QUADS, MAX_SCATTER_VERTICES, MAX_TEXTURES, MAX_THREADS, MAX_UPDATES, MAX_WORK,
    MAX_WRAPS, MAX_ZONE_PARAM_BYTES, MAX_ZONES,
};
pub use part::FramePart;
pub(crate) use part::FrameParts;
pub(crate) use paused::Pauses;
pub use paused::SimPaused;
pub(crate) use requests::Transfer;
pub use requests::{ReadbackId, Region, Requests, TextureCopy};
pub use scatter::{Scatter, ScatterMesh};
pub(crate) use serialize::serialize_as_default;
pub use solid_color::SolidColor;
pub use texture::{Filter, Mips, Resize, Rounding, Sampler, SimTexture, TextureSize, Wrap};
pub(crate) use triangles::Triangles;
#[cfg(feature = "models")]
pub(crate) use triangles::check_size as check_model_size;
pub use updates::Updates;
pub use zone::{Face, Faces, Zone, ZoneSpace, Zones};
