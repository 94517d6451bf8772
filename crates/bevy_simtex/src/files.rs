//! Shaders, imports and image files, from Bevy's asset sources.
//!
//! The bytes are read straight from the source: an ordinary load would log an error for each name that an
//! import merely tries, and a `.meta` file would hand it to Bevy's own decoder. An empty asset for each file
//! makes the asset server say when to read it again.
//!
//! The asset server ignores a file that is renamed over another, which is how many editors save. So while it
//! watches, the default asset folder is polled as well.

use std::collections::{HashMap, HashSet};
use std::io;
use std::path::{Component, PathBuf};
use std::pin::Pin;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::task::{Context, Poll, Waker, ready};
use std::time::Duration;

use bevy::asset::io::{AssetReaderError, AssetSourceId, Reader};
use bevy::asset::{AssetLoader, AssetPath, AssetServerMode, AsyncReadExt, LoadContext};
use bevy::platform::time::Instant;
use bevy::prelude::*;
use bevy::tasks::{IoTaskPool, Task};

/// The asset server tells nothing of a file that has a `.meta` file. While it watches, those up to this size
/// are read again at this interval.
const MAX_POLLED_BYTES: usize = 1 << 20;
const POLL_INTERVAL: Duration = Duration::from_millis(500);

/// Shaders, images and effects that the game gives directly, in place of files.
#[derive(Resource)]
pub struct SimSources(pub(crate) Watcher);

impl SimSources {
    /// Gives a path its contents, such as a shader from a string. Giving it others is a hot reload.
    ///
    /// Materials, imports and effects find it there. Do this before you load a scene that needs it.
    pub fn insert(&mut self, path: impl Into<String>, contents: impl AsRef<[u8]>) {
        let (name, mut watches) = (path.into(), self.0.lock());
        let key = asset_path(&name).map_or_else(|_| name.clone(), |path| path.to_string());
        watches.inserted.insert(key.clone(), contents.as_ref().into());
        watches.note_change(key);
    }
}

/// The [`simtex::Loader`] of the render world.
pub(crate) struct AssetFiles {
    server: AssetServer,
    watcher: Watcher,
    /// The default source's folder. It only watches, and reads nothing.
    folder: Option<simtex::Files>,
    reading: HashMap<String, Task<io::Result<Arc<[u8]>>>>,
    polled: Instant,
}

impl AssetFiles {
    pub fn new(server: AssetServer, watcher: Watcher) -> Self {
        let folder = watcher.poll_folder(&server);
        Self { server, watcher, folder, reading: HashMap::new(), polled: Instant::now() }
    }
}

/// Where the default source's files are, unless they are processed first or there is no disk.
#[cfg(not(any(target_arch = "wasm32", target_os = "android")))]
fn asset_folder(app: &App) -> Option<PathBuf> {
    let plugin = *app.get_added_plugins::<AssetPlugin>().first()?;
    matches!(plugin.mode, AssetMode::Unprocessed)
        .then(|| bevy::asset::io::file::FileAssetReader::get_base_path().join(&plugin.file_path))
}

#[cfg(any(target_arch = "wasm32", target_os = "android"))]
fn asset_folder(_: &App) -> Option<PathBuf> {
    None
}

impl simtex::Loader for AssetFiles {
    fn load(&mut self, path: &str, max_bytes: u64) -> Poll<io::Result<Arc<[u8]>>> {
        let task = self.reading.entry(path.to_owned()).or_insert_with(|| {
            if let Some(folder) = &mut self.folder
                && asset_path(path).is_ok_and(|path| *path.source() == AssetSourceId::Default)
            {
                _ = folder.load(path, 0);
            }
            IoTaskPool::get().spawn(read(
                self.server.clone(),
                self.watcher.clone(),
                path.to_owned(),
                max_bytes,
            ))
        });
        let contents = ready!(Pin::new(task).poll(&mut Context::from_waker(Waker::noop())));
        self.reading.remove(path);
        Poll::Ready(contents)
    }

    fn allows_background_work(&self) -> bool {
        true
    }

    fn changed(&mut self) -> Vec<String> {
        let saved = self.folder.as_mut().map(simtex::Loader::changed).unwrap_or_default();
        self.watcher.lock().changed.extend(saved);
        if self.server.watching_for_changes() && self.polled.elapsed() > POLL_INTERVAL {
            self.polled = Instant::now();
            // Reading a file puts it back.
            let Watches { changed, with_meta, .. } = &mut *self.watcher.lock();
            changed.extend(with_meta.drain());
        }
        // A read that is under way may have seen the old contents, so its change is told after it.
        self.watcher.lock().changed.extract_if(.., |name| !self.reading.contains_key(name)).collect()
    }
}

pub(crate) async fn read(
    server: AssetServer,
    watcher: Watcher,
    name: String,
    max_bytes: u64,
) -> io::Result<Arc<[u8]>> {
    let path = asset_path(&name)?;
    if let Some(contents) = watcher.lock().inserted.get(&path.to_string()) {
        return Ok(contents.clone());
    }
    let source = server.get_source(path.source()).map_err(io::Error::other)?;
    let files = match server.mode() {
        AssetServerMode::Unprocessed => source.reader(),
        AssetServerMode::Processed => source.processed_reader().map_err(io::Error::other)?,
    };
    let has_meta = files.read_meta(path.path()).await.is_ok();
    let file = files.read(path.path()).await;
    // Imports try `.wesl` before `.wgsl`, so that one is missing as a rule.
    let is_a_try = file.is_err() && name.ends_with(".wesl");
    if !has_meta && !is_a_try {
        watcher.watch(&server, &path, name.clone(), file.is_ok());
    }
    let file = file.map_err(|error| match error {
        AssetReaderError::NotFound(_) => io::Error::new(io::ErrorKind::NotFound, error),
        _ => io::Error::other(error),
    })?;
    let mut bytes = Vec::new();
    file.take(max_bytes.saturating_add(1)).read_to_end(&mut bytes).await?;
    if has_meta && bytes.len() <= MAX_POLLED_BYTES {
        watcher.lock().with_meta.insert(name);
    }
    Ok(bytes.into())
}

