//! The number types that textures and files store.
//!
//! Every conversion goes through `f64`, which holds each value of each texture format exactly.

use half::f16;

/// A little-endian number type.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Scalar {
    U8,
    I8,
    U16,
    I16,
    U32,
    I32,
    U64,
    I64,
    F16,
    F32,
    F64,
}

impl Scalar {
    /// The bytes of one value.
    pub(crate) fn size(self) -> usize {
        match self {
            Self::U8 | Self::I8 => 1,
            Self::U16 | Self::I16 | Self::F16 => 2,
            Self::U32 | Self::I32 | Self::F32 => 4,
            Self::U64 | Self::I64 | Self::F64 => 8,
        }
    }

    /// The value at `index` in an array of this type.
    pub(crate) fn read(self, bytes: &[u8], index: usize) -> f64 {
        match self {
            Self::U8 => bytes[index].into(),
            Self::I8 => bytes[index].cast_signed().into(),
            Self::U16 => u16::from_le_bytes(element(bytes, index)).into(),
            Self::I16 => i16::from_le_bytes(element(bytes, index)).into(),
            Self::U32 => u32::from_le_bytes(element(bytes, index)).into(),
            Self::I32 => i32::from_le_bytes(element(bytes, index)).into(),
            Self::U64 => u64::from_le_bytes(element(bytes, index)) as f64,
            Self::I64 => i64::from_le_bytes(element(bytes, index)) as f64,
            Self::F16 => f16::from_le_bytes(element(bytes, index)).into(),
            Self::F32 => f32::from_le_bytes(element(bytes, index)).into(),
            Self::F64 => f64::from_le_bytes(element(bytes, index)),
        }
    }

    /// Appends a value to an array of this type. Integers saturate.
    pub(crate) fn push(self, bytes: &mut Vec<u8>, value: f64) {
        match self {
            Self::U8 => bytes.push(value as u8),
            Self::I8 => bytes.push((value as i8).cast_unsigned()),
            Self::U16 => bytes.extend_from_slice(&(value as u16).to_le_bytes()),
            Self::I16 => bytes.extend_from_slice(&(value as i16).to_le_bytes()),
            Self::U32 => bytes.extend_from_slice(&(value as u32).to_le_bytes()),
            Self::I32 => bytes.extend_from_slice(&(value as i32).to_le_bytes()),
            Self::U64 => bytes.extend_from_slice(&(value as u64).to_le_bytes()),
            Self::I64 => bytes.extend_from_slice(&(value as i64).to_le_bytes()),
            Self::F16 => bytes.extend_from_slice(&f16::from_f64(value).to_le_bytes()),
            Self::F32 => bytes.extend_from_slice(&(value as f32).to_le_bytes()),
            Self::F64 => bytes.extend_from_slice(&value.to_le_bytes()),
        }
    }

    /// Turns an array of this type from one byte order into the other.
    pub(crate) fn swap_bytes(self, bytes: &mut [u8]) {
        bytes.chunks_exact_mut(self.size()).for_each(<[u8]>::reverse);
    }
}

fn element<const N: usize>(bytes: &[u8], index: usize) -> [u8; N] {
    bytes.as_chunks().0[index]
}
