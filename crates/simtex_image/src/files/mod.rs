//! The file formats, one module each, and the choice between them.

mod npy;

#[cfg(feature = "codecs")]
mod codecs;
#[cfg(not(feature = "codecs"))]
#[path = "no_codecs.rs"]
mod codecs;
mod gif_writer;

use std::path::Path;

pub use gif_writer::GifWriter;

use crate::{DecodeLimits, ImageError, Picture, Texels};

/// A file format that texels can be written in.
///
/// In all but NPY the layers lie side by side, the first on the left.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum FileFormat {
    /// A NumPy array of layers × height × width × channels, with the values that a shader would read
    /// as `<f4`, `<u4` or `<i4`. Lossless.
    Npy,
    /// OpenEXR, with the values that a shader would read. Lossless.
    Exr,
    /// PNG. Normalised and integer formats keep their stored values, in 8 or 16 bits. Float formats
    /// are clamped to 0..1 and sRGB-encoded in 8 bits.
    Png,
    /// GIF: as an 8-bit PNG, but opaque and dithered to 256 colours. [`GifWriter`] makes animations.
    Gif,
}

impl FileFormat {
    /// The format that a file's extension names, in any letter case.
    ///
    /// # Errors
    /// If the extension is missing or is none of `npy`, `exr`, `png` and `gif`.
    pub fn from_path(path: impl AsRef<Path>) -> Result<Self, ImageError> {
        let path = path.as_ref();
        match path.extension().unwrap_or_default().to_ascii_lowercase().to_str() {
            Some("npy") => Ok(Self::Npy),
            Some("exr") => Ok(Self::Exr),
            Some("png") => Ok(Self::Png),
            Some("gif") => Ok(Self::Gif),
            _ => Err(ImageError::Extension(path.to_owned())),
        }
    }

    pub(crate) fn encode(self, texels: &Texels) -> Result<Vec<u8>, ImageError> {
        match self {
            Self::Npy => Ok(npy::encode(texels)),
            Self::Exr => codecs::encode_exr(texels),
            Self::Png => codecs::encode_png(texels),
            Self::Gif => gif_writer::encode_still(texels),
        }
    }
}

/// Decodes a file by its first bytes, because extensions are often wrong.
pub(crate) fn decode(bytes: &[u8], limits: DecodeLimits) -> Result<Picture, ImageError> {
    match bytes {
        _ if bytes.starts_with(npy::MAGIC) => npy::decode(bytes, limits),
        [0x89, b'P', b'N', b'G', ..] => codecs::decode_png(bytes, limits),
        [0xff, 0xd8, 0xff, ..] => codecs::decode_jpeg(bytes, limits),
        [0x76, 0x2f, 0x31, 0x01, ..] => codecs::decode_exr(bytes, limits),
        [b'#', b'?', ..] => codecs::decode_hdr(bytes, limits),
        _ => Err(ImageError::UnknownContent { found: describe(bytes) }),
    }
}

/// Names the files that people most often have in place of one that can be read.
fn describe(bytes: &[u8]) -> &'static str {
    const SIGNATURES: &[(usize, &[u8], &str)] = &[
        (0, b"GIF8", "a GIF, which can be written but not read"),
        (8, b"WEBP", "a WebP image"),
        (4, b"ftyp", "an AVIF or HEIC image, or a video"),
        (0, b"BM", "a BMP image"),
        (0, b"II*\0", "a TIFF image"),
        (0, b"MM\0*", "a TIFF image"),
        (0, b"8BPS", "a Photoshop document"),
        (0, b"DDS ", "a DDS texture"),
        (1, b"KTX", "a KTX texture"),
        (0, b"PK\x03\x04", "a ZIP archive, such as NumPy's .npz"),
        (0, b"version https://git-lfs", "a Git LFS pointer whose image has not been fetched"),
        (0, b"<", "markup, such as SVG or a web page"),
    ];
    if bytes.is_empty() {
        return "empty";
    }
    SIGNATURES
        .iter()
        .find(|(offset, signature, _)| bytes.get(*offset..).is_some_and(|rest| rest.starts_with(signature)))
        .map_or("not a known kind of image", |(.., name)| name)
}
