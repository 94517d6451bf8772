//! The cache of files, shaders and images.

use std::collections::HashMap;
use std::io;
use std::sync::{Arc, Weak};
use std::task::{Poll, ready};

use bevy_ecs::prelude::*;
use simtex_shader::{LinkOptions, MAX_SHADER_BYTES, Shader};

use super::loader::{Loader, too_large};
use super::{Files, Image, ImageKey};
use crate::capabilities::Capabilities;
use crate::{Error, ErrorKind};

const MAX_IMAGE_FILE_BYTES: u64 = 4 << 30;

type Contents = Result<Arc<[u8]>, Arc<io::Error>>;

/// The shaders and images of a world, and the [`Loader`] that they come from.
///
/// To choose the loader, insert a new library before the first frame.
#[derive(Resource)]
pub struct Library {
    files: FileCache,
    shaders: HashMap<(String, LinkOptions), LoadedShader>,
    generated: HashMap<String, Result<Arc<Shader>, Error>>,
    /// Weak, so that an image is freed with the last texture that reads it.
    images: HashMap<ImageKey, Result<Weak<Image>, Error>>,
    revision: u64,
}

struct LoadedShader {
    shader: Result<Arc<Shader>, Error>,
    /// Its own file, and every file that its imports tried.
    files: Vec<String>,
}

impl Default for Library {
    fn default() -> Self {
        Self::new(Files::default())
    }
}

impl Library {
    /// A library that asks this loader for whatever it lacks.
    pub fn new(loader: impl Loader) -> Self {
        let files = FileCache { loader: Box::new(loader), loaded: HashMap::new(), awaited: HashMap::new() };
        Self {
            files,
            shaders: HashMap::new(),
            generated: HashMap::new(),
            images: HashMap::new(),
            revision: 0,
        }
    }

    /// Gives a path its contents directly, such as a shader from `include_str!`. Giving it others is a hot reload.
    pub fn insert(&mut self, path: impl Into<String>, contents: impl AsRef<[u8]>) {
        self.replace(path.into(), Ok(contents.as_ref().into()));
    }

    /// The paths of all shaders, imports and images read so far, in no set order.
    pub fn paths(&self) -> impl Iterator<Item = &str> {
        self.files.loaded.iter().filter(|(_, contents)| contents.is_ok()).map(|(path, _)| path.as_str())
    }

    /// Something that was asked for is still on its way.
    pub(crate) fn is_busy(&self) -> bool {
        !self.files.awaited.is_empty()
    }

    /// Changes whenever asking again might give another answer.
    pub(crate) fn revision(&self) -> u64 {
        self.revision
    }

    pub(crate) fn shader(&mut self, path: &str, options: &LinkOptions) -> Poll<Result<Arc<Shader>, Error>> {
        let key = (path.to_owned(), options.clone());
        if let Some(loaded) = self.shaders.get(&key) {
            return Poll::Ready(loaded.shader.clone());
        }
        let mut files = Vec::new();
        let shader = ready!(Shader::load(path, options, &mut |file| {
            files.push(file.to_owned());
            self.files.get(file, MAX_SHADER_BYTES)
        }));
        let shader = shader.map(Arc::new).map_err(|error| Error::new(ErrorKind::Shader, error));
        self.shaders.insert(key, LoadedShader { shader: shader.clone(), files });
        Poll::Ready(shader)
    }

    /// A shader that the runtime wrote. The same text gives the same shader, so that pipelines are shared.
    pub(crate) fn generated_shader(&mut self, name: &str, source: String) -> Result<Arc<Shader>, Error> {
        let compile = |source: &String| {
            Shader::from_source(name, source)
                .map(Arc::new)
                .map_err(|error| Error::new(ErrorKind::Shader, error))
        };
        self.generated.entry(source).or_insert_with_key(compile).clone()
    }

