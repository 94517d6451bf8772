//! Many files as one program, and one program as a WGSL module that maps back to the files.

mod emit;
mod features;
mod graph;
mod loader;
mod module_path;
mod options;
mod program;

use std::task::Poll;

#[cfg(feature = "webgpu")]
pub(crate) use emit::ALLOW_DIVERGENCE;
pub(crate) use emit::{Contents, Linked, MAX_ARRAY_LENGTH, Patches};
pub(crate) use features::feature_warnings;
pub use loader::MAX_SHADER_BYTES;
pub use options::LinkOptions;
pub(crate) use program::{Item, Program, unmangle};

use crate::ShaderError;

/// Loads the shader at `path` and what it imports, through `read`.
pub(crate) fn load(
    path: &str,
    options: &LinkOptions,
    read: &mut loader::Read,
) -> Poll<Result<Program, ShaderError>> {
    loader::load(path, options, read).map(|modules| {
        let mut program = Program::new(modules?)?;
        program.order = graph::dependency_order(&program)?;
        graph::check_expansion(&program, &program.order)?;
        Ok(program)
    })
}
