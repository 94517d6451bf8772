//! Noticing that files have been saved.
//!
//! It polls by path. Unlike an operating system's watch on a file, that survives an editor which saves by renaming.

use std::collections::HashMap;
use std::fs::{File, Metadata};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::io::Read;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError, Weak};
use std::thread;
use std::time::{Duration, SystemTime};

const INTERVAL: Duration = Duration::from_millis(100);
/// All of nearly any shader or scene, and little enough to read at each poll.
const HASHED_BYTES: u64 = 64 << 10;

/// A set of watched files. Its thread ends with the last clone.
#[derive(Clone, Debug, Default)]
pub(super) struct Watch(Arc<Mutex<State>>);

#[derive(Debug, Default)]
struct State {
    /// By the name that a change is reported under, with the version that was last loaded or reported.
    files: HashMap<String, (PathBuf, Option<Version>)>,
    changed: Vec<String>,
}

impl Watch {
    /// `None` if there is no thread to spare.
    pub fn start() -> Option<Self> {
        let watch = Self::default();
        let shared = Arc::downgrade(&watch.0);
        thread::Builder::new().name("simtex watch".into()).spawn(move || poll(&shared)).ok().map(|_| watch)
    }

    /// Call it before reading the file, so that a save in between is reported. A missing file's arrival is too.
    pub fn add(&self, name: String, path: PathBuf) {
        let version = Version::of(&path);
        self.lock().files.insert(name, (path, version));
    }

    pub fn take_changed(&self) -> Vec<String> {
        std::mem::take(&mut self.lock().changed)
    }

    fn lock(&self) -> MutexGuard<'_, State> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

fn poll(shared: &Weak<Mutex<State>>) {
    let mut last_seen = HashMap::new();
    while let Some(watch) = shared.upgrade().map(Watch) {
        let files = watch.lock().files.clone();
        for (name, (path, known)) in files {
            let now = Version::of(&path);
            // Waiting for the same version twice lets an editor finish writing.
            if last_seen.insert(name.clone(), now) == Some(now) && now != known {
                let mut state = watch.lock();
                state.files.insert(name.clone(), (path, now));
                state.changed.push(name);
            }
        }
        drop(watch);
        thread::sleep(INTERVAL);
    }
}

/// What tells one save of a file from the next. The time alone does not: some file systems count it in seconds, and
/// some tools put the old one back.
#[derive(Clone, Copy, Debug, PartialEq)]
struct Version {
    modified: Option<SystemTime>,
    length: u64,
    identity: Identity,
    hash: u64,
}

impl Version {
    fn of(path: &Path) -> Option<Self> {
        let metadata = std::fs::metadata(path).ok().filter(Metadata::is_file)?;
        let mut start = Vec::new();
        // A file that cannot be read is one more version.
        _ = File::open(path).and_then(|file| file.take(HASHED_BYTES).read_to_end(&mut start));
        let mut hasher = DefaultHasher::new();
        start.hash(&mut hasher);
        let (modified, length) = (metadata.modified().ok(), metadata.len());
        Some(Self { modified, length, identity: identity(&metadata), hash: hasher.finish() })
    }
}

/// The inode and the time of its last change, which no program can put back.
#[cfg(unix)]
type Identity = (u64, i64, i64);

#[cfg(unix)]
fn identity(metadata: &Metadata) -> Identity {
    use std::os::unix::fs::MetadataExt;
    (metadata.ino(), metadata.ctime(), metadata.ctime_nsec())
}

/// When the file was created, which tells it from one that it has replaced.
#[cfg(not(unix))]
type Identity = Option<SystemTime>;

#[cfg(not(unix))]
fn identity(metadata: &Metadata) -> Identity {
    metadata.created().ok()
}
