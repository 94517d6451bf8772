//! One attempt to resolve a texture's settings: fetches what they name, and gathers every error on the way.

use std::collections::{BTreeMap, HashMap};
use std::fmt::Display;
use std::sync::Arc;
use std::task::Poll;

use bevy_ecs::prelude::*;
use simtex_shader::{LinkOptions, Scalar, Shader};

use super::mesh::{refuse_uv_options, with_uvs};
use super::{Lookup, Source, Sources};
use crate::assets::{Image, ImageKey, ImageReads, ImageShape, Library, ModelKey, Workers, color_path};
use crate::device::{Capabilities, Layout};
use crate::report::{Error, Labels, Warning, WarningKind};
use crate::settings::{ImageFile, Input, ScatterMesh, SimMaterial, SimModel, Triangles};

/// More errors than this in one texture are repeats of the same few.
const MAX_ERRORS: usize = 64;

/// The shaders and images that the settings were made with. They are the last good ones when a reload fails.
#[derive(Clone, Default)]
pub(crate) struct HeldFiles {
    shaders: HashMap<(String, LinkOptions), Arc<Shader>>,
    images: Vec<(ImageKey, Arc<Image>)>,
    models: HashMap<ModelKey, Arc<Triangles>>,
}

impl HeldFiles {
    pub fn is_empty(&self) -> bool {
        self.shaders.is_empty() && self.images.is_empty()
    }

    /// A new shader takes the place of those of its file that only this and the library still hold.
    pub fn take_shaders_of(&mut self, other: &Self) {
        for key in other.shaders.keys() {
            if !self.shaders.contains_key(key) {
                self.shaders.retain(|(path, _), shader| *path != key.0 || Arc::strong_count(shader) > 2);
            }
        }
        self.shaders.extend(other.shaders.clone());
    }
}

/// What an attempt came across.
#[derive(Default)]
pub(super) struct Findings {
    pub errors: Vec<Error>,
    pub warnings: Vec<Warning>,
    /// As many as `errors`, but for repeats.
    error_count: usize,
    /// Something has not loaded yet.
    pub pending: bool,
    pub files: HeldFiles,
    /// Set once it has asked for a file whose work is done in the background.
    pub workers: Option<Workers>,
    pub lookups: Vec<(Entity, Lookup)>,
}

/// The world as an attempt sees it.
pub(super) struct Surroundings<'a> {
    pub library: &'a mut Library,
    pub capabilities: &'a Capabilities,
    /// Ask through [`Resolver::look_up`], which notes the answer.
    pub sources: &'a Sources<'a, 'a>,
    pub labels: &'a Labels<'a, 'a>,
    pub memory_left: u64,
}

/// Its methods give `None` after noting an error or something pending.
pub(super) struct Resolver<'a, 'w> {
    pub world: &'a mut Surroundings<'w>,
    /// Taken in preference to the library's.
    pub preferred: &'a HeldFiles,
    /// The entity whose settings these are.
    pub owner: Entity,
    /// The texture's own, which stands in for any model file.
    pub model: Option<&'a SimModel>,
    pub findings: Findings,
}

/// How a pass wants to see an input.
#[derive(Clone, Copy)]
pub(super) struct Wanted {
    pub scalar: Scalar,
    pub shape: ImageShape,
    pub reads: ImageReads,
}

impl Resolver<'_, '_> {
    pub fn fail(&mut self, error: Error) {
        self.findings.error_count += 1;
        if !self.has_enough_errors() && !self.findings.errors.contains(&error) {
            self.findings.errors.push(error);
        }
    }

    pub fn has_enough_errors(&self) -> bool {
        self.findings.error_count > MAX_ERRORS
    }

    pub fn check<T>(&mut self, result: Result<T, Error>) -> Option<T> {
        result.map_err(|error| self.fail(error)).ok()
    }

    /// As [`check`](Self::check), for an error in the setting at `place`.
    pub fn check_at<T>(&mut self, place: impl Display, result: Result<T, impl Display>) -> Option<T> {
        self.check(result.map_err(|message| Error::setting(message).within(place)))
    }

    pub fn shader(&mut self, material: &SimMaterial) -> Option<Arc<Shader>> {
        let key = (material.shader.clone(), material.link_options());
        let shader = match self.preferred.shaders.get(&key) {
            Some(shader) => shader.clone(),
            None => {
                let loaded = self.world.library.shader(&key.0, &key.1);
                self.note_workers(&key.0);
                self.ready(loaded)?
            }
        };
        self.findings.files.shaders.insert(key, shader.clone());
        Some(shader)
    }

    pub fn input(&mut self, place: impl Display, input: &Input, wanted: Wanted) -> Option<(Source, Layout)> {
        match *input {
            Input::Texture(_) | Input::Previous(_) | Input::Buffer(_) => self.resource(place, input),
            Input::Image(ref path) => self.file(place, ImageFile::new(path), wanted),
            Input::Raw(ref path) => self.file(place, ImageFile::new(path).with_raw(true), wanted),
            Input::Color(color) => self.file(place, ImageFile::new(color_path(color)).with_raw(true), wanted),
            Input::File(ref file) => self.file(place, file.clone(), wanted),
        }
    }

