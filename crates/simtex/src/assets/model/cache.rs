//! The one copy of each model that has been read.

use std::collections::HashMap;
use std::sync::Arc;
use std::task::{Poll, ready};

use super::{ModelKey, Read};
use crate::report::Error;
use crate::settings::Triangles;

#[derive(Default)]
pub(in crate::assets) struct ModelCache(HashMap<ModelKey, Loaded>);

struct Loaded {
    model: Result<Arc<Triangles>, Error>,
    /// Its own file, and its buffers.
    files: Vec<String>,
    /// A texture has held it. Until then the one that asked for it may be waiting for another file.
    is_claimed: bool,
}

impl ModelCache {
    pub fn get(&mut self, key: ModelKey, read: &mut Read) -> Poll<Result<Arc<Triangles>, Error>> {
        if let Some(loaded) = self.0.get(&key) {
            return Poll::Ready(loaded.model.clone());
        }
        let mut files = Vec::new();
        let model = ready!(key.load(&mut |file| {
            files.push(file.to_owned());
            read(file)
        }));
        self.0.insert(key, Loaded { model: model.clone(), files, is_claimed: false });
        Poll::Ready(model)
    }

    /// Drops the models that no texture holds, and gives their files. `is_idle` says that nothing is loading.
    pub fn drop_unused(&mut self, is_idle: bool) -> impl Iterator<Item = String> {
        let unused = self.0.extract_if(move |_, loaded| {
            let Ok(model) = &loaded.model else { return false };
            let is_held = Arc::strong_count(model) > 1;
            loaded.is_claimed |= is_held;
            !is_held && (loaded.is_claimed || is_idle)
        });
        unused.flat_map(|(_, loaded)| loaded.files)
    }

    /// The files of the models that are here.
    pub fn files(&self) -> impl Iterator<Item = &str> {
        self.0
            .values()
            .filter(|loaded| loaded.model.is_ok())
            .flat_map(|loaded| &loaded.files)
            .map(String::as_str)
    }

    /// Drops the models that were read from this file.
    pub fn forget(&mut self, file: &str) {
        self.0.retain(|_, loaded| !loaded.files.iter().any(|own| own == file));
    }
}
