//! The caches of files, shaders, images and models, and the choice of where their work is done.

use std::cell::LazyCell;
use std::collections::HashSet;
use std::sync::Arc;
use std::task::{Poll, ready};

use bevy_ecs::prelude::*;
use simtex_shader::{LinkOptions, MAX_SHADER_BYTES, Shader};

use super::color_image::color_file;
use super::file_cache::{Arrival, Contents, FileCache};
use super::image::Budget;
use super::image_cache::ImageCache;
use super::model::{MAX_MODEL_FILE_BYTES, ModelCache, ModelKey};
use super::shader_cache::ShaderCache;
use super::workers::Workers;
use super::{Files, Image, ImageKey, Loader, without_parents};
use crate::device::Capabilities;
use crate::report::Error;
use crate::settings::Triangles;

const MAX_IMAGE_FILE_BYTES: u64 = 4 << 30;

/// The shaders, images and models of a world, and the [`Loader`] that they come from.
///
/// An image or a model is freed a frame after the last texture stops using it, and loaded again if one asks for it.
///
/// To choose the loader, insert a new library before the first frame.
#[derive(Resource)]
pub struct Library {
    files: FileCache,
    shaders: ShaderCache,
    images: ImageCache,
    workers: Workers,
    is_all_in_background: bool,
    models: ModelCache,
    revision: u64,
}

impl Default for Library {
    fn default() -> Self {
        Self::new(Files::default())
    }
}

impl Library {
    /// A library that asks this loader for whatever it lacks.
    pub fn new(loader: impl Loader) -> Self {
        Self {
            files: FileCache::new(loader),
            shaders: ShaderCache::default(),
            images: ImageCache::default(),
            workers: Workers::default(),
            is_all_in_background: false,
            models: ModelCache::default(),
            revision: 0,
        }
    }

    /// Compiles every shader and decodes every image on other threads, while their textures wait.
    ///
    /// Without this, only files from a loader that [allows it](Loader::allows_background_work) are, and
    /// what you [`insert`](Self::insert) is ready in the next frame.
    pub fn in_background(self) -> Self {
        Self { is_all_in_background: true, ..self }
    }

    /// Gives a path its contents directly, such as a shader from `include_str!`. Giving it others is a hot reload.
    ///
    /// The library keeps them, used or not, until they are replaced.
    pub fn insert(&mut self, path: impl Into<String>, contents: impl AsRef<[u8]>) {
        let path = without_parents(&path.into());
        self.files.inserted.insert(path.clone());
        self.replace(path, Ok(contents.as_ref().into()));
    }

    /// The paths of all shaders, imports, images and models read so far, in no set order.
    pub fn paths(&self) -> impl Iterator<Item = &str> {
        self.files.paths()
    }

    /// Something that was asked for is still on its way.
    pub(crate) fn is_busy(&self) -> bool {
        !self.files.awaited.is_empty() || self.shaders.jobs() + self.images.jobs() > 0
    }

    /// Changes whenever asking again might give another answer.
    pub(crate) fn revision(&self) -> u64 {
        self.revision
    }

    /// The path by which a file is loaded and kept.
    fn locate(&self, path: &str) -> String {
        let plain = without_parents(path);
        if self.files.loader.follows_links() && !self.files.inserted.contains(&plain) {
            path.to_owned()
        } else {
            plain
        }
    }

    /// The threads for the work that follows from this file, or `None` if it is done within the frame.
    pub(crate) fn workers_for(&self, path: &str) -> Option<Workers> {
        let (FileCache { loader, loaded, inserted, .. }, path) = (&self.files, &self.locate(path));
        let is_from_loader = || loaded.get(path).is_some_and(Result::is_ok) && !inserted.contains(path);
        let is_allowed = self.is_all_in_background || (loader.allows_background_work() && is_from_loader());
        (is_allowed && !cfg!(target_family = "wasm")).then(|| self.workers.clone())
    }

