//! The file formats behind the `codecs` feature.

mod exif;
mod exr;
mod gif;
mod hdr;
mod jpeg;
mod levels;
mod png;

use std::panic::{self, UnwindSafe};

pub(super) use self::exr::{decode as decode_exr, encode as encode_exr};
pub(super) use self::gif::GifStream;
pub(super) use self::hdr::decode as decode_hdr;
pub(super) use self::jpeg::decode as decode_jpeg;
pub(super) use self::png::{decode as decode_png, encode as encode_png};
use crate::{ImageError, Picture};

/// Runs a decoder that makes no promise never to panic. A damaged file must not end a running host.
fn contain(
    file: &'static str,
    decode: impl FnOnce() -> Result<Picture, ImageError> + UnwindSafe,
) -> Result<Picture, ImageError> {
    panic::catch_unwind(decode)
        .unwrap_or_else(|_| Err(ImageError::damaged(file, "the decoder gave up on it")))
}
