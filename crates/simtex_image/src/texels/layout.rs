//! How each texture format stores a texel.

use half::f16;
use wgpu_types::TextureFormat;

use crate::scalar::Scalar;
use crate::srgb;

/// What the stored numbers of a format stand for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Meaning {
    /// Fractions of the type's largest value.
    Normalized,
    /// Normalised, with the colours sRGB-encoded.
    Srgb,
    Float,
    Uint,
    Sint,
}

/// Where the channels lie in a texel.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Packing {
    Rgba(Scalar),
    Bgra8,
    Rgb10a2,
    Rg11b10,
}

/// All that is needed to read the texels of one format.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Layout {
    pub(crate) channels: usize,
    pub(crate) packing: Packing,
    pub(crate) meaning: Meaning,
}

impl Layout {
    /// `None` for depth, compressed and other formats that no pass can write.
    pub(crate) fn of(format: TextureFormat) -> Option<Self> {
        use {Meaning::*, Packing::*, Scalar::*, TextureFormat as F};
        let (packing, meaning) = match format {
            F::R8Unorm | F::Rg8Unorm | F::Rgba8Unorm => (Rgba(U8), Normalized),
            F::R8Snorm | F::Rg8Snorm | F::Rgba8Snorm => (Rgba(I8), Normalized),
            F::R8Uint | F::Rg8Uint | F::Rgba8Uint => (Rgba(U8), Uint),
            F::R8Sint | F::Rg8Sint | F::Rgba8Sint => (Rgba(I8), Sint),
            F::R16Unorm | F::Rg16Unorm | F::Rgba16Unorm => (Rgba(U16), Normalized),
            F::R16Snorm | F::Rg16Snorm | F::Rgba16Snorm => (Rgba(I16), Normalized),
            F::R16Uint | F::Rg16Uint | F::Rgba16Uint => (Rgba(U16), Uint),
            F::R16Sint | F::Rg16Sint | F::Rgba16Sint => (Rgba(I16), Sint),
            F::R16Float | F::Rg16Float | F::Rgba16Float => (Rgba(F16), Float),
            F::R32Uint | F::Rg32Uint | F::Rgba32Uint => (Rgba(U32), Uint),
            F::R32Sint | F::Rg32Sint | F::Rgba32Sint => (Rgba(I32), Sint),
            F::R32Float | F::Rg32Float | F::Rgba32Float => (Rgba(F32), Float),
            F::Rgba8UnormSrgb => (Rgba(U8), Srgb),
            F::Bgra8Unorm => (Bgra8, Normalized),
            F::Bgra8UnormSrgb => (Bgra8, Srgb),
            F::Rgb10a2Unorm => (Rgb10a2, Normalized),
            F::Rgb10a2Uint => (Rgb10a2, Uint),
            F::Rg11b10Ufloat => (Rg11b10, Float),
            _ => return None,
        };
        Some(Self { channels: format.components().into(), packing, meaning })
    }

    /// The bytes of one texel.
    pub(crate) fn size(self) -> usize {
        match self.packing {
            Packing::Rgba(scalar) => scalar.size() * self.channels,
            Packing::Bgra8 | Packing::Rgb10a2 | Packing::Rg11b10 => 4,
        }
    }

    /// What a shader reads from the bytes of one texel.
    pub(crate) fn read(self, texel: &[u8]) -> [f64; 4] {
        let mut rgba = [0.0, 0.0, 0.0, 1.0];
        for (channel, value) in rgba.iter_mut().enumerate().take(self.channels) {
            let stored = self.stored(texel, channel);
            *value = match self.meaning {
                Meaning::Float | Meaning::Uint | Meaning::Sint => stored,
                Meaning::Srgb if channel < 3 => srgb::byte_to_linear(stored as u8),
                // The two lowest values of a signed type both mean -1.
                Meaning::Srgb | Meaning::Normalized => (stored / self.full_scale(channel)).max(-1.0),
            };
        }
        rgba
    }

    /// Appends the texel that is nearest to these values.
    pub(crate) fn write(self, rgba: [f64; 4], bytes: &mut Vec<u8>) {
        let stored: [f64; 4] = std::array::from_fn(|channel| match self.meaning {
            Meaning::Float | Meaning::Uint | Meaning::Sint => rgba[channel],
            Meaning::Srgb if channel < 3 => (srgb::from_linear(rgba[channel]) * 255.0).round(),
            Meaning::Srgb | Meaning::Normalized => (rgba[channel] * self.full_scale(channel)).round(),
        });
        let small_float = |channel: usize| {
            let dropped = [4, 4, 5][channel];
            let half = u32::from(f16::from_f64(stored[channel]).to_bits() & 0x7fff);
            (half + (1 << (dropped - 1))) >> dropped << (11 * channel)
        };
        match self.packing {
            Packing::Rgba(scalar) => {
                stored[..self.channels].iter().for_each(|&value| scalar.push(bytes, value))
            }
            Packing::Bgra8 => bytes.extend([2, 1, 0, 3].map(|channel| stored[channel] as u8)),
            Packing::Rgb10a2 => {
                let word: u32 = (0..4).map(|channel| (stored[channel] as u32) << (10 * channel)).sum();
                bytes.extend(word.to_le_bytes());
            }
            Packing::Rg11b10 => {
                bytes.extend((small_float(0) | small_float(1) | small_float(2)).to_le_bytes())
            }
        }
    }

    pub(crate) fn is_integer(self) -> bool {
        matches!(self.meaning, Meaning::Uint | Meaning::Sint)
    }

    fn stored(self, texel: &[u8], channel: usize) -> f64 {
        let bits = |start: usize, count: usize| {
            let word = u32::from_le_bytes([texel[0], texel[1], texel[2], texel[3]]);
            ((word >> start) & ((1 << count) - 1)) as u16
        };
        match self.packing {
            Packing::Rgba(scalar) => scalar.read(texel, channel),
            Packing::Bgra8 => texel[[2, 1, 0, 3][channel]].into(),
            Packing::Rgb10a2 => bits(10 * channel, 10).into(),
            // These small floats are halves without the sign and the end of the mantissa.
            Packing::Rg11b10 => {
                let count = [11, 11, 10][channel];
                f16::from_bits(bits(11 * channel, count) << (15 - count)).into()
            }
        }
    }

    /// The stored number that means 1 in a normalised format.
    fn full_scale(self, channel: usize) -> f64 {
        match self.packing {
            Packing::Rgba(Scalar::I8) => 127.0,
            Packing::Rgba(Scalar::U16) => 65535.0,
            Packing::Rgba(Scalar::I16) => 32767.0,
            Packing::Rgb10a2 if channel == 3 => 3.0,
            Packing::Rgb10a2 => 1023.0,
            _ => 255.0,
        }
    }
}
