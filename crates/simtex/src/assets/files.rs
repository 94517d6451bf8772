//! The loader for files on disk.

use std::collections::HashMap;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::task::Poll;
use std::thread::{self, JoinHandle};

use simtex_shader::text;

use super::loader::{Loader, too_large};
use super::watch::Watch;

/// Loads shaders and images from disk. The default reads from the working directory, in the background.
#[derive(Debug, Default)]
pub struct Files {
    root: PathBuf,
    blocking: bool,
    reading: HashMap<String, JoinHandle<io::Result<Arc<[u8]>>>>,
    watch: Option<Watch>,
}

impl Files {
    /// Reads relative paths from this folder, on background threads.
    pub fn new(root: impl Into<PathBuf>) -> Self {
        Self { root: root.into(), ..Self::default() }
    }

    /// Reads, decodes and compiles within the frame, so that nothing is ever late. For tools and tests.
    pub fn blocking(self) -> Self {
        Self { blocking: true, ..self }
    }

    /// Reloads a file when it changes, also when an editor saves it by renaming.
    pub fn watching(self) -> Self {
        // Without a thread to spare, files still load; they only do not reload.
        Self { watch: Watch::start(), ..self }
    }
}

impl Loader for Files {
    fn load(&mut self, path: &str, max_bytes: u64) -> Poll<io::Result<Arc<[u8]>>> {
        if cfg!(all(target_family = "wasm", target_os = "unknown")) {
            let message = "a browser has no files; use `Library::insert`, or a `Loader` of your own";
            return Poll::Ready(Err(io::Error::new(io::ErrorKind::Unsupported, message)));
        }
        if let Some((path, thread)) = self.reading.remove_entry(path) {
            if thread.is_finished() {
                return Poll::Ready(thread.join().unwrap_or_else(|_| Err(io::ErrorKind::Interrupted.into())));
            }
            self.reading.insert(path, thread);
            return Poll::Pending;
        }
        let (name, file, watch) = (path.to_owned(), self.root.join(text::to_path(path)), self.watch.clone());
        let job = move || {
            if let Some(watch) = watch {
                watch.add(name, file.clone());
            }
            read(&file, max_bytes)
        };
        if self.blocking {
            return Poll::Ready(job());
        }
        self.reading.insert(path.to_owned(), thread::Builder::new().spawn(job)?);
        Poll::Pending
    }

    fn follows_links(&self) -> bool {
        true
    }

    fn allows_background_work(&self) -> bool {
        !self.blocking
    }

    fn changed(&mut self) -> Vec<String> {
        self.watch.as_ref().map(Watch::take_changed).unwrap_or_default()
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
