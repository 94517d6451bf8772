//! The bytes of the files that are in use.
//!
//! Shaders are small, and are kept. Images and models are *large files*, whose bytes are released once nothing is made
//! from them any more. Only a checksum stays, which tells whether a file that is reported as changed really differs.

use std::collections::{HashMap, HashSet};
use std::io;
use std::sync::Arc;
use std::task::{Poll, ready};

use super::loader::{Loader, too_large};

pub(super) type Contents = Result<Arc<[u8]>, Arc<io::Error>>;

pub(super) struct FileCache {
    pub loader: Box<dyn Loader>,
    /// Shared with jobs, which thus see the files as they were when they began.
    pub loaded: Arc<HashMap<String, Contents>>,
    /// Files that the loader is still working on, with their size limits.
    pub awaited: HashMap<String, u64>,
    /// Those that the host gave directly. They cannot be loaded again, and so are never released.
    pub inserted: HashSet<String>,
    /// Each large file, with the checksum of its contents if those were released.
    large: HashMap<String, Option<u32>>,
    /// Large files that were asked for or have changed, and that nothing has been made from since.
    unclaimed: HashSet<String>,
}

/// How contents that have arrived compare with what is known of their file.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Arrival {
    /// Nothing was made from other contents.
    New,
    Changed,
    /// They are the same, and either here already or not wanted.
    Redundant,
}

impl FileCache {
    pub fn new(loader: impl Loader) -> Self {
        Self {
            loader: Box::new(loader),
            loaded: Arc::default(),
            awaited: HashMap::new(),
            inserted: HashSet::new(),
            large: HashMap::new(),
            unclaimed: HashSet::new(),
        }
    }

    pub fn get(&mut self, path: &str, max_bytes: u64) -> Poll<Contents> {
        if let Some(contents) = self.loaded.get(path) {
            return Poll::Ready(contents.clone());
        }
        if self.awaited.contains_key(path) {
            return Poll::Pending;
        }
        let contents = ready!(self.ask(path, max_bytes));
        Arc::make_mut(&mut self.loaded).insert(path.to_owned(), contents.clone());
        Poll::Ready(contents)
    }

    /// As [`get`](Self::get), for an image or a model.
    pub fn get_large(&mut self, path: &str, max_bytes: u64) -> Poll<Contents> {
        self.large.entry(path.to_owned()).or_default();
        self.unclaimed.insert(path.to_owned());
        self.get(path, max_bytes)
    }

    pub fn is_large(&self, path: &str) -> bool {
        self.large.contains_key(path)
    }

    /// Every file that has been read, whether or not its bytes are still here.
    pub fn paths(&self) -> impl Iterator<Item = &str> {
        let here = self.loaded.iter().filter(|(_, contents)| contents.is_ok()).map(|(path, _)| path);
        let released =
            self.large.iter().filter(|&(path, sum)| sum.is_some() && !self.loaded.contains_key(path));
        here.chain(released.map(|(path, _)| path)).map(String::as_str)
    }

    /// Takes in what the loader or the host has given.
    pub fn receive(&mut self, path: &str, contents: Contents) -> Arrival {
        self.awaited.remove(path);
        let new = contents.as_ref().ok();
        let matches_loaded = self.loaded.get(path).map(|old| new.is_some() && old.as_ref().ok() == new);
        let checksum = self.large.get(path).copied().flatten();
        let matches_released = checksum.map(|old| new.is_some_and(|new| crc32fast::hash(new) == old));
        let is_wanted = self.unclaimed.contains(path) || self.inserted.contains(path);
        let arrival = match (matches_loaded, matches_released) {
            (Some(false), _) | (_, Some(false)) => Arrival::Changed,
            (Some(true), _) => return Arrival::Redundant,
            (None, Some(true)) if !is_wanted => return Arrival::Redundant,
            (None, _) => Arrival::New,
        };
        if let Some(checksum) = self.large.get_mut(path) {
            *checksum = None;
            self.unclaimed.insert(path.to_owned());
        }
        Arc::make_mut(&mut self.loaded).insert(path.to_owned(), contents);
        arrival
    }

    /// Asks the loader, whatever is in the cache.
    pub fn ask(&mut self, path: &str, max_bytes: u64) -> Poll<Contents> {
        let Poll::Ready(contents) = self.loader.load(path, max_bytes) else {
            self.awaited.insert(path.to_owned(), max_bytes);
            return Poll::Pending;
        };
        let within_limit = |bytes: Arc<[u8]>| {
            if bytes.len() as u64 <= max_bytes { Ok(bytes) } else { Err(too_large(max_bytes)) }
        };
        Poll::Ready(contents.and_then(within_limit).map_err(Arc::new))
    }

    /// Releases the large files that are not in use. `dropped` has those of the images and models that have just gone.
    ///
    /// An unclaimed file stays until nothing is loading. The texture that asked for it may be waiting for a second
    /// one, and would never have both at once if the first were released meanwhile.
    pub fn release_unused(
        &mut self,
        mut dropped: Vec<String>,
        is_idle: bool,
        is_used: impl Fn(&str) -> bool,
    ) {
        self.unclaimed.retain(|path| self.awaited.contains_key(path) || !is_used(path));
        if is_idle {
            dropped.extend(self.unclaimed.drain());
        }
        for path in dropped {
            let is_kept = is_used(&path) || self.unclaimed.contains(&path) || self.inserted.contains(&path);
            if let Some(Ok(bytes)) = self.loaded.get(&path).filter(|_| !is_kept) {
                // An earlier checksum stays, since errors about those contents may still be remembered.
                self.large.entry(path.clone()).or_default().get_or_insert_with(|| crc32fast::hash(bytes));
                Arc::make_mut(&mut self.loaded).remove(&path);
            }
        }
    }
}
