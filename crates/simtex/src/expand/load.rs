//! Reads a scene's file and those of its effects, each once, and refuses a tree of them that is too large.

use std::collections::HashMap;
use std::io;
use std::sync::Arc;
use std::task::{Poll, ready};

use super::struct_params::keep_structs;
use crate::assets::{Loader, is_built_in, without_parents};
use crate::report::{Error, Errors};
use crate::scene::names::advice;
use crate::scene::problem::Problem;
use crate::scene::read::locate;
use crate::scene::{self, MAX_FILE_BYTES, Template, clip, error};
use crate::settings::MAX_TEXTURES;

/// Effects within effects.
const MAX_DEPTH: usize = 32;
/// Different files in one scene.
const MAX_FILES: usize = 4096;
/// The text that a scene would come to if its effects were pasted in. It bounds the memory of all else.
const MAX_PASTED_BYTES: usize = 256 << 20;

/// A file, with the files of its effects in their order.
pub(super) struct Loaded {
    pub template: Arc<Template>,
    pub effects: Vec<Arc<Loaded>>,
    totals: Totals,
}

/// What a file comes to with all its effects.
#[derive(Clone, Copy)]
struct Totals {
    textures: usize,
    /// Groups and effects.
    others: usize,
    bytes: usize,
    depth: usize,
}

impl Loaded {
    /// A template without effects.
    pub fn lone(template: Template) -> Self {
        let totals = Totals {
            textures: template.textures.len(),
            others: template.groups.len(),
            bytes: template.bytes,
            depth: 0,
        };
        Self { template: Arc::new(template), effects: Vec::new(), totals }
    }

    /// Adds its next effect, or says which limit that takes it past.
    fn add(&mut self, name: &str, effect: Arc<Self>) -> Result<(), String> {
        let (Totals { textures, others, bytes, depth }, inner) = (&mut self.totals, effect.totals);
        *textures += inner.textures;
        *others += inner.others + 1;
        // The effect's name goes before each name in it.
        let names = name.len().saturating_mul(inner.textures + inner.others + 1);
        *bytes = bytes.saturating_add(inner.bytes).saturating_add(names);
        *depth = (*depth).max(inner.depth + 1);
        self.effects.push(effect);
        if *textures > MAX_TEXTURES {
            Err(format!(
                "with it the scene has {textures} textures, more than the limit of {MAX_TEXTURES}; use fewer"
            ))
        } else if *others > MAX_TEXTURES {
            Err(format!(
                "with it the scene has {others} effects and groups, more than the limit of {MAX_TEXTURES}; use fewer"
            ))
        } else if *bytes > MAX_PASTED_BYTES {
            Err(format!(
                "pasted in, the effects come to more than {} MiB of text; use fewer",
                MAX_PASTED_BYTES >> 20
            ))
        } else if *depth > MAX_DEPTH {
            Err(too_deep())
        } else {
            Ok(())
        }
    }
}

fn too_deep() -> String {
    format!("effects nest more than {MAX_DEPTH} deep; flatten them")
}

/// One attempt to read a scene. It asks for every file that it knows of before it gives up for now.
pub(super) struct Loading<'a> {
    loader: &'a mut dyn Loader,
    /// By path. `None` for one that is still pending.
    files: HashMap<String, Option<Arc<Loaded>>>,
    /// The paths of the files that are being read, from the root on.
    chain: Vec<String>,
    /// The names of the effects that have led to them.
    effects: Vec<String>,
}

impl<'a> Loading<'a> {
    pub fn new(loader: &'a mut dyn Loader) -> Self {
        Self { loader, files: HashMap::new(), chain: Vec::new(), effects: Vec::new() }
    }

