//! Telling which format a file has.

use super::{codecs, heights, npy};
use crate::{DecodeLimits, ImageError, Picture};

/// A file to decode.
#[derive(Clone, Copy, Debug)]
pub struct ImageFile<'a> {
    /// Its content.
    pub bytes: &'a [u8],
    /// Its name or path. Only heights, which have no header, are known by their extension.
    pub name: &'a str,
    /// The end of the name of an EXR's layer. Without one: the finished picture.
    pub layer: Option<&'a str>,
}

impl ImageFile<'_> {
    /// Decodes the file by its first bytes, because extensions are often wrong.
    ///
    /// # Errors
    /// If the file is of an unknown kind, is damaged, lacks the layer, or declares a size past `limits`.
    pub fn decode(self, limits: DecodeLimits) -> Result<Picture, ImageError> {
        let codec = Codec::of(self.bytes);
        let by_content = || match codec {
            Some(codec) => codecs::decode(codec, self, limits),
            None if self.bytes.starts_with(npy::MAGIC) => npy::decode(self.bytes, limits),
            None => Err(ImageError::UnknownContent { found: describe(self.bytes) }),
        };
        let picture = match heights::scalar_of(self.name) {
            // Heights may start with any bytes, and low ones pass for the header of a TGA.
            Some(scalar) if codec == Some(Codec::Tga) => heights::decode(self.bytes, scalar, limits),
            Some(scalar) => by_content().or_else(|_| heights::decode(self.bytes, scalar, limits)),
            None => by_content(),
        }?;
        match self.layer {
            Some(layer) if codec != Some(Codec::Exr) => Err(ImageError::NoNamedLayers(layer.to_owned())),
            _ => Ok(picture),
        }
    }
}

/// A format that is read behind the `codecs` feature.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Codec {
    Bmp,
    Dds,
    Exr,
    Hdr,
    Jpeg,
    Ktx2,
    Png,
    Tga,
    Tiff,
    WebP,
}

impl Codec {
    fn of(bytes: &[u8]) -> Option<Self> {
        Some(match bytes {
            [0x89, b'P', b'N', b'G', ..] => Self::Png,
            [0xff, 0xd8, 0xff, ..] => Self::Jpeg,
            [0x76, 0x2f, 0x31, 0x01, ..] => Self::Exr,
            [b'#', b'?', ..] => Self::Hdr,
            [b'B', b'M', ..] => Self::Bmp,
            [b'I', b'I', b'*' | b'+', 0, ..] | [b'M', b'M', 0, b'*' | b'+', ..] => Self::Tiff,
            [b'R', b'I', b'F', b'F', _, _, _, _, b'W', b'E', b'B', b'P', ..] => Self::WebP,
            [b'D', b'D', b'S', b' ', ..] => Self::Dds,
            [0xab, b'K', b'T', b'X', b' ', b'2', ..] => Self::Ktx2,
            // TGA has no signature. These are its palette flag, image type and bits a pixel.
            [_, 0 | 1, 1..=3 | 9..=11, rest @ ..] if matches!(rest.get(13), Some(8 | 15 | 16 | 24 | 32)) => {
                Self::Tga
            }
            _ => return None,
        })
    }

    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Bmp => "BMP",
            Self::Dds => "DDS",
            Self::Exr => "EXR",
            Self::Hdr => "HDR",
            Self::Jpeg => "JPEG",
            Self::Ktx2 => "KTX2",
            Self::Png => "PNG",
            Self::Tga => "TGA",
            Self::Tiff => "TIFF",
            Self::WebP => "WebP",
        }
    }
}

/// Names the files that people most often have in place of one that can be read.
fn describe(bytes: &[u8]) -> &'static str {
    const SIGNATURES: &[(usize, &[u8], &str)] = &[
        (0, b"GIF8", "a GIF, which can be written but not read"),
        (4, b"ftyp", "an AVIF or HEIC image, or a video"),
        (0, b"8BPS", "a Photoshop document"),
        (0, b"gimp xcf", "a GIMP document"),
        (1, b"KTX 1", "a KTX texture of version 1"),
        (0, b"PK\x03\x04", "a ZIP archive, such as NumPy's .npz or a Krita document"),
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
