//! Model files: the triangles of a glTF or OBJ file, without materials, skins or animation.

#[cfg(feature = "models")]
mod accessor;
mod cache;
#[cfg(feature = "models")]
mod gltf;
#[cfg(feature = "models")]
mod obj;

use std::io;
use std::sync::Arc;
use std::task::{Poll, ready};

use crate::report::{Error, ErrorKind};
use crate::settings::Triangles;

pub(super) use cache::ModelCache;

pub(crate) const MAX_MODEL_FILE_BYTES: u64 = 1 << 30;

/// Gives a file's bytes, now or on a later try.
pub(crate) type Read<'a> = dyn FnMut(&str) -> Poll<Result<Arc<[u8]>, Arc<io::Error>>> + 'a;

/// Reads the model at `path`, and the buffers that it names.
pub(crate) fn load(path: &str, read: &mut Read) -> Poll<Result<Arc<Triangles>, Error>> {
    let triangles = match ready!(read(path)) {
        Ok(bytes) => ready!(decode(path, &bytes, read)).and_then(Triangles::finish),
        Err(error) => Err(error.to_string()),
    };
    Poll::Ready(
        triangles.map_err(|cause| Error::new(ErrorKind::Model, format!("cannot read {path}: {cause}"))),
    )
}

#[cfg(feature = "models")]
fn decode(path: &str, bytes: &[u8], read: &mut Read) -> Poll<Result<Triangles, String>> {
    let text = bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes);
    if bytes.starts_with(b"glTF") || text.trim_ascii_start().starts_with(b"{") {
        gltf::decode(path, text, read)
    } else if path.rsplit_once('.').is_some_and(|(_, extension)| extension.eq_ignore_ascii_case("obj")) {
        // OBJ has no signature.
        Poll::Ready(obj::decode(bytes))
    } else {
        Poll::Ready(Err("it is neither glTF nor OBJ; export it as .glb, .gltf or .obj".into()))
    }
}

#[cfg(not(feature = "models"))]
fn decode(_: &str, _: &[u8], _: &mut Read) -> Poll<Result<Triangles, String>> {
    Poll::Ready(Err("model files need simtex's `models` feature; turn it on, or insert a `SimModel`".into()))
}
