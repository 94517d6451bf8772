//! The models that have been read.

use std::collections::HashMap;
use std::sync::Arc;
use std::task::{Poll, ready};

use super::{Read, load};
use crate::report::Error;
use crate::settings::Triangles;

#[derive(Default)]
pub(in crate::assets) struct ModelCache(HashMap<String, Loaded>);

struct Loaded {
    model: Result<Arc<Triangles>, Error>,
    /// Its own file, and its buffers.
    files: Vec<String>,
}

impl ModelCache {
    pub fn get(&mut self, path: &str, read: &mut Read) -> Poll<Result<Arc<Triangles>, Error>> {
        if let Some(loaded) = self.0.get(path) {
            return Poll::Ready(loaded.model.clone());
        }
        let mut files = Vec::new();
        let model = ready!(load(path, &mut |file| {
            files.push(file.to_owned());
            read(file)
        }));
        self.0.insert(path.to_owned(), Loaded { model: model.clone(), files });
        Poll::Ready(model)
    }

    /// Drops the models that were read from this file.
    pub fn forget(&mut self, file: &str) {
        self.0.retain(|_, loaded| !loaded.files.iter().any(|own| own == file));
    }
}
