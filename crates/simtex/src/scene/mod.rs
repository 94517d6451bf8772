//! Scene files: RON text that becomes the components of [`settings`](crate::settings), and a timeline.
//!
//! [`schema`] is the format, `read` fills it from text with the help of `syntax`, and it resolves to a
//! [`Scene`]. `instance` puts that into a world, and `timeline` plays its commands. `capture` and `write`
//! go the other way.

mod capture;
mod files;
mod instance;
mod names;
mod read;
pub mod schema;
mod seek;
mod syntax;
#[cfg(test)]
mod tests;
mod timeline;
mod write;

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;
use std::sync::Arc;

use simtex_shader::{Value, text};

pub use self::instance::SceneInstance;
use self::instance::{Blueprint, GroupBlueprint};
use self::names::Names;
pub use self::schema::SceneFile;
use self::timeline::Cue;
pub use self::timeline::play_timelines;
use crate::report::{Error, ErrorKind, Errors};

const MAX_FILE_BYTES: u64 = 64 << 20;

/// The textures and timeline of a scene file, ready to be spawned any number of times.
///
/// ```
/// use bevy_ecs::world::World;
/// use simtex::{Scene, SceneInstance};
///
/// let scene = Scene::parse(r#"(textures: {"water": (size: D2(512, 512))})"#, "pond.ron")?;
/// let mut world = World::new();
/// let root = scene.spawn(&mut world);
/// let instance = world.get::<SceneInstance>(root).unwrap();
/// assert_eq!(instance.get("water"), Some(instance.output()));
/// # Ok::<(), simtex::Errors>(())
/// ```
#[derive(Clone, Debug)]
pub struct Scene {
    names: Arc<Names>,
    /// In the order of the names. Never empty.
    textures: Vec<Blueprint>,
    groups: Vec<GroupBlueprint>,
    output: usize,
    frames: u64,
    /// Sorted by frame.
    timeline: Arc<Vec<Cue>>,
}

impl Scene {
    /// Reads a scene file. The shaders and images that it names are not opened.
    ///
    /// # Errors
    /// The file cannot be read or is over 64 MiB, or as for [`parse`](Self::parse).
    pub fn open(path: impl AsRef<Path>) -> Result<Self, Errors> {
        Self::parse(read_file(path.as_ref())?, &text::of_path(path.as_ref()))
    }

    /// Parses a scene file's contents, in UTF-8, UTF-16 or Windows-1252.
    ///
    /// `path` names the file in errors, and the paths of shaders and images start from its folder.
    ///
    /// # Errors
    /// Each error of syntax, type or name, with its line. Values are checked when the textures first run.
    pub fn parse(bytes: impl AsRef<[u8]>, path: &str) -> Result<Self, Errors> {
        parse(bytes, path).map(|(_, scene)| scene)
    }

    /// Parses a param's value as a scene file writes it, such as `0.5` or `(1, 0, 0)`.
    ///
    /// # Errors
    /// The first error in the text.
    pub fn parse_value(text: &str) -> Result<Value, Error> {
        read::lone_value(text, "value").map_err(|errors| errors[0].clone())
    }

    /// The name of the texture that the scene shows.
    pub fn output(&self) -> &str {
        self.names.name(self.output)
    }

    /// How many frames the scene asks to be run for.
    pub fn frames(&self) -> u64 {
        self.frames
    }

    /// The textures' names, in the file's order.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.names.iter()
    }

    /// Changes a param for the instances that are spawned or reloaded from now on.
    ///
    /// It is set in each of the texture's two materials, for updates and for initialising, that already
    /// gives it. If neither does, it goes to the first of them that the texture has.
    ///
    /// # Errors
    /// There is no such texture, or it has no material.
    pub fn set_param(&mut self, texture: &str, param: &str, value: Value) -> Result<(), Error> {
        let index = self.names.index(texture).ok_or_else(|| error(self.names.unknown(texture)))?;
        let Blueprint { material, initialization, .. } = &mut self.textures[index];
        let (giving, others): (Vec<_>, Vec<_>) = (material.iter_mut().chain(&mut initialization.material))
            .partition(|material| material.params.contains_key(param));
        let chosen = if giving.is_empty() { others.into_iter().take(1).collect() } else { giving };
        if chosen.is_empty() {
            return Err(error(format_args!(
                "texture \"{texture}\" has no material to take `{param}`; add one"
            )));
        }
        chosen.into_iter().for_each(|material| material.set_param(param, value.clone()));
        Ok(())
    }
}

impl SceneFile {
    /// Reads a scene file, to edit it. Comments are not kept, and paths stay as they are written.
    ///
    /// # Errors
    /// As for [`Scene::open`].
    pub fn open(path: impl AsRef<Path>) -> Result<Self, Errors> {
        Self::parse(read_file(path.as_ref())?, &text::of_path(path.as_ref()))
    }

    /// Parses a scene file's contents, in every spelling that scenes allow. `path` names the file in errors.
    ///
    /// # Errors
    /// As for [`Scene::parse`].
    pub fn parse(bytes: impl AsRef<[u8]>, path: &str) -> Result<Self, Errors> {
        parse(bytes, path).map(|(file, _)| file)
    }
}

fn read_file(path: &Path) -> Result<Vec<u8>, Error> {
    let name = path.to_string_lossy();
    let unreadable = |cause: io::Error| error(format_args!("cannot read the scene: {cause}")).within(&name);
    let file = File::open(path).map_err(unreadable)?;
    check_size(file.metadata().map_err(unreadable)?.len(), &name)?;
    // A pipe has no size to check beforehand.
    let mut bytes = Vec::new();
    file.take(MAX_FILE_BYTES + 1).read_to_end(&mut bytes).map_err(unreadable)?;
    Ok(bytes)
}

fn parse(bytes: impl AsRef<[u8]>, path: &str) -> Result<(SceneFile, Scene), Errors> {
    check_size(bytes.as_ref().len() as u64, path)?;
    let text = text::decode(bytes.as_ref()).map_err(|cause| error(cause).within(path))?;
    drop(bytes);
    read::scene(&text, path)
}

fn error(message: impl std::fmt::Display) -> Error {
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
