//! The ways in which a TIFF's strips and tiles are compressed.

use std::io::Read;

use miniz_oxide::inflate::{TINFLStatus, decompress_slice_iter_to_slice};
use ruzstd::decoding::StreamingDecoder;
use tiff::tags::CompressionMethod;
use weezl::{BitOrder, LzwStatus};

use super::{FILE, unsupported};
use crate::ImageError;

const TOO_SHORT: &str = "a strip or tile has too few pixels";

#[derive(Clone, Copy)]
pub(super) enum Compression {
    None,
    Lzw,
    Deflate,
    PackBits,
    Zstandard,
}

impl Compression {
    pub(super) fn new(code: u16) -> Result<Self, ImageError> {
        Ok(match CompressionMethod::from_u16_exhaustive(code) {
            CompressionMethod::None => Self::None,
            CompressionMethod::LZW => Self::Lzw,
            CompressionMethod::Deflate | CompressionMethod::OldDeflate => Self::Deflate,
            CompressionMethod::PackBits => Self::PackBits,
            CompressionMethod::ZSTD => Self::Zstandard,
            other => return Err(unsupported(format!("its compression is {other:?}"))),
        })
    }

    /// Fills `rows` from the start of `packed`, which may hold more: rows below the picture's edge.
    pub(super) fn unpack(self, packed: &[u8], rows: &mut [u8]) -> Result<(), ImageError> {
        let unpacked = match self {
            Self::None => {
                packed.get(..rows.len()).map(|bytes| rows.copy_from_slice(bytes)).ok_or(TOO_SHORT.into())
            }
            Self::Lzw => lzw(packed, rows),
            Self::Deflate => deflate(packed, rows),
            Self::PackBits => pack_bits(packed, rows).ok_or(TOO_SHORT.into()),
            Self::Zstandard => StreamingDecoder::new(packed)
                .map_err(|error| error.to_string())
                .and_then(|mut decoder| decoder.read_exact(rows).map_err(|error| error.to_string())),
        };
        unpacked.map_err(|cause| ImageError::damaged(FILE, cause))
    }
}

fn lzw(mut packed: &[u8], mut rows: &mut [u8]) -> Result<(), String> {
    // A stream starts with the code 256. Before TIFF 6 its lowest bit came first.
    let configuration = match packed {
        [0, second, ..] if second & 1 == 1 => weezl::decode::Configuration::new(BitOrder::Lsb, 8),
        _ => weezl::decode::Configuration::with_tiff_size_switch(BitOrder::Msb, 8),
    };
    let mut decoder = configuration.with_yield_on_full_buffer(true).build();
    while !rows.is_empty() {
        let step = decoder.decode_bytes(packed, rows);
        (packed, rows) = (&packed[step.consumed_in..], &mut rows[step.consumed_out..]);
        if !rows.is_empty() && !matches!(step.status.map_err(|error| error.to_string())?, LzwStatus::Ok) {
            return Err(TOO_SHORT.into());
        }
    }
    Ok(())
}

fn deflate(packed: &[u8], rows: &mut [u8]) -> Result<(), String> {
    match decompress_slice_iter_to_slice(rows, std::iter::once(packed), true, false) {
        Ok(length) if length < rows.len() => Err(TOO_SHORT.into()),
        Ok(_) | Err(TINFLStatus::HasMoreOutput) => Ok(()),
        Err(status) => Err(format!("its Deflate stream ends in {status:?}")),
    }
}

/// Each signed byte n is followed by n + 1 bytes to copy, or by one byte to repeat 1 - n times.
fn pack_bits(mut packed: &[u8], mut rows: &mut [u8]) -> Option<()> {
    while !rows.is_empty() {
        let count = packed.split_off_first()?.cast_signed();
        if count == i8::MIN {
            continue;
        }
        let run = rows.split_off_mut(..rows.len().min(usize::from(count.unsigned_abs()) + 1))?;
        match count {
            0.. => run.copy_from_slice(packed.split_off(..run.len())?),
            _ => run.fill(*packed.split_off_first()?),
        }
    }
    Some(())
}
