//! Many files as one program, and one program as a WGSL module that maps back to the files.

mod emit;
mod graph;
mod loader;
mod module_path;
mod program;

pub(crate) use emit::{CLIPPED_ENTRY, Linked, MAX_ARRAY_LENGTH, Variant};
pub use loader::MAX_SHADER_BYTES;
pub(crate) use loader::load;
pub(crate) use program::{Item, Program, unmangle};
