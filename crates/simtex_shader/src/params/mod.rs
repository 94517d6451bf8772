//! Parameters: their values, their WGSL types, and the bytes that the two make together.

mod value;

pub use value::Value;
