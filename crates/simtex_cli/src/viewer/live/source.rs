//! The scene's files, and which of them have changed.

use std::io;
use std::path::Path;
use std::sync::Arc;
use std::sync::mpsc::{self, Receiver, Sender};
use std::task::Poll;

use anyhow::Result;
use simtex::{Files, Library, Loader, Scene};

use crate::scene_args::SceneArgs;

pub struct Source {
    args: SceneArgs,
    /// Watches the files of the scene and its effects.
    watcher: Files,
    changes: (Sender<String>, Receiver<String>),
}

impl Source {
    pub fn new(args: SceneArgs) -> Self {
        Self { args, watcher: Files::default().blocking().watching(), changes: mpsc::channel() }
    }

    pub fn args(&self) -> &SceneArgs {
        &self.args
    }

    pub fn path(&self) -> &Path {
        &self.args.scene
    }

    pub fn open(&mut self) -> Result<Scene> {
        // Asking for a file starts the watch on it, also where it is missing or has an error.
        _ = Scene::load(&simtex_shader::text::of_path(&self.args.scene), &mut self.watcher);
        self.args.open()
    }

    /// It waits for files, so that frame N in the window is frame N of `render`.
    pub fn library(&self) -> Library {
        Library::new(Reporting { files: Files::default().blocking().watching(), to: self.changes.0.clone() })
    }

    /// The scene as it now is, if any of its files has changed, and their paths.
    pub fn changed_scene(&mut self) -> Option<(Result<Scene>, Vec<String>)> {
        let changed = self.watcher.changed();
        (!changed.is_empty()).then(|| (self.open(), changed))
    }

    /// The shaders, imports and images that the library has loaded again since the last call.
    pub fn changed_assets(&mut self) -> Vec<String> {
        self.changes.1.try_iter().collect()
    }
}

/// Files that tell the viewer of changes too.
struct Reporting {
    files: Files,
    to: Sender<String>,
}

impl Loader for Reporting {
    fn load(&mut self, path: &str, max_bytes: u64) -> Poll<io::Result<Arc<[u8]>>> {
        self.files.load(path, max_bytes)
    }

    fn changed(&mut self) -> Vec<String> {
        let changed = self.files.changed();
        changed.iter().for_each(|path| _ = self.to.send(path.clone()));
        changed
    }

    fn follows_links(&self) -> bool {
        true
    }
}
