//! What a device can do, and how a texture is laid out on it. Plain data, so that it serves without a device too.

mod capabilities;
mod layout;

pub(crate) use capabilities::Capabilities;
pub use capabilities::{FORMATS, FormatUse};
pub(crate) use layout::{Layout, sample_type, scalar_of, wgsl_scalar, wgsl_texture};
