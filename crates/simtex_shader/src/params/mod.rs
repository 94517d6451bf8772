//! Parameters: their values, their WGSL types, and the bytes that the two make together.

mod glsl;
mod layout;
mod serialize;
mod types;
mod value;
mod writer;

pub use layout::BufferLayout;
pub use types::{Param, ParamType};
pub use value::{Value, srgb_to_linear};
