//! The numbers in a row of a TIFF file. Each is handled as its bits in a `u64`.

use std::fmt;

use half::f16;
use tiff::tags::Tag;

use super::{Decoder, number, unsupported};
use crate::ImageError;
use crate::scalar::Scalar;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum SampleKind {
    Unsigned,
    Signed,
    Float,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) struct SampleType {
    pub(super) kind: SampleKind,
    /// From 1 to 32, or 64.
    pub(super) bits: u32,
}

impl SampleType {
    pub(super) fn new(decoder: &mut Decoder<'_>) -> Result<Self, ImageError> {
        let bits = number(decoder, Tag::BitsPerSample)?.unwrap_or(1);
        let kind = match (number(decoder, Tag::SampleFormat)?.unwrap_or(1), bits) {
            // 4 is "undefined", which the specification says to read as unsigned.
            (1 | 4, 1..=32 | 64) => SampleKind::Unsigned,
            (2, 1..=32 | 64) => SampleKind::Signed,
            (3, 16 | 24 | 32 | 64) => SampleKind::Float,
            (format, _) => {
                return Err(unsupported(format!("its samples have {bits} bits in format {format}")));
            }
        };
        Ok(Self { kind, bits })
    }

    /// The type that holds it in a picture.
    pub(super) fn scalar(self) -> Scalar {
        match (self.kind, self.bits) {
            (SampleKind::Unsigned, 1 | 2 | 4 | 8) => Scalar::U8,
            (SampleKind::Unsigned, ..=16) => Scalar::U16,
            (SampleKind::Unsigned, ..=32) => Scalar::U32,
            (SampleKind::Unsigned, _) => Scalar::U64,
            (SampleKind::Signed, ..=8) => Scalar::I8,
            (SampleKind::Signed, ..=16) => Scalar::I16,
            (SampleKind::Signed, ..=32) => Scalar::I32,
            (SampleKind::Signed, _) => Scalar::I64,
            (SampleKind::Float, 16) => Scalar::F16,
            (SampleKind::Float, ..=32) => Scalar::F32,
            (SampleKind::Float, _) => Scalar::F64,
        }
    }

    pub(super) fn mask(self) -> u64 {
        u64::MAX >> (64 - self.bits)
    }

    /// The bits of a sample as its [`scalar`](Self::scalar). Depths of 1, 2 and 4 are scaled to 8, as in a PNG.
    pub(super) fn widen(self, sample: u64) -> u64 {
        match (self.kind, self.bits) {
            (SampleKind::Unsigned, 1 | 2 | 4) => sample * (255 / self.mask()),
            (SampleKind::Signed, bits) => {
                ((sample << (64 - bits)).cast_signed() >> (64 - bits)).cast_unsigned()
            }
            (SampleKind::Float, 24) => float24(sample as u32).to_bits().into(),
            _ => sample,
        }
    }

    /// As [`widen`](Self::widen), for white less the sample.
    pub(super) fn widen_inverted(self, sample: u64) -> u64 {
        let wide = self.widen(sample);
        match self.scalar() {
            Scalar::F16 => (f16::ONE - f16::from_bits(wide as u16)).to_bits().into(),
            Scalar::F32 => (1.0 - f32::from_bits(wide as u32)).to_bits().into(),
            Scalar::F64 => (1.0 - f64::from_bits(wide)).to_bits(),
            _ => self.widen(sample ^ self.mask()),
        }
    }

    /// The sample that stands for a number, or 0 for the rare floats of 24 bits.
    pub(super) fn of_number(self, number: f64) -> u64 {
        match (self.kind, self.bits) {
            (SampleKind::Float, 16) => f16::from_f64(number).to_bits().into(),
            (SampleKind::Float, 32) => (number as f32).to_bits().into(),
            (SampleKind::Float, 64) => number.to_bits(),
            (SampleKind::Float, _) => 0,
            _ => (number as i64).cast_unsigned() & self.mask(),
        }
    }
}

impl fmt::Display for SampleType {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} bits", self.bits)
    }
}

/// Adobe's float: a sign, 7 bits of exponent with a bias of 63, and 16 bits of mantissa.
fn float24(bits: u32) -> f32 {
    let (exponent, mantissa) = (bits >> 16 & 0x7f, bits & 0xffff);
    let magnitude = match exponent {
        0 => mantissa as f32 * 2f32.powi(-62 - 16),
        0x7f => f32::from_bits(0xff << 23 | mantissa << 7),
        _ => f32::from_bits((exponent + 127 - 63) << 23 | mantissa << 7),
    };
    if bits >> 23 == 1 { -magnitude } else { magnitude }
}

/// How samples were turned into differences, which compress better.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Predictor {
    None,
    /// Each sample less that of the pixel before.
    Samples,
    /// The highest bytes of all samples come first, then the next, and each byte is less that of the pixel before.
    Bytes,
}

/// How a row of a strip or tile is stored.
pub(super) struct RowFormat {
    pub(super) sample: SampleType,
    /// How many samples each pixel has in it.
    pub(super) stride: usize,
    pub(super) predictor: Predictor,
    pub(super) is_little_endian: bool,
}

impl RowFormat {
    /// Fills `samples` from the start of `row`, which it may overwrite.
    pub(super) fn read(&self, row: &mut [u8], samples: &mut [u64]) {
        let (bits, mask) = (self.sample.bits as usize, self.sample.mask());
        let join = |high: u64, byte: &u8| high << 8 | u64::from(*byte);
        if !bits.is_multiple_of(8) {
            // Other depths are a stream of bits, the highest first, in either byte order.
            for (index, sample) in samples.iter_mut().enumerate() {
                let end = (index + 1) * bits;
                let bytes = &row[index * bits / 8..end.div_ceil(8)];
                *sample = bytes.iter().fold(0, join) >> (end.next_multiple_of(8) - end) & mask;
            }
        } else if self.predictor == Predictor::Bytes {
            (self.stride..row.len()).for_each(|at| row[at] = row[at].wrapping_add(row[at - self.stride]));
            let count = row.len() / (bits / 8);
            for (index, sample) in samples.iter_mut().enumerate() {
                *sample = row[index..].iter().step_by(count).fold(0, join);
            }
        } else {
            for (bytes, sample) in row.chunks_exact(bits / 8).map(<[u8]>::iter).zip(&mut *samples) {
                *sample = if self.is_little_endian { bytes.rfold(0, join) } else { bytes.fold(0, join) };
            }
        }
        if self.predictor == Predictor::Samples {
            for at in self.stride..samples.len() {
                samples[at] = samples[at].wrapping_add(samples[at - self.stride]) & mask;
            }
        }
    }
}
