//! Makes a scene's effects, shaders, imports and images its dependencies in the asset server.

use std::collections::HashMap;
use std::io;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::task::Poll;

use bevy::asset::LoadContext;
use bevy::asset::io::AssetSourceId;
use bevy::prelude::*;
use simtex::{Errors, Loader, Scene};

use crate::files::{Watched, Watcher, asset_path, read};

type Contents = Result<Arc<[u8]>, Arc<io::Error>>;

/// The files that have been read so far, and those to read next.
#[derive(Default)]
struct Fetched {
    files: HashMap<String, Contents>,
    wanted: HashMap<String, u64>,
}

impl Loader for Fetched {
    fn load(&mut self, path: &str, max_bytes: u64) -> Poll<io::Result<Arc<[u8]>>> {
        let Some(contents) = self.files.get(path) else {
            self.wanted.insert(path.to_owned(), max_bytes);
            return Poll::Pending;
        };
        Poll::Ready(contents.clone().map_err(|error| io::Error::new(error.kind(), error)))
    }
}

pub(super) struct Dependencies {
    server: AssetServer,
    watcher: Watcher,
    /// Sees the saves of effects that the asset server misses.
    folder: Mutex<Option<simtex::Files>>,
}

impl Dependencies {
    pub fn new(server: AssetServer, watcher: Watcher) -> Self {
        Self { folder: Mutex::new(watcher.poll_folder(&server)), server, watcher }
    }

    /// Parses a scene with its effects. A change to any of them will load it again, also if this load fails.
    pub async fn parse(&self, bytes: &[u8], context: &mut LoadContext<'_>) -> Result<Scene, Errors> {
        let (path, mut fetched) = (context.path().to_string(), Fetched::default());
        loop {
            if let Poll::Ready(scene) = Scene::parse_with(bytes, &path, &mut fetched) {
                return scene;
            }
            for name in self.fetch_wanted(&mut fetched).await {
                let Ok(file) = asset_path(&name) else { continue };
                self.watcher.add_outer_scene(&file, context.path());
                if let Some(folder) =
                    self.folder().as_mut().filter(|_| *file.source() == AssetSourceId::Default)
                {
                    _ = folder.load(&name, 0);
                }
                // The watcher cannot follow a file that has a `.meta` file, but a loader can depend on it.
                if self.watcher.watched_path(&name).is_none() {
                    _ = context.read_asset_bytes(file).await;
                }
            }
        }
    }

    /// A file that is missing fails as a dependency. The scene still loads, and the texture's error says more.
    pub async fn declare(&self, scene: &Scene, context: &mut LoadContext<'_>) {
        let mut fetched = Fetched::default();
        let names = loop {
            if let Poll::Ready(names) = scene.files(&mut fetched) {
                break names;
            }
            self.fetch_wanted(&mut fetched).await;
        };
        for name in names {
            if !fetched.files.contains_key(&name) {
                _ = read(self.server.clone(), self.watcher.clone(), name.clone(), 0).await;
            }
            if let Some(path) = self.watcher.watched_path(&name) {
                _ = context.load::<Watched>(path);
            }
        }
    }

    /// Loads again the scenes whose effects have changed.
    pub fn reload_outer_scenes(&self) {
        let saved = self.folder().as_mut().map(Loader::changed).unwrap_or_default();
        self.watcher.take_stale_scenes(&saved).into_iter().for_each(|scene| self.server.reload(scene));
    }

    /// Returns their names.
    async fn fetch_wanted(&self, fetched: &mut Fetched) -> Vec<String> {
        let mut names = Vec::new();
        for (name, max_bytes) in std::mem::take(&mut fetched.wanted) {
            let contents = read(self.server.clone(), self.watcher.clone(), name.clone(), max_bytes).await;
            fetched.files.insert(name.clone(), contents.map_err(Arc::new));
            names.push(name);
        }
        names
    }

    fn folder(&self) -> MutexGuard<'_, Option<simtex::Files>> {
        self.folder.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
