//! Model files: the triangles of a glTF or OBJ file, at rest.

mod cache;
#[cfg(feature = "models")]
mod gltf;
#[cfg(feature = "models")]
mod obj;
#[cfg(feature = "models")]
mod polygon;

use std::io;
use std::sync::Arc;
use std::task::{Poll, ready};

use crate::report::{Error, ErrorKind};
use crate::settings::Triangles;

pub(super) use cache::ModelCache;

pub(crate) const MAX_MODEL_FILE_BYTES: u64 = 1 << 30;

/// Gives a file's bytes, now or on a later try.
pub(crate) type Read<'a> = dyn FnMut(&str) -> Poll<Result<Arc<[u8]>, Arc<io::Error>>> + 'a;

/// One way of reading one file. Passes that read a file the same way share the result.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct ModelKey {
    pub path: String,
    pub uv_set: Option<u32>,
}

/// Reads the model at `path` with its first UV set, and the buffers that it names.
pub(crate) fn load(path: &str, read: &mut Read) -> Poll<Result<Arc<Triangles>, Error>> {
    ModelKey { path: path.to_owned(), uv_set: None }.load(read)
}

impl ModelKey {
    fn load(&self, read: &mut Read) -> Poll<Result<Arc<Triangles>, Error>> {
        let triangles = match ready!(read(&self.path)) {
            Ok(bytes) => ready!(self.decode(&bytes, read)).and_then(Triangles::finish),
            Err(error) => Err(error.to_string()),
        };
        Poll::Ready(triangles.map_err(|cause| Error::of_file(ErrorKind::Model, &self.path, cause)))
    }

    #[cfg(feature = "models")]
    fn decode(&self, bytes: &[u8], read: &mut Read) -> Poll<Result<Triangles, String>> {
        let text = bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes);
        if bytes.starts_with(b"glTF") || text.trim_ascii_start().starts_with(b"{") {
            return gltf::decode(self, text, read);
        }
        // OBJ has no signature.
        let is_obj =
            self.path.rsplit_once('.').is_some_and(|(_, extension)| extension.eq_ignore_ascii_case("obj"));
        Poll::Ready(match (is_obj, self.uv_set) {
            (false, _) => Err("it is neither glTF nor OBJ; export it as .glb, .gltf or .obj".into()),
            (true, Some(1..)) => {
                Err("an OBJ file has one UV set; leave out `uv_set`, or export it as .glb".into())
            }
            (true, _) => obj::decode(bytes),
        })
    }

    #[cfg(not(feature = "models"))]
    fn decode(&self, _: &[u8], _: &mut Read) -> Poll<Result<Triangles, String>> {
        Poll::Ready(Err(
            "model files need simtex's `models` feature; turn it on, or insert a `SimModel`".into()
        ))
    }
}