    fn file(&mut self, place: impl Display, file: ImageFile, wanted: Wanted) -> Option<(Source, Layout)> {
        let (ImageFile { path, raw, layer, layout }, Wanted { scalar, shape, reads }) = (file, wanted);
        let image = self.image(ImageKey { path, raw, layer, layout, scalar, shape, reads })?;
        for mismatch in &image.warnings {
            let warning = Warning::new(WarningKind::Image, format_args!("{place}: {mismatch}"));
            self.findings.warnings.push(warning.about(mismatch));
        }
        Some((Source::Image(image.clone()), image.layout))
    }

    /// When the answer changes, the attempt is out of date.
    pub fn look_up(&mut self, entity: Entity) -> Lookup {
        let lookup = self.world.sources.lookup(entity);
        self.findings.lookups.push((entity, lookup.clone()));
        lookup
    }

    /// An input that has to name a texture or a buffer.
    pub fn resource(&mut self, place: impl Display, input: &Input) -> Option<(Source, Layout)> {
        let Some(entity) = input.entity() else {
            return self.check_at(place, Err("only a buffer can fill it; give `Buffer(\"name\")`"));
        };
        let cause = match (self.look_up(entity), input) {
            (Lookup::Simulated { layout, .. } | Lookup::Hosted(layout), input) => match input {
                Input::Previous(_) => return Some((Source::Previous(entity), layout)),
                Input::Texture(_) if layout.is_buffer => "it is a buffer; read it as `Buffer(..)`".to_owned(),
                Input::Buffer(_) if !layout.is_buffer => {
                    "it is a texture; read it as `Texture(..)`".to_owned()
                }
                _ => return Some((Source::Latest(entity), layout)),
            },
            (Lookup::NotYet, _) => return self.ready(Poll::Pending),
            (Lookup::Unreadable(cause), _) => cause,
            (Lookup::Gone, Input::Buffer(_)) => {
                "it was despawned, or is no buffer; point it at another one".to_owned()
            }
            (Lookup::Gone, _) => {
                "it was despawned, or is no texture; point the input at another one".to_owned()
            }
        };
        let name = self.world.labels.quoted(entity);
        self.check_at(place, Err(format!("cannot read {name}: {cause}")))
    }

    fn image(&mut self, key: ImageKey) -> Option<Arc<Image>> {
        let image = match self.preferred.images.iter().find(|(held, _)| *held == key) {
            Some((_, image)) => image.clone(),
            None => {
                let loaded = self.world.library.image(&key, self.world.capabilities, self.world.memory_left);
                self.note_workers(&key.path);
                self.ready(loaded)?
            }
        };
        self.findings.files.images.push((key, image.clone()));
        Some(image)
    }

    /// The model of each pass that draws one and is given one.
    pub fn models(&mut self, material: &SimMaterial) -> Option<BTreeMap<String, Arc<Triangles>>> {
        let mut models = BTreeMap::new();
        for (pass, settings) in &material.passes {
            let Some(scatter) = &settings.scatter else { continue };
            let own = self.model.filter(|_| scatter.mesh == ScatterMesh::Model);
            let (model, path) = match (own, settings.model()) {
                (Some(SimModel(Some(own))), _) => (own.clone(), None),
                (Some(SimModel(None)), _) => return self.ready(Poll::Pending),
                (None, Some(path)) => {
                    let key = ModelKey { path: path.clone(), uv_set: scatter.uv_set };
                    (self.model_file(key)?, Some(path.as_str()))
                }
                (None, None) => {
                    self.check_at(format_args!("pass `{pass}`"), refuse_uv_options(scatter))?;
                    continue;
                }
            };
            let (model, warnings) =
                self.check_at(format_args!("pass `{pass}`"), with_uvs(scatter, model, path))?;
            for message in warnings {
                let warning = Warning::new(WarningKind::Model, format_args!("pass `{pass}`: {message}"));
                self.findings.warnings.push(warning.about(message));
            }
            models.insert(pass.clone(), model);
        }
        Some(models)
    }

    fn model_file(&mut self, key: ModelKey) -> Option<Arc<Triangles>> {
        let model = match self.preferred.models.get(&key) {
            Some(model) => model.clone(),
            None => {
                let loaded = self.world.library.model(&key);
                self.ready(loaded)?
            }
        };
        self.findings.files.models.insert(key, model.clone());
        Some(model)
    }

    fn note_workers(&mut self, path: &str) {
        self.findings.workers = self.world.library.workers_for(path).or(self.findings.workers.take());
    }

    fn ready<T>(&mut self, loaded: Poll<Result<T, Error>>) -> Option<T> {
        match loaded {
            Poll::Ready(result) => self.check(result),
            Poll::Pending => {
                self.findings.pending = true;
                None
            }
        }
    }
}