    pub fn read(&mut self, path: &str) -> Poll<io::Result<Arc<[u8]>>> {
        let Some(name) = path.strip_prefix("simtex::") else { return self.loader.load(path, MAX_FILE_BYTES) };
        let scenes = simtex_effects::SCENES.iter();
        let found = scenes.clone().find(|(known, _)| *known == name).map(|(_, text)| text.as_bytes().into());
        Poll::Ready(found.ok_or_else(|| {
            let advice = advice(name, scenes.map(|&(known, _)| known));
            io::Error::other(format!("the effect library has no scene `{}`; {advice}", clip(name)))
        }))
    }

    pub fn parse(&mut self, bytes: impl AsRef<[u8]>, path: &str) -> Poll<Result<Template, Errors>> {
        let mut shaders = Poll::Ready(());
        let parsed = scene::parse(bytes, path, &mut |file| shaders = keep_structs(file, path, self.loader));
        shaders.map(|()| parsed.map(|(_, template)| template))
    }

    /// Reads the effects of a template, and theirs.
    pub fn with_effects(&mut self, template: Template) -> Poll<Result<Loaded, Errors>> {
        let (mut loaded, mut is_pending) = (Loaded::lone(template), false);
        let template = loaded.template.clone();
        self.chain.push(without_parents(&template.path));
        for (index, name) in template.file.effects.keys().enumerate() {
            self.effects.push(name.clone());
            match self.effect(&template, index)? {
                Poll::Ready(effect) => {
                    loaded.add(name, effect).map_err(|cause| self.refuse(&template, cause))?
                }
                Poll::Pending => is_pending = true,
            }
            self.effects.pop();
        }
        self.chain.pop();
        if is_pending { Poll::Pending } else { Poll::Ready(Ok(loaded)) }
    }

    fn effect(&mut self, outer: &Template, index: usize) -> Poll<Result<Arc<Loaded>, Errors>> {
        let (effect, plain) = (&outer.effects[index], without_parents(&outer.effects[index].scene));
        if let Some(start) = self.chain.iter().position(|path| *path == plain) {
            let cycle = self.chain[start..].join(" > ");
            let cause = format!("the scenes are in a cycle, {cycle} > {plain}; no scene can contain itself");
            return Poll::Ready(Err(self.refuse(outer, cause)));
        }
        let path = if self.loader.follows_links() && !is_built_in(&plain) { &effect.scene } else { &plain };
        match self.files.get(path) {
            Some(known) => return known.clone().map_or(Poll::Pending, |loaded| Poll::Ready(Ok(loaded))),
            None if self.chain.len() > MAX_DEPTH => return Poll::Ready(Err(self.refuse(outer, too_deep()))),
            None if self.files.len() >= MAX_FILES => {
                let cause = format!("a scene may be made of at most {MAX_FILES} files; use fewer");
                return Poll::Ready(Err(self.refuse(outer, cause)));
            }
            None => _ = self.files.insert(path.clone(), None),
        }
        let bytes = ready!(self.read(path))
            .map_err(|cause| self.refuse(outer, format!("cannot read {path}: {cause}")))?;
        let template = ready!(self.parse(bytes, path)).map_err(|errors| {
            let place = format!("{}: effect \"{}\"", effect.declared_at.0, clip(&self.effects.join("/")));
            gathered(errors.into_iter().map(|error| error.within(&place)))
        })?;
        let loaded = Arc::new(ready!(self.with_effects(template))?);
        self.files.insert(path.clone(), Some(loaded.clone()));
        Poll::Ready(Ok(loaded))
    }

    /// The error at the `scene` of the effect that is being read.
    fn refuse(&self, outer: &Template, cause: String) -> Errors {
        let name = self.effects.last().map_or("", String::as_str);
        let message = format_args!("effect \"{}\": {cause}", clip(&self.effects.join("/")).into_owned());
        gathered(locate(outer, &[Problem::new(["effects", name, "scene"], message)]))
    }
}

fn gathered(errors: impl IntoIterator<Item = Error>) -> Errors {
    Errors::check(errors.into_iter().collect()).err().unwrap_or_else(|| error("cannot be read").into())
}
