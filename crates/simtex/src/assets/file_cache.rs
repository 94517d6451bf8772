//! The bytes of each file that has been asked for.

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
    /// Those that the host gave directly.
    pub inserted: HashSet<String>,
}

impl FileCache {
    pub fn new(loader: impl Loader) -> Self {
        Self {
            loader: Box::new(loader),
            loaded: Arc::default(),
            awaited: HashMap::new(),
            inserted: HashSet::new(),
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
        self.set(path.to_owned(), contents.clone());
        Poll::Ready(contents)
    }

    pub fn set(&mut self, path: String, contents: Contents) {
        Arc::make_mut(&mut self.loaded).insert(path, contents);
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
}
