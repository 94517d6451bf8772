//! Parameters: their values, their WGSL types, and the bytes that the two make together.

mod layout;
mod value;
mod writer;

pub use layout::{BufferLayout, Param, ParamType};
pub use value::Value;
