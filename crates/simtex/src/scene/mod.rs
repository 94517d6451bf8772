//! Scene files: from RON text to a [`Template`], and back.
//!
//! | Module | Job |
//! |---|---|
//! | [`schema`] | The format, as plain data |
//! | `syntax`, `read`, `write` | That data from text, with each error at its line, and text from it |
//! | `formula` | Parses each `Param`, `Expr`, `Curve` and `Like` |
//! | `template` | Resolves the names, for `blueprint`s of the settings |
//!
//! All of this is about one file. [`expand`](crate::expand) joins files, and puts them into a world.

pub(crate) mod blueprint;
pub(crate) mod formula;
pub(crate) mod names;
pub(crate) mod problem;
pub(crate) mod read;
pub mod schema;
mod syntax;
mod template;
#[cfg(test)]
pub(crate) mod tests;
mod write;

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use simtex_shader::text;

pub use self::schema::SceneFile;
pub(crate) use self::syntax::{MAX_DIAGNOSTICS, clip};
pub(crate) use self::template::Template;
use crate::report::{Error, ErrorKind, Errors};

pub(crate) const MAX_FILE_BYTES: u64 = 64 << 20;

impl SceneFile {
    /// Reads a scene file, to edit it. Comments are not kept, and paths stay as they are written.
    ///
    /// # Errors
    /// The file cannot be read or is over 64 MiB, or as for [`parse`](Self::parse).
    pub fn open(path: impl AsRef<Path>) -> Result<Self, Errors> {
        Self::parse(read_file(path.as_ref())?, &text::of_path(path.as_ref()))
    }

    /// Parses a scene file's contents, in every spelling that scenes allow. `path` names the file in errors.
    ///
    /// # Errors
    /// Each error of syntax, type or name, with its line. The files of its effects are not opened.
    pub fn parse(bytes: impl AsRef<[u8]>, path: &str) -> Result<Self, Errors> {
        parse(bytes, path, &mut |_| {}).map(|(file, _)| file)
    }
}

pub(crate) fn read_file(path: &Path) -> Result<Vec<u8>, Error> {
    let name = path.to_string_lossy();
    let unreadable = |cause: io::Error| error(format_args!("cannot read the scene: {cause}")).within(&name);
    let file = File::open(path).map_err(unreadable)?;
    check_size(file.metadata().map_err(unreadable)?.len(), &name)?;
    // A pipe has no size to check beforehand.
    let mut bytes = Vec::new();
    file.take(MAX_FILE_BYTES + 1).read_to_end(&mut bytes).map_err(unreadable)?;
    Ok(bytes)
}

/// `amend` may change what was read before it is checked.
pub(crate) fn parse(
    bytes: impl AsRef<[u8]>,
    path: &str,
    amend: &mut dyn FnMut(&mut SceneFile),
) -> Result<(SceneFile, Template), Errors> {
    check_size(bytes.as_ref().len() as u64, path)?;
    let text = text::decode(bytes.as_ref()).map_err(|cause| error(cause).within(path))?;
    drop(bytes);
    read::scene(&text, path, amend)
}

pub(crate) fn error(message: impl std::fmt::Display) -> Error {
    Error::new(ErrorKind::Scene, message)
}

fn check_size(bytes: u64, path: &str) -> Result<(), Error> {
    if bytes <= MAX_FILE_BYTES {
        return Ok(());
    }
    let limit = MAX_FILE_BYTES >> 20;
    Err(error(format_args!("{bytes} bytes are more than a scene's limit of {limit} MiB; split it"))
        .within(path))
}
