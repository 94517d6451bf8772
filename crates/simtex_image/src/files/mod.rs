//! The file formats, one module each, and the choice between them.

mod heights;
mod image_file;
mod npy;

#[cfg(feature = "codecs")]
mod codecs;
#[cfg(not(feature = "codecs"))]
#[path = "no_codecs.rs"]
mod codecs;
mod gif_writer;

use std::path::Path;

pub use gif_writer::GifWriter;
use image_file::Codec;
pub use image_file::ImageFile;
pub use npy::{RecordField, encode_records};

use crate::ImageError;
use crate::texture_data::Export;

/// A file format that texels can be written in.
///
/// In all but NPY and KTX2 the layers lie side by side, the first on the left.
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
    /// KTX2, with the texture's own format and shape and every mip, for engines to load. Lossless.
    Ktx2,
}

impl FileFormat {
    /// The format that a file's extension names, in any letter case.
    ///
    /// # Errors
    /// If the extension is missing or is none of `npy`, `exr`, `png`, `gif` and `ktx2`.
    pub fn from_path(path: impl AsRef<Path>) -> Result<Self, ImageError> {
        let path = path.as_ref();
        match path.extension().unwrap_or_default().to_ascii_lowercase().to_str() {
            Some("npy") => Ok(Self::Npy),
            Some("exr") => Ok(Self::Exr),
            Some("png") => Ok(Self::Png),
            Some("gif") => Ok(Self::Gif),
            Some("ktx2") => Ok(Self::Ktx2),
            _ => Err(ImageError::Extension(path.to_owned())),
        }
    }

    pub(crate) fn encode(self, export: Export<'_>) -> Result<Vec<u8>, ImageError> {
        match self {
            Self::Npy => Ok(npy::encode(export.texels())),
            Self::Exr => codecs::encode_exr(export),
            Self::Png => codecs::encode_png(export),
            Self::Gif => gif_writer::encode_still(export.texels()),
            Self::Ktx2 => codecs::encode_ktx2(export),
        }
    }
}
