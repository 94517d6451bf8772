//! Parameters: their values, their WGSL types, and the bytes that the two make together.

mod element;
mod glsl;
mod layout;
mod serialize;
mod types;
mod value;
mod writer;

pub use element::{Element, Member, Word};
pub use layout::BufferLayout;
pub use types::{Param, ParamType};
pub use value::{Value, srgb_to_linear};
