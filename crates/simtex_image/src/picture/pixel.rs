//! How a decoded file stores a pixel.

use crate::scalar::Scalar;

/// The channels of a file, in their stored order.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Channels {
    Grey,
    #[cfg(feature = "codecs")]
    GreyAlpha,
    Rg,
    Rgb,
    Rgba,
}

impl Channels {
    /// The channels of an array or a texture, from 1 to 4, where two are red and green.
    pub(crate) fn of_data(count: usize) -> Self {
        [Self::Grey, Self::Rg, Self::Rgb, Self::Rgba][count - 1]
    }

    /// The channels of a picture, from 1 to 4, where two are grey and alpha.
    #[cfg(feature = "codecs")]
    pub(crate) fn of_picture(count: usize) -> Self {
        if count == 2 { Self::GreyAlpha } else { Self::of_data(count) }
    }

    pub(crate) fn count(self) -> usize {
        match self {
            Self::Grey => 1,
            #[cfg(feature = "codecs")]
            Self::GreyAlpha => 2,
            Self::Rg => 2,
            Self::Rgb => 3,
            Self::Rgba => 4,
        }
    }

    /// Fills RGBA from the stored channels: grey spreads, and what is missing is 0 or `opaque`.
    pub(crate) fn to_rgba<T: Copy + Default>(self, opaque: T, stored: impl Fn(usize) -> T) -> [T; 4] {
        let first = stored(0);
        match self {
            Self::Grey => [first, first, first, opaque],
            #[cfg(feature = "codecs")]
            Self::GreyAlpha => [first, first, first, stored(1)],
            Self::Rg => [first, stored(1), T::default(), opaque],
            Self::Rgb => [first, stored(1), stored(2), opaque],
            Self::Rgba => [first, stored(1), stored(2), stored(3)],
        }
    }
}

/// The layout of a file's pixels.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Pixel {
    pub(crate) channels: Channels,
    pub(crate) scalar: Scalar,
}

impl Pixel {
    /// The bytes of one pixel.
    pub(crate) fn size(self) -> usize {
        self.channels.count() * self.scalar.size()
    }

    /// Room for a picture of this size.
    #[cfg(feature = "codecs")]
    pub(crate) fn zeros(self, size: [u32; 3]) -> Vec<u8> {
        vec![0; crate::extent::texel_count(size) * self.size()]
    }

    /// The most bytes that one pixel takes as a texel, however it is read.
    pub(crate) fn widest_texel(self) -> usize {
        match self.scalar {
            Scalar::U8 => 4,
            Scalar::I8 | Scalar::F16 => 8,
            _ => 16,
        }
    }
}
