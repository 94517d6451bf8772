//! A decoded file, before it is known what its numbers mean.

mod limits;
#[cfg(feature = "codecs")]
mod orientation;
mod pixel;
mod reading;

use std::fmt;

pub use limits::DecodeLimits;
#[cfg(feature = "codecs")]
pub(crate) use orientation::Orientation;
pub(crate) use pixel::{Channels, Pixel};
pub use reading::Reading;

use crate::{ImageError, files};

/// The numbers that an image file stores, upright and at their full precision.
///
/// One picture can serve several textures: [`to_texels`](Self::to_texels) reads it as colours, data or integers.
#[derive(Clone, PartialEq, Eq)]
pub struct Picture {
    size: [u32; 3],
    pixel: Pixel,
    bytes: Vec<u8>,
}

impl Picture {
    /// Decodes a PNG, JPEG, EXR, HDR or NPY file, told apart by content.
    ///
    /// # Errors
    /// If the file is of another kind, is damaged, or declares a size past `limits`.
    pub fn decode(bytes: &[u8], limits: DecodeLimits) -> Result<Self, ImageError> {
        files::decode(bytes, limits)
    }

    /// Width, height and the number of layers. Only NPY files come with more than one layer.
    pub fn size(&self) -> [u32; 3] {
        self.size
    }

    /// Cuts a strip into `layers` layers, the first from the left.
    /// A picture that already has that many is returned as it is.
    ///
    /// # Errors
    /// If the width is not a multiple of `layers`, or the picture has several layers but not that many.
    pub fn into_layers(self, layers: u32) -> Result<Self, ImageError> {
        let [width, height, stored_layers] = self.size;
        if stored_layers == layers {
            return Ok(self);
        }
        if stored_layers != 1 || !width.is_multiple_of(layers) {
            return Err(ImageError::Layers { size: self.size, layers });
        }
        let strip_row = width as usize * self.pixel.size();
        let layer_row = strip_row / layers as usize;
        let mut bytes = Vec::with_capacity(self.bytes.len());
        for start in (0..strip_row).step_by(layer_row) {
            for row in self.bytes.chunks_exact(strip_row) {
                bytes.extend_from_slice(&row[start..][..layer_row]);
            }
        }
        Ok(Self::new([width / layers, height, layers], self.pixel, bytes))
    }

    /// `size` comes from [`DecodeLimits::admit`], and `bytes` holds exactly that many pixels.
    pub(crate) fn new(size: [u32; 3], pixel: Pixel, bytes: Vec<u8>) -> Self {
        debug_assert_eq!(
            bytes.len(),
            size.iter().map(|&side| side as usize).product::<usize>() * pixel.size()
        );
        Self { size, pixel, bytes }
    }

    fn pixels(&self) -> std::slice::ChunksExact<'_, u8> {
        self.bytes.chunks_exact(self.pixel.size())
    }
}

// The bytes are left out: there are often millions.
impl fmt::Debug for Picture {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Picture")
            .field("size", &self.size)
            .field("pixel", &self.pixel)
            .finish_non_exhaustive()
    }
}
