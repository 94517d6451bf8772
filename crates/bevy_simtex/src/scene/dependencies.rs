//! Makes a scene's shaders, imports and images its dependencies in the asset server.

use std::collections::HashMap;
use std::io;
use std::sync::Arc;
use std::task::Poll;

use bevy::asset::LoadContext;
use bevy::prelude::*;

use crate::files::{Watched, Watcher, read};

/// The files that have been read so far, and those to read next.
#[derive(Default)]
struct Fetched {
    files: HashMap<String, Result<Arc<[u8]>, io::ErrorKind>>,
    wanted: HashMap<String, u64>,
}

impl simtex::Loader for Fetched {
    fn load(&mut self, path: &str, max_bytes: u64) -> Poll<io::Result<Arc<[u8]>>> {
        let Some(contents) = self.files.get(path) else {
            self.wanted.insert(path.to_owned(), max_bytes);
            return Poll::Pending;
        };
        Poll::Ready(contents.clone().map_err(io::Error::from))
    }
}

/// A file that is missing fails as a dependency. The scene still loads, and the texture's error says more.
pub(super) async fn declare(
    scene: &simtex::Scene,
    server: &AssetServer,
    watcher: &Watcher,
    context: &mut LoadContext<'_>,
) {
    let mut fetched = Fetched::default();
    let names = loop {
        if let Poll::Ready(names) = scene.files(&mut fetched) {
            break names;
        }
        for (name, max_bytes) in std::mem::take(&mut fetched.wanted) {
            let contents = read(server.clone(), watcher.clone(), name.clone(), max_bytes).await;
            fetched.files.insert(name, contents.map_err(|error| error.kind()));
        }
    };
    for name in names {
        if !fetched.files.contains_key(&name) {
            _ = read(server.clone(), watcher.clone(), name.clone(), 0).await;
        }
        if let Some(path) = watcher.watched_path(&name) {
            _ = context.load::<Watched>(path);
        }
    }
}
