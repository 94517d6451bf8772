//! The ways in which DDS and KTX2 store texels, and the pixels that each becomes.

use wgpu_types::TextureFormat;

use super::blocks::Blocks;
use crate::picture::{Channels, Pixel};
use crate::scalar::Scalar;
use crate::texels::{Layout, Meaning, Packing};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Encoding {
    /// Already a picture's pixels.
    Plain(Pixel),
    /// Red, green, blue and alpha as bit fields of a little-endian word. A missing channel has no bits.
    Fields {
        bytes: usize,
        masks: [u32; 4],
    },
    /// A texture format that becomes floats.
    Converted(Layout),
    /// Three mantissas of 9 bits, and an exponent of 5 that they share.
    SharedExponent,
    Blocks(Blocks),
}

impl Encoding {
    pub(super) fn of(format: TextureFormat) -> Option<Self> {
        let layout = Layout::of(format)?;
        Some(match (layout.packing, layout.meaning) {
            (Packing::Rgba(Scalar::I8 | Scalar::I16), Meaning::Normalized) => Self::Converted(layout),
            (Packing::Rgba(scalar), _) => {
                Self::Plain(Pixel { channels: Channels::of_data(layout.channels), scalar })
            }
            (Packing::Bgra8, _) => Self::Fields { bytes: 4, masks: [0xff_0000, 0xff00, 0xff, 0xff00_0000] },
            (Packing::Rgb10a2 | Packing::Rg11b10, _) => Self::Converted(layout),
        })
    }

    pub(super) fn rgb(scalar: Scalar) -> Self {
        Self::Plain(Pixel { channels: Channels::Rgb, scalar })
    }

    pub(super) fn packed16(masks: [u32; 4]) -> Self {
        Self::Fields { bytes: 2, masks }
    }

    pub(super) fn pixel(self) -> Pixel {
        match self {
            Self::Plain(pixel) => pixel,
            Self::Fields { masks, .. } => {
                let is_wide = masks.iter().any(|mask| mask.count_ones() > 8);
                Pixel { channels: Channels::Rgba, scalar: if is_wide { Scalar::U16 } else { Scalar::U8 } }
            }
            Self::Converted(layout) => {
                Pixel { channels: Channels::of_data(layout.channels), scalar: Scalar::F32 }
            }
            Self::SharedExponent => Pixel { channels: Channels::Rgb, scalar: Scalar::F16 },
            Self::Blocks(blocks) => blocks.pixel(),
        }
    }

    /// The stored bytes of so many texels.
    pub(super) fn bytes(self, size: [u32; 3]) -> usize {
        let [width, height, layers] = size.map(|side| side as usize);
        let texel = match self {
            Self::Blocks(blocks) => return blocks.layer_bytes(width, height) * layers,
            Self::Plain(pixel) => pixel.size(),
            Self::Fields { bytes, .. } => bytes,
            Self::Converted(layout) => layout.size(),
            Self::SharedExponent => 4,
        };
        width * height * layers * texel
    }

    /// Appends the pixels of `data`, which is whole layers of this width and height.
    pub(super) fn decode(self, data: &[u8], [width, height, _]: [u32; 3], pixels: &mut Vec<u8>) {
        let Pixel { channels, scalar } = self.pixel();
        let mut convert = |read: &dyn Fn(&[u8]) -> [f64; 4]| {
            for texel in data.chunks_exact(self.bytes([1; 3])) {
                read(texel)[..channels.count()].iter().for_each(|&value| scalar.push(pixels, value));
            }
        };
        match self {
            Self::Plain(_) => pixels.extend(data),
            Self::Fields { masks, .. } => {
                let max = if scalar == Scalar::U8 { 255.0 } else { 65535.0 };
                convert(&|texel| read_fields(word(texel), masks).map(|value| (value * max).round()));
            }
            Self::Converted(layout) => convert(&|texel| layout.read(texel)),
            Self::SharedExponent => convert(&|texel| read_shared_exponent(word(texel))),
            Self::Blocks(blocks) => {
                for layer in data.chunks_exact(self.bytes([width, height, 1])) {
                    blocks.decode(layer, width as usize, height as usize, pixels);
                }
            }
        }
    }
}

fn word(texel: &[u8]) -> u32 {
    texel.iter().rev().fold(0, |word, &byte| word << 8 | u32::from(byte))
}

fn read_fields(word: u32, masks: [u32; 4]) -> [f64; 4] {
    std::array::from_fn(|channel| match masks[channel] {
        0 => [0.0, 0.0, 0.0, 1.0][channel],
        mask => f64::from(word & mask) / f64::from(mask),
    })
}

fn read_shared_exponent(word: u32) -> [f64; 4] {
    // The exponent's bias is 15, and 9 more for the mantissa's bits.
    let scale = 2f64.powi((word >> 27) as i32 - 24);
    let [red, green, blue] = [0, 9, 18].map(|start| f64::from((word >> start) & 0x1ff) * scale);
    [red, green, blue, 1.0]
}
