//! The loader for files on disk.

use std::collections::HashMap;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError, Weak};
use std::task::Poll;
use std::thread::{self, JoinHandle};
use std::time::{Duration, SystemTime};

use super::loader::{Loader, too_large};

const WATCH_INTERVAL: Duration = Duration::from_millis(100);

/// Loads shaders and images from disk. The default reads from the working directory, in the background.
#[derive(Debug, Default)]
pub struct Files {
    root: PathBuf,
    blocking: bool,
    reading: HashMap<String, JoinHandle<io::Result<Arc<[u8]>>>>,
    watch: Option<Arc<Mutex<Watch>>>,
}

impl Files {
    /// Reads relative paths from this folder, on background threads.
    pub fn new(root: impl Into<PathBuf>) -> Self {
        Self { root: root.into(), ..Self::default() }
    }

    /// Reads within the frame, so that nothing is ever late. For tools and tests.
    pub fn blocking(self) -> Self {
        Self { blocking: true, ..self }
    }

    /// Reloads a file when it changes, also when an editor saves it by renaming.
    pub fn watching(self) -> Self {
        let watch = Arc::default();
        let shared = Arc::downgrade(&watch);
        // Without a thread to spare, files still load; they only do not reload.
        let thread = thread::Builder::new().name("simtex watch".into()).spawn(move || keep_watch(&shared));
        Self { watch: thread.is_ok().then_some(watch), ..self }
    }
}

impl Loader for Files {
    fn load(&mut self, path: &str, max_bytes: u64) -> Poll<io::Result<Arc<[u8]>>> {
        if let Some((path, thread)) = self.reading.remove_entry(path) {
            if thread.is_finished() {
                return Poll::Ready(thread.join().unwrap_or_else(|_| Err(io::ErrorKind::Interrupted.into())));
            }
            self.reading.insert(path, thread);
            return Poll::Pending;
        }
        let (name, file, watch) = (path.to_owned(), self.root.join(path), self.watch.clone());
        let job = move || {
            if let Some(watch) = watch {
                let stamp = Stamp::of(&file);
                lock(&watch).files.insert(name, (file.clone(), stamp));
            }
            read(&file, max_bytes)
        };
        if self.blocking {
            return Poll::Ready(job());
        }
        self.reading.insert(path.to_owned(), thread::Builder::new().spawn(job)?);
        Poll::Pending
    }

    fn changed(&mut self) -> Vec<String> {
        self.watch.as_ref().map(|watch| std::mem::take(&mut lock(watch).changed)).unwrap_or_default()
    }
}

fn read(path: &Path, max_bytes: u64) -> io::Result<Arc<[u8]>> {
    let metadata = std::fs::metadata(path)?;
    if !metadata.is_file() {
        return Err(io::Error::other("it is not an ordinary file"));
    }
    if metadata.len() > max_bytes {
        return Err(too_large(max_bytes));
    }
    let mut bytes = Vec::new();
    std::fs::File::open(path)?.take(max_bytes.saturating_add(1)).read_to_end(&mut bytes)?;
    Ok(bytes.into())
}

#[derive(Debug, Default)]
struct Watch {
    files: HashMap<String, (PathBuf, Stamp)>,
    changed: Vec<String>,
}

/// What tells one version of a file from the next. A missing file has one too, so that its arrival is seen.
#[derive(Clone, Copy, Debug, PartialEq)]
struct Stamp(Option<(Option<SystemTime>, u64)>);

impl Stamp {
    fn of(path: &Path) -> Self {
        Self(std::fs::metadata(path).ok().map(|metadata| (metadata.modified().ok(), metadata.len())))
    }
}

/// Polls by path, which unlike an operating system's watch on a file survives a rename, and needs no crate.
fn keep_watch(shared: &Weak<Mutex<Watch>>) {
    let mut last_seen = HashMap::new();
    while let Some(watch) = shared.upgrade() {
        let files = lock(&watch).files.clone();
        for (name, (path, loaded)) in files {
            let now = Stamp::of(&path);
            // Waiting for the same stamp twice lets an editor finish writing.
            if last_seen.insert(name.clone(), now) == Some(now) && now != loaded {
                let mut watch = lock(&watch);
                watch.files.insert(name.clone(), (path, now));
                watch.changed.push(name);
            }
        }
        drop(watch);
        thread::sleep(WATCH_INTERVAL);
    }
}

fn lock(watch: &Mutex<Watch>) -> MutexGuard<'_, Watch> {
    watch.lock().unwrap_or_else(PoisonError::into_inner)
}