    /// `memory_left` is what the memory limit still allows, before counting the images here.
    pub(crate) fn image(
        &mut self,
        key: &ImageKey,
        capabilities: &Capabilities,
        memory_left: u64,
    ) -> Poll<Result<Arc<Image>, Error>> {
        if let Some(known) = self.images.get(key)
            && let Some(image) = known.as_ref().map(Weak::upgrade).map_err(Error::clone).transpose()
        {
            return Poll::Ready(image);
        }
        let max_bytes = memory_left.saturating_sub(self.image_bytes());
        let image = ready!(self.files.get(&key.path, MAX_IMAGE_FILE_BYTES))
            .map_err(|error| error.to_string())
            .and_then(|bytes| Image::decode(&bytes, key, capabilities, max_bytes))
            .map(Arc::new)
            .map_err(|cause| Error::new(ErrorKind::Image, format!("cannot read {}: {cause}", key.path)));
        self.images.retain(|_, image| !image.as_ref().is_ok_and(|image| image.strong_count() == 0));
        self.images.insert(key.clone(), image.as_ref().map(Arc::downgrade).map_err(Error::clone));
        Poll::Ready(image)
    }

    /// The texture memory of the images in use.
    pub(crate) fn image_bytes(&self) -> u64 {
        self.images.values().flatten().filter_map(Weak::upgrade).map(|image| image.layout.bytes()).sum()
    }

    /// Lets images that were refused be tried again, as they may fit now.
    pub(crate) fn retry_images(&mut self) {
        let before = self.images.len();
        self.images.retain(|_, image| image.is_ok());
        self.revision += u64::from(self.images.len() != before);
    }

    fn replace(&mut self, path: String, contents: Contents) {
        self.files.awaited.remove(&path);
        if matches!((self.files.loaded.get(&path), &contents), (Some(Ok(old)), Ok(new)) if old == new) {
            return;
        }
        self.shaders.retain(|_, shader| !shader.files.contains(&path));
        self.images.retain(|key, _| key.path != path);
        self.files.loaded.insert(path, contents);
        self.revision += 1;
    }
}

/// Takes in the files that have arrived or changed since the last frame.
pub(crate) fn poll_library(mut library: ResMut<Library>) {
    for path in library.files.loader.changed() {
        if library.files.loaded.contains_key(&path) {
            let is_image = library.images.keys().any(|key| key.path == path);
            let is_shader = library.shaders.values().any(|shader| shader.files.contains(&path));
            let max_bytes = if is_shader && !is_image { MAX_SHADER_BYTES } else { MAX_IMAGE_FILE_BYTES };
            library.files.awaited.insert(path, max_bytes);
        }
    }
    for (path, max_bytes) in std::mem::take(&mut library.files.awaited) {
        if let Poll::Ready(contents) = library.files.ask(&path, max_bytes) {
            library.replace(path, contents);
        }
    }
}

struct FileCache {
    loader: Box<dyn Loader>,
    loaded: HashMap<String, Contents>,
    /// Files that the loader is still working on, with their size limits.
    awaited: HashMap<String, u64>,
}

impl FileCache {
    fn get(&mut self, path: &str, max_bytes: u64) -> Poll<Contents> {
        if let Some(contents) = self.loaded.get(path) {
            return Poll::Ready(contents.clone());
        }
        if self.awaited.contains_key(path) {
            return Poll::Pending;
        }
        let contents = ready!(self.ask(path, max_bytes));
        self.loaded.insert(path.to_owned(), contents.clone());
        Poll::Ready(contents)
    }

    fn ask(&mut self, path: &str, max_bytes: u64) -> Poll<Contents> {
        let Poll::Ready(contents) = self.loader.load(path, max_bytes) else {
            self.awaited.insert(path.to_owned(), max_bytes);
            return Poll::Pending;
        };
        let within_limit = |bytes: Arc<[u8]>| {
            if bytes.len() as u64 <= max_bytes { Ok(bytes) } else { Err(too_large(max_bytes)) }
        };
        Poll::Ready(contents.and_then(within_limit).map_err(Arc::new))
    }
}
