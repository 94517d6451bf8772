//! A decoded file, before it is known what its numbers mean.

mod alpha;
mod layers;
mod limits;
#[cfg(feature = "codecs")]
mod orientation;
mod pixel;
mod reading;

use std::fmt;

pub(crate) use alpha::Premultiplied;
pub use limits::DecodeLimits;
#[cfg(feature = "codecs")]
pub(crate) use orientation::Orientation;
pub(crate) use pixel::{Channels, Pixel};
pub use reading::Reading;

use crate::extent::Extent;
use crate::scalar::Scalar;
use crate::{ImageError, ImageFile};

/// The numbers that an image file stores, upright and at their full precision.
///
/// One picture can serve several textures: [`to_texels`](Self::to_texels) reads it as colours, data or integers.
#[derive(Clone, PartialEq, Eq)]
pub struct Picture {
    extent: Extent,
    pixel: Pixel,
    /// The file says that its values have no sRGB curve.
    is_linear: bool,
    /// The value that stands for 1, if the values are unsigned and of up to 16 bits.
    white: Option<u16>,
    premultiplied: Option<Premultiplied>,
    strip_layers: Option<u32>,
    /// Mip after mip, and in each layer after layer.
    bytes: Vec<u8>,
}

impl Picture {
    /// Decodes a file of which only the bytes are known. See [`ImageFile::decode`].
    ///
    /// # Errors
    /// If the file is of an unknown kind, is damaged, or declares a size past `limits`.
    pub fn decode(bytes: &[u8], limits: DecodeLimits) -> Result<Self, ImageError> {
        ImageFile { bytes, name: "", layer: None }.decode(limits)
    }

    /// Width, height and the number of layers, faces or slices.
    pub fn size(&self) -> [u32; 3] {
        self.extent.size
    }

    /// How many mips the file holds, the largest included.
    pub fn mip_count(&self) -> u32 {
        self.extent.mip_count
    }

    /// The file says that its layers are slices, whose number halves with each mip.
    pub fn is_volume(&self) -> bool {
        self.extent.is_volume
    }

    /// How many layers lie side by side in the picture, if the file says so, as our exports do.
    pub fn strip_layers(&self) -> Option<u32> {
        self.strip_layers
    }

    /// The most bytes that a pixel takes as a texel, however it is read.
    pub fn max_texel_bytes(&self) -> u64 {
        self.pixel.widest_texel() as u64
    }

    /// Keeps the largest mip alone.
    pub fn without_mips(mut self) -> Self {
        self.extent.mip_count = 1;
        self.bytes.truncate(self.extent.texel_count() * self.pixel.size());
        self
    }

    /// `extent` has passed [`DecodeLimits`], and `bytes` holds exactly that many pixels.
    pub(crate) fn new(extent: impl Into<Extent>, pixel: Pixel, bytes: Vec<u8>) -> Self {
        let extent = extent.into();
        debug_assert_eq!(bytes.len(), extent.texel_count() * pixel.size());
        let white = match pixel.scalar {
            Scalar::U8 => Some(u8::MAX.into()),
            Scalar::U16 => Some(u16::MAX),
            _ => None,
        };
        Self { extent, pixel, is_linear: false, white, premultiplied: None, strip_layers: None, bytes }
    }

    /// For a file whose 16-bit values do not use all their bits.
    #[cfg(feature = "codecs")]
    pub(crate) fn with_white(self, white: Option<u16>) -> Self {
        Self { white: white.or(self.white), ..self }
    }

    #[cfg(feature = "codecs")]
    pub(crate) fn with_premultiplied(self, premultiplied: Option<Premultiplied>) -> Self {
        Self { premultiplied, ..self }
    }

    pub(crate) fn with_linear(self, is_linear: bool) -> Self {
        Self { is_linear, ..self }
    }

    /// A count that does not divide the width is left from before an edit, and is ignored.
    #[cfg(feature = "codecs")]
    pub(crate) fn with_strip_layers(self, layers: Option<u32>) -> Self {
        Self { strip_layers: layers.filter(|&layers| self.size()[0].is_multiple_of(layers)), ..self }
    }

    fn pixels(&self) -> std::slice::ChunksExact<'_, u8> {
        self.bytes.chunks_exact(self.pixel.size())
    }
}

// The bytes are left out: there are often millions.
impl fmt::Debug for Picture {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Picture")
            .field("extent", &self.extent)
            .field("pixel", &self.pixel)
            .finish_non_exhaustive()
    }
}
