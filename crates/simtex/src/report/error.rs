//! What goes wrong, as data that a host can read and text that an author can act on.

use std::fmt;

use bevy_ecs::entity::{EntityMapper, MapEntities};
use bevy_ecs::prelude::*;
use simtex_shader::text::{printable, printable_name};

/// Where an [`Error`] has to be fixed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The text of a scene file.
    Scene,
    /// A shader, or a file that it imports.
    Shader,
    /// An image file.
    Image,
    /// A texture's settings. The texture pauses until they are fixed.
    Setting,
    /// A stamp, copy, readback or count of updates. It is dropped, and the texture goes on.
    Request,
    /// The adapter or device: there is none, it lacks a feature, it is out of memory or it was lost.
    Gpu,
    /// A save that cannot be made, or a saved state that cannot be read or loaded. Nothing has changed.
    State,
    /// A model file.
    Model,
}

/// Something that is wrong, with a message that names the texture, the offending value and the fix.
///
/// In a running world each error is written once, as a [`Message`].
#[derive(Clone, Debug, PartialEq, Eq, Message, thiserror::Error)]
#[error("{message}")]
pub struct Error {
    kind: ErrorKind,
    texture: Option<Entity>,
    message: String,
}

impl Error {
    pub(crate) fn new(kind: ErrorKind, message: impl fmt::Display) -> Self {
        Self { kind, texture: None, message: printable(message) }
    }

    /// An image or model file cannot be used.
    pub(crate) fn of_file(kind: ErrorKind, path: &str, cause: impl fmt::Display) -> Self {
        Self::new(kind, cause).within(format_args!("cannot read {path}"))
    }

    pub(crate) fn setting(message: impl fmt::Display) -> Self {
        Self::new(ErrorKind::Setting, with_breaks_of_names_escaped(message))
    }

    pub(crate) fn request(message: impl fmt::Display) -> Self {
        Self::new(ErrorKind::Request, message)
    }

    pub(crate) fn gpu(message: impl fmt::Display) -> Self {
        Self::new(ErrorKind::Gpu, message)
    }

    pub(crate) fn from_wgpu(error: &wgpu::Error) -> Self {
        match error {
            wgpu::Error::OutOfMemory { .. } => Self::out_of_memory(),
            _ => Self::gpu(format_args!("the GPU refused the work: {}", error.to_string().trim_end())),
        }
    }

    pub(crate) fn from_copy(error: simtex_copy::CopyError) -> Self {
        if matches!(error, simtex_copy::CopyError::OutOfMemory) {
            Self::out_of_memory()
        } else {
            Self::gpu(error)
        }
    }

    fn out_of_memory() -> Self {
        Self::gpu("the GPU is out of memory; use fewer or smaller textures, or a smaller format")
    }

    /// Puts the place where the error was found in front of the message.
    pub(crate) fn within(mut self, place: impl fmt::Display) -> Self {
        self.message = format!("{}: {}", printable_name(place), self.message);
        self
    }

    /// Adds a line to the message.
    pub(crate) fn noting(mut self, note: impl fmt::Display) -> Self {
        self.message = format!("{}\n  {}", self.message.trim_end(), printable(note));
        self
    }

    pub(crate) fn of_texture(mut self, texture: Entity) -> Self {
        self.texture = Some(texture);
        self
    }

    /// Where the error has to be fixed.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// The texture that the error belongs to, if any.
    pub fn texture(&self) -> Option<Entity> {
        self.texture
    }
}

/// A message goes on only with indented or numbered lines of source. Any other line break came with a name.
fn with_breaks_of_names_escaped(message: impl fmt::Display) -> String {
    let message = message.to_string();
    let mut lines = message.split('\n');
    let first = lines.next().unwrap_or_default().to_owned();
    lines.fold(first, |text, line| {
        let is_source = line.starts_with(|letter: char| letter == ' ' || letter.is_ascii_digit());
        text + if is_source { "\n" } else { "\\n" } + line
    })
}

impl MapEntities for Error {
    fn map_entities<M: EntityMapper>(&mut self, mapper: &mut M) {
        self.texture.map_entities(mapper);
    }
}

/// Every [`Error`] that one operation found. Never empty.
#[derive(Clone, PartialEq, Eq)]
pub struct Errors(Vec<Error>);

impl Errors {
    /// `Ok` for an empty list.
    pub(crate) fn check(errors: Vec<Error>) -> Result<(), Self> {
        if errors.is_empty() { Ok(()) } else { Err(Self(errors)) }
    }
}

impl From<Error> for Errors {
    fn from(error: Error) -> Self {
        Self(vec![error])
    }
}

impl std::ops::Deref for Errors {
    type Target = [Error];

    fn deref(&self) -> &[Error] {
        &self.0
    }
}

impl IntoIterator for Errors {
    type Item = Error;
    type IntoIter = std::vec::IntoIter<Error>;

    fn into_iter(self) -> Self::IntoIter {
        self.0.into_iter()
    }
}

impl fmt::Display for Errors {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (index, error) in self.0.iter().enumerate() {
            write!(f, "{}{error}", if index == 0 { "" } else { "\n" })?;
        }
        Ok(())
    }
}

// `unwrap` and a `main` that returns `Err` print with `Debug`, and source excerpts need their line breaks.
impl fmt::Debug for Errors {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl std::error::Error for Errors {}
