//! The file formats behind the `codecs` feature.

mod bitmap;
mod container;
mod exr;
mod gif;
mod hdr;
mod jpeg;
mod levels;
mod png;
mod tga;
mod tiff;
mod webp;

use std::panic;

pub(super) use self::container::ktx2::encode as encode_ktx2;
pub(super) use self::exr::encode as encode_exr;
pub(super) use self::gif::GifStream;
pub(super) use self::png::encode as encode_png;
use super::Codec;
use crate::{DecodeLimits, ImageError, ImageFile, Picture};

pub(super) fn decode(codec: Codec, file: ImageFile<'_>, limits: DecodeLimits) -> Result<Picture, ImageError> {
    let ImageFile { bytes, layer, .. } = file;
    let decode = || match codec {
        Codec::Bmp => bitmap::decode_bmp(bytes, limits),
        Codec::Dds => container::dds::decode(bytes, limits),
        Codec::Exr => exr::decode(bytes, layer, limits),
        Codec::Hdr => hdr::decode(bytes, limits),
        Codec::Jpeg => jpeg::decode(bytes, limits),
        Codec::Ktx2 => container::ktx2::decode(bytes, limits),
        Codec::Png => png::decode(bytes, limits),
        Codec::Tga => tga::decode(bytes, limits),
        Codec::Tiff => tiff::decode(bytes, limits),
        Codec::WebP => webp::decode(bytes, limits),
    };
    // The decoders make no promise never to panic, and a damaged file must not end a running host.
    panic::catch_unwind(decode)
        .unwrap_or_else(|_| Err(ImageError::damaged(codec.name(), "the decoder gave up on it")))
}