    pub(crate) fn shader(&mut self, path: &str, options: &LinkOptions) -> Poll<Result<Arc<Shader>, Error>> {
        let path = &self.locate(path);
        if !is_built_in(path) {
            _ = ready!(self.files.get(path, MAX_SHADER_BYTES));
        }
        let workers = self.workers_for(path);
        self.shaders.get((path.to_owned(), options.clone()), &mut self.files, workers.as_ref())
    }

    /// A shader that the runtime wrote.
    pub(crate) fn generated_shader(&mut self, name: &str, source: String) -> Result<Arc<Shader>, Error> {
        self.shaders.generated(name, source)
    }

    /// Runs `job`, which compiles passes of `shader`, in the background. Ask again when the revision changes.
    pub(crate) fn compile(&mut self, shader: &Arc<Shader>, job: impl FnOnce() + Send + 'static) {
        self.shaders.compile(shader, &self.workers, job);
    }

    /// `memory_left` is what the memory limit still allows, before counting the images here.
    pub(crate) fn image(
        &mut self,
        key: &ImageKey,
        capabilities: &Capabilities,
        memory_left: u64,
    ) -> Poll<Result<Arc<Image>, Error>> {
        let key = &ImageKey { path: self.locate(&key.path), ..key.clone() };
        if let Some(known) = self.images.get(key) {
            return known;
        }
        let (contents, workers) = match color_file(&key.path) {
            Some(file) => (Ok(file), None),
            None => {
                (ready!(self.files.get_large(&key.path, MAX_IMAGE_FILE_BYTES)), self.workers_for(&key.path))
            }
        };
        let budget = Budget { capabilities: capabilities.clone(), bytes: memory_left };
        self.images.decode(key, contents, budget, workers.as_ref())
    }

    pub(crate) fn model(&mut self, key: &ModelKey) -> Poll<Result<Arc<Triangles>, Error>> {
        let key = ModelKey { path: self.locate(&key.path), ..*key };
        self.models.get(key, &mut |file| self.files.get_large(file, MAX_MODEL_FILE_BYTES))
    }

    /// The texture memory of the images in use.
    pub(crate) fn image_bytes(&self) -> u64 {
        self.images.bytes()
    }

    /// Lets images that were refused be tried again, as they may fit now.
    pub(crate) fn retry_images(&mut self) {
        self.revision += u64::from(self.images.forget_errors());
    }

    fn replace(&mut self, path: String, contents: Contents) {
        let arrival = self.files.receive(&path, contents);
        if arrival == Arrival::Changed {
            self.shaders.forget(&path);
            self.images.forget(&path);
            self.models.forget(&path);
        }
        self.revision += u64::from(arrival != Arrival::Redundant);
    }

    /// Frees the images and models that no texture holds, and the bytes of their files.
    fn free_unused(&mut self) {
        let is_idle = !self.is_busy();
        if is_idle {
            self.shaders.drop_unused();
        }
        let mut dropped = self.images.drop_unused(is_idle);
        dropped.extend(self.models.drop_unused(is_idle));
        let model_files = LazyCell::new(|| self.models.files().collect::<HashSet<_>>());
        self.files
            .release_unused(dropped, is_idle, |path| self.images.uses(path) || model_files.contains(path));
    }
}

/// Whether a shader's path names a module of the effect library, which no loader has.
pub(crate) fn is_built_in(path: &str) -> bool {
    path.starts_with("simtex::")
}

/// Takes in the files that have arrived or changed, and the jobs that have finished, since the last frame.
pub(crate) fn poll_library(mut library: ResMut<Library>) {
    let library = &mut *library;
    library.free_unused();
    library.revision += u64::from(library.shaders.collect() | library.images.collect());

    for path in library.files.loader.changed() {
        let is_large = library.files.is_large(&path);
        if is_large || library.files.loaded.contains_key(&path) {
            let is_shader = !is_large && library.shaders.reads(&path);
            library
                .files
                .awaited
                .insert(path, if is_shader { MAX_SHADER_BYTES } else { MAX_IMAGE_FILE_BYTES });
        }
    }
    for (path, max_bytes) in std::mem::take(&mut library.files.awaited) {
        if let Poll::Ready(contents) = library.files.ask(&path, max_bytes) {
            library.replace(path, contents);
        }
    }
}
