//! The seam between the frame and the file system.

use std::io;
use std::sync::Arc;
use std::task::Poll;

/// Supplies the bytes of shaders and images. [`Files`](crate::Files) reads them from disk; a host with an
/// asset system of its own implements this.
///
/// Its methods are called within the frame, so they should not block.
pub trait Loader: Send + Sync + 'static {
    /// The file at this `/`-separated path. After `Pending` it is asked for again each frame.
    ///
    /// An image or a model that has gone out of use is asked for again when a texture next needs it.
    ///
    /// A file of more than `max_bytes` will be refused, so there is no need to read past that.
    fn load(&mut self, path: &str, max_bytes: u64) -> Poll<io::Result<Arc<[u8]>>>;

    /// The paths that have changed since the last call. They are loaded again.
    fn changed(&mut self) -> Vec<String> {
        Vec::new()
    }

    /// Whether its shaders may be compiled, and its images decoded, on other threads. Their textures then wait
    /// some frames longer, and no frame is held up.
    fn allows_background_work(&self) -> bool {
        false
    }

    /// Whether a folder may be a link, so that `a/../b` need not be `b`. Only then is it asked for such paths.
    fn follows_links(&self) -> bool {
        false
    }
}

pub(super) fn too_large(max_bytes: u64) -> io::Error {
    let message = format!("the file is larger than the limit of {} MiB", max_bytes >> 20);
    io::Error::new(io::ErrorKind::FileTooLarge, message)
}