/// The path as the asset server spells it when it reports a change: without `..`.
pub(crate) fn asset_path(name: &str) -> io::Result<AssetPath<'static>> {
    let path = AssetPath::try_parse(name).map_err(io::Error::other)?;
    if path.label().is_some() {
        return Err(io::Error::other("Bevy takes `#` for the start of a label; rename the file"));
    }
    if path.is_unapproved() {
        return Err(io::Error::other("it lies outside the asset folder; move it, or add an asset source"));
    }
    let mut plain = PathBuf::new();
    for part in path.path().components() {
        match part {
            Component::Normal(part) => plain.push(part),
            Component::ParentDir => _ = plain.pop(),
            _ => {}
        }
    }
    Ok(AssetPath::from_path_buf(plain).with_source(path.source().clone_owned()))
}

/// Stands for a file in the asset server.
#[derive(Asset, TypePath)]
pub(crate) struct Watched;

/// The loader of [`Watched`]: being asked for a file a second time means that it has changed.
#[derive(Clone, Default, TypePath)]
pub(crate) struct Watcher(Arc<Mutex<Watches>>);

#[derive(Default)]
struct Watches {
    files: HashMap<AssetPath<'static>, Watch>,
    changed: Vec<String>,
    folder: Option<PathBuf>,
    with_meta: HashSet<String>,
    inserted: HashMap<String, Arc<[u8]>>,
    /// The scene assets that each file went into as an effect, by the file's [`asset_path`].
    outer_scenes: HashMap<String, HashSet<AssetPath<'static>>>,
    stale_scenes: HashSet<AssetPath<'static>>,
}

impl Watches {
    fn note_change(&mut self, name: String) {
        self.outdate_scenes(&name);
        self.changed.push(name);
    }

    fn outdate_scenes(&mut self, name: &str) {
        let scenes = asset_path(name).ok().and_then(|path| self.outer_scenes.get(&path.to_string()));
        self.stale_scenes.extend(scenes.into_iter().flatten().cloned());
    }
}

struct Watch {
    /// How materials spell the path.
    names: Vec<String>,
    awaits_first_load: bool,
    handle: Option<Handle<Watched>>,
}

impl Watcher {
    pub fn register(app: &mut App) -> Self {
        let watcher = Self::default();
        watcher.lock().folder = asset_folder(app);
        app.init_asset::<Watched>().register_asset_loader(watcher.clone());
        watcher
    }

    /// A loader that tells of saves in the default asset folder, if there is one and the server watches.
    pub fn poll_folder(&self, server: &AssetServer) -> Option<simtex::Files> {
        let folder = self.lock().folder.clone().filter(|_| server.watching_for_changes())?;
        Some(simtex::Files::new(folder).blocking().watching())
    }

    /// Notes that a scene asset must be loaded again when this file changes.
    pub fn add_outer_scene(&self, file: &AssetPath, scene: &AssetPath<'static>) {
        self.lock().outer_scenes.entry(file.to_string()).or_default().insert(scene.clone());
    }

    /// The scene assets that are outdated, by the changes seen since the last call and by these.
    pub fn take_stale_scenes(&self, saved: &[String]) -> HashSet<AssetPath<'static>> {
        let mut watches = self.lock();
        saved.iter().for_each(|name| watches.outdate_scenes(name));
        std::mem::take(&mut watches.stale_scenes)
    }

    /// The path of the [`Watched`] asset that stands for a file, if there is one.
    pub fn watched_path(&self, name: &str) -> Option<AssetPath<'static>> {
        asset_path(name).ok().filter(|path| self.lock().files.contains_key(path))
    }

    fn watch(&self, server: &AssetServer, path: &AssetPath<'static>, name: String, exists: bool) {
        let mut watches = self.lock();
        if let Some(watch) = watches.files.get_mut(path) {
            watch.names.extend((!watch.names.contains(&name)).then_some(name));
            return;
        }
        watches
            .files
            .insert(path.clone(), Watch { names: vec![name], awaits_first_load: exists, handle: None });
        // Without threads the load may run at once, and it takes the lock.
        drop(watches);
        let handle = server.load(path.clone());
        if let Some(watch) = self.lock().files.get_mut(path) {
            watch.handle = Some(handle);
        }
    }

    fn lock(&self) -> MutexGuard<'_, Watches> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl AssetLoader for Watcher {
    type Asset = Watched;
    type Settings = ();
    type Error = io::Error;

    async fn load(&self, _: &mut dyn Reader, _: &(), context: &mut LoadContext<'_>) -> io::Result<Watched> {
        let mut watches = self.lock();
        if let Some(watch) = watches.files.get_mut(context.path())
            && !std::mem::take(&mut watch.awaits_first_load)
        {
            watch.names.clone().into_iter().for_each(|name| watches.note_change(name));
        }
        Ok(Watched)
    }
}
