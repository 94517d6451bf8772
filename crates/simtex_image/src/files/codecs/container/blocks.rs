//! BC1 to BC7, which store blocks of 4 x 4 texels.

use half::f16;

use crate::picture::{Channels, Pixel};
use crate::scalar::Scalar;

const SIDE: usize = 4;
/// Room for a block of the widest pixels, which are BC6H's three halves.
type Decoded = [u8; SIDE * SIDE * 6];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Blocks {
    Bc1 { has_alpha: bool },
    Bc2,
    Bc3,
    Bc4 { signed: bool },
    Bc5 { signed: bool },
    Bc6h { signed: bool },
    Bc7,
}

impl Blocks {
    /// BC4 and BC5 become halves, since they interpolate more finely than 8 bits.
    pub(super) fn pixel(self) -> Pixel {
        let (channels, scalar) = match self {
            Self::Bc1 { .. } | Self::Bc2 | Self::Bc3 | Self::Bc7 => (Channels::Rgba, Scalar::U8),
            Self::Bc4 { .. } => (Channels::Grey, Scalar::F16),
            Self::Bc5 { .. } => (Channels::Rg, Scalar::F16),
            Self::Bc6h { .. } => (Channels::Rgb, Scalar::F16),
        };
        Pixel { channels, scalar }
    }

    pub(super) fn layer_bytes(self, width: usize, height: usize) -> usize {
        width.div_ceil(SIDE) * height.div_ceil(SIDE) * self.block_bytes()
    }

    /// Appends the pixels of one layer. What its last blocks hold past the edges is dropped.
    pub(super) fn decode(self, layer: &[u8], width: usize, height: usize, pixels: &mut Vec<u8>) {
        let block_pitch = SIDE * self.pixel().size();
        let pitch = width * self.pixel().size();
        let start = pixels.len();
        pixels.resize(start + pitch * height, 0);
        let bands = pixels[start..].chunks_mut(SIDE * pitch);
        for (band, blocks) in bands.zip(layer.chunks_exact(self.layer_bytes(width, 1))) {
            for (column, block) in blocks.chunks_exact(self.block_bytes()).enumerate() {
                let decoded = self.decode_block(block);
                let left = column * block_pitch;
                let length = block_pitch.min(pitch - left);
                for (row, decoded) in band.chunks_exact_mut(pitch).zip(decoded.chunks_exact(block_pitch)) {
                    row[left..][..length].copy_from_slice(&decoded[..length]);
                }
            }
        }
    }

    fn block_bytes(self) -> usize {
        if matches!(self, Self::Bc1 { .. } | Self::Bc4 { .. }) { 8 } else { 16 }
    }

    fn decode_block(self, block: &[u8]) -> Decoded {
        let pitch = SIDE * self.pixel().channels.count();
        let mut bytes = [0; size_of::<Decoded>()];
        let mut floats = [0.0; SIDE * SIDE * 3];
        match self {
            Self::Bc1 { .. } => bcdec_rs::bc1(block, &mut bytes, pitch),
            Self::Bc2 => bcdec_rs::bc2(block, &mut bytes, pitch),
            Self::Bc3 => bcdec_rs::bc3(block, &mut bytes, pitch),
            Self::Bc4 { signed } => bcdec_rs::bc4_float(block, &mut floats, pitch, signed),
            Self::Bc5 { signed } => bcdec_rs::bc5_float(block, &mut floats, pitch, signed),
            Self::Bc6h { signed } => bcdec_rs::bc6h_float(block, &mut floats, pitch, signed),
            Self::Bc7 => bcdec_rs::bc7(block, &mut bytes, pitch),
        }
        if self.pixel().scalar == Scalar::F16 {
            for (half, value) in bytes.as_chunks_mut().0.iter_mut().zip(floats) {
                *half = f16::from_f32(value).to_le_bytes();
            }
        } else if self == (Self::Bc1 { has_alpha: false }) {
            bytes.as_chunks_mut::<4>().0.iter_mut().for_each(|rgba| rgba[3] = u8::MAX);
        }
        bytes
    }
}
