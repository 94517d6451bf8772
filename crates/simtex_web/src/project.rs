//! A scene and the files that it needs, in memory.

use std::collections::{BTreeMap, BTreeSet};
use std::io;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::task::Poll;

use simtex::{Library, Loader, Scene};
use wasm_bindgen::prelude::*;

use crate::texts;

/// A file's bytes, or why there are none.
type Contents = Result<Arc<[u8]>, String>;

/// A [`Loader`] for files that the page has fetched. Clones share them.
#[derive(Clone, Default)]
pub struct Folder(Arc<Mutex<Listing>>);

#[derive(Default)]
struct Listing {
    files: BTreeMap<String, Contents>,
    /// Asked for, and not there yet.
    wanted: BTreeSet<String>,
    changed: Vec<String>,
}

impl Folder {
    fn lock(&self) -> MutexGuard<'_, Listing> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Takes over a project's files. Those that differ are hot reloaded.
    pub fn update(&self, project: &Project) {
        let files = project.folder.lock().files.clone();
        let mut listing = self.lock();
        for (path, contents) in files {
            if listing.files.insert(path.clone(), contents.clone()) != Some(contents) {
                listing.changed.push(path);
            }
        }
    }
}

impl Loader for Folder {
    fn load(&mut self, path: &str, _max_bytes: u64) -> Poll<io::Result<Arc<[u8]>>> {
        let mut listing = self.lock();
        // Never `Pending`, which `check` would wait for.
        let contents = listing.files.get(path).cloned().unwrap_or_else(|| {
            listing.wanted.insert(path.to_owned());
            Err("it has not been fetched".to_owned())
        });
        Poll::Ready(contents.map_err(|why| io::Error::new(io::ErrorKind::NotFound, why)))
    }

    fn changed(&mut self) -> Vec<String> {
        std::mem::take(&mut self.lock().changed)
    }
}

/// The same files, where one that has not been fetched is pending. So a scene asks for all its effects at once.
struct Awaiting(Folder);

impl Loader for Awaiting {
    fn load(&mut self, path: &str, max_bytes: u64) -> Poll<io::Result<Arc<[u8]>>> {
        let contents = self.0.load(path, max_bytes);
        if self.0.lock().files.contains_key(path) { contents } else { Poll::Pending }
    }
}

#[wasm_bindgen]
pub struct Project {
    path: String,
    /// Nothing until its effects are all there.
    scene: Option<Scene>,
    folder: Folder,
}

#[derive(serde::Serialize)]
struct Report {
    wanted: BTreeSet<String>,
    errors: Vec<String>,
    warnings: Vec<String>,
}

#[wasm_bindgen]
impl Project {
    /// It needs the file at `path` like any other.
    #[wasm_bindgen(constructor)]
    pub fn new(path: String) -> Self {
        Self { path, scene: None, folder: Folder::default() }
    }

    pub fn add(&self, path: String, bytes: &[u8]) {
        self.folder.lock().files.insert(path, Ok(bytes.into()));
    }

    #[wasm_bindgen(js_name = addMissing)]
    pub fn add_missing(&self, path: String, why: String) {
        self.folder.lock().files.insert(path, Err(why));
    }

    /// Does what `simtex check` does, as far as the files go. It is complete once no more are wanted.
    ///
    /// Throws a list of the errors in the scene and its effects.
    pub fn check(&mut self) -> Result<String, JsValue> {
        if self.scene.is_none()
            && let Poll::Ready(scene) = Scene::load(&self.path, &mut Awaiting(self.folder.clone()))
        {
            self.scene = Some(scene.map_err(texts)?);
        }
        let checked = self.scene.as_ref().map(|scene| scene.check_with(Library::new(self.folder.clone())));
        let checked = checked.unwrap_or_default();
        let wanted = std::mem::take(&mut self.folder.lock().wanted);
        let report = Report { wanted, errors: texts(checked.errors), warnings: checked.warnings };
        Ok(serde_json::to_string(&report).map_err(JsError::from)?)
    }
}

impl Project {
    pub fn scene(&self) -> Result<Scene, JsError> {
        self.scene.clone().ok_or_else(|| JsError::new("the scene has not loaded"))
    }
}
