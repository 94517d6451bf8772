//! Refusing a large image from its header alone.

use super::Pixel;
use crate::ImageError;

/// The most that [`Picture::decode`](super::Picture::decode) accepts. Checked before any texel is decoded.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct DecodeLimits {
    /// The width in texels. For a strip of layers, that of the whole strip.
    pub max_width: u32,
    /// The height in texels.
    pub max_height: u32,
    /// The bytes of the decoded file, and of the widest RGBA texels that it can become.
    pub max_bytes: u64,
}

impl Default for DecodeLimits {
    /// 16,384 texels a side and 4 GiB.
    fn default() -> Self {
        Self { max_width: 16_384, max_height: 16_384, max_bytes: 4 << 30 }
    }
}

impl DecodeLimits {
    /// The declared `[width, height, layers]`, if such an image is allowed.
    pub(crate) fn admit(self, size: [u64; 3], pixel: Pixel) -> Result<[u32; 3], ImageError> {
        self.admit_bytes(size, pixel.size().max(pixel.widest_texel()))
    }

    /// Checks that an image which was admitted is also allowed with its mips.
    #[cfg(feature = "codecs")]
    pub(crate) fn admit_mips(self, extent: crate::extent::Extent, pixel: Pixel) -> Result<(), ImageError> {
        self.admit_total(extent.texel_count() as u64 * pixel.size().max(pixel.widest_texel()) as u64)
    }

    /// Checks the bytes of anything that a decoder unpacks.
    #[cfg(feature = "codecs")]
    pub(crate) fn admit_total(self, bytes: u64) -> Result<(), ImageError> {
        if bytes > self.byte_limit() {
            return Err(ImageError::TooManyBytes { bytes, limit: self.byte_limit() });
        }
        Ok(())
    }

    /// No allocation can pass `isize::MAX`, whatever the caller allows.
    fn byte_limit(self) -> u64 {
        self.max_bytes.min(isize::MAX as u64)
    }

    /// As [`admit`](Self::admit), for texels of `texel_bytes` each.
    pub(crate) fn admit_bytes(self, size: [u64; 3], texel_bytes: usize) -> Result<[u32; 3], ImageError> {
        let [width, height, layers] = size;
        if size.contains(&0) {
            return Err(ImageError::Empty);
        }
        if width > self.max_width.into() || height > self.max_height.into() {
            return Err(ImageError::TooLarge {
                size: [width, height],
                limit: [self.max_width, self.max_height],
            });
        }
        let bytes = size.into_iter().fold(texel_bytes as u64, u64::saturating_mul);
        let limit = self.byte_limit();
        match u32::try_from(layers) {
            Ok(layers) if bytes <= limit => Ok([width as u32, height as u32, layers]),
            _ => Err(ImageError::TooManyBytes { bytes, limit }),
        }
    }
}
