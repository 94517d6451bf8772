//! TGA files.
//!
//! The `image` crate undoes the runs and the orientation. It drops the alpha bit of 16-bit colours and never reads
//! the extension area, so it is shown a header that makes it return the stored bytes, and those are read here.

use std::io::Read;

use image::codecs::tga::TgaDecoder;

use super::bitmap;
use crate::picture::{Channels, Pixel, Premultiplied};
use crate::scalar::Scalar;
use crate::{DecodeLimits, ImageError, Picture};

const FILE: &str = "TGA";
const HEADER_BYTES: usize = 18;
/// Places in the header.
const IMAGE_TYPE: usize = 2;
const PIXEL_BITS: usize = 16;
const DESCRIPTOR: usize = 17;
/// Image types, without the bit for run-length encoding.
const INDEXED: u8 = 1;
const GREY: u8 = 3;
/// The bits of the descriptor that count a pixel's alpha bits.
const ALPHA_BITS: u8 = 0xf;

/// What the extension area of TGA 2 says of the alpha.
#[derive(Clone, Copy, PartialEq)]
enum AlphaType {
    Unknown,
    Unused,
    Straight,
    Premultiplied,
}

pub(super) fn decode(file: &[u8], limits: DecodeLimits) -> Result<Picture, ImageError> {
    let (header, body) = file.split_first_chunk::<HEADER_BYTES>().ok_or_else(cut_short)?;
    let (kind, bits, alpha_bits) =
        (header[IMAGE_TYPE] & 3, header[PIXEL_BITS], header[DESCRIPTOR] & ALPHA_BITS);
    if header[DESCRIPTOR] >> 6 != 0 {
        let cause = "its rows are interleaved".into();
        return Err(ImageError::Unsupported { file: FILE, cause, fix: "save it again, or as PNG" });
    }
    let mut shown = *header;
    shown[DESCRIPTOR] = header[DESCRIPTOR] & !ALPHA_BITS | if matches!(bits, 15 | 16 | 32) { 8 } else { 0 };
    if bits <= 16 {
        (shown[IMAGE_TYPE], shown[PIXEL_BITS]) = (header[IMAGE_TYPE] | GREY, bits.next_multiple_of(8));
    }
    let (size, stored, bytes) = bitmap::read(FILE, TgaDecoder::new(shown.chain(body)), limits)?;

    let rgba = Pixel { channels: Channels::Rgba, scalar: Scalar::U8 };
    let values = || bytes.chunks_exact(stored.size());
    let (pixel, mut bytes, color_bits) = match (kind, bits) {
        (INDEXED, _) => (rgba, look_up(header, body, values()).ok_or_else(bad_index)?, header[7]),
        (GREY, _) | (_, 8 | 24 | 32) => (stored, bytes, bits),
        _ => (rgba, values().flat_map(color).collect(), bits),
    };

    let alpha_type = alpha_type(file);
    if matches!(pixel.channels, Channels::Rgba | Channels::GreyAlpha) {
        let is_blank = bytes.chunks_exact(pixel.size()).all(|pixel| pixel.last() == Some(&0));
        let is_five_bit = kind != GREY && color_bits <= 16;
        // Many programs leave spare bits at 0, and some fill in a real alpha without counting its bits.
        let is_opaque = match alpha_type {
            AlphaType::Unknown if is_five_bit => alpha_bits == 0 || is_blank,
            AlphaType::Unknown => alpha_bits == 0 && is_blank,
            AlphaType::Unused => true,
            AlphaType::Straight | AlphaType::Premultiplied => color_bits == 15,
        };
        if is_opaque {
            bytes.iter_mut().skip(pixel.size() - 1).step_by(pixel.size()).for_each(|alpha| *alpha = u8::MAX);
        }
    }
    let premultiplied = (alpha_type == AlphaType::Premultiplied).then_some(Premultiplied::Stored);
    Ok(Picture::new(size, pixel, bytes).with_premultiplied(premultiplied))
}

/// The RGBA of each index. The palette follows the header and the file's ID.
fn look_up<'a>(
    header: &[u8; HEADER_BYTES],
    body: &[u8],
    indices: impl Iterator<Item = &'a [u8]>,
) -> Option<Vec<u8>> {
    let (first, count, entry_bytes) = (number(&header[3..5]), number(&header[5..7]), header[7].div_ceil(8));
    let entries = body.get(header[0].into()..)?.chunks_exact(entry_bytes.max(1).into());
    let palette: Vec<[u8; 4]> = entries.take(count).map(color).collect();
    let colors = indices.map(|index| palette.get(number(index).checked_sub(first)?).copied());
    Some(colors.collect::<Option<Vec<_>>>()?.into_flattened())
}

/// The RGBA of a stored colour.
fn color(bytes: &[u8]) -> [u8; 4] {
    match *bytes {
        [blue, green, red, alpha] => [red, green, blue, alpha],
        [blue, green, red] => [red, green, blue, u8::MAX],
        _ => {
            let word = number(bytes);
            let [red, green, blue] = [10, 5, 0].map(|shift| (((word >> shift & 31) * 255 + 15) / 31) as u8);
            [red, green, blue, (word >> 15) as u8 * u8::MAX]
        }
    }
}

fn alpha_type(file: &[u8]) -> AlphaType {
    let code = || {
        let footer = file.strip_suffix(b"TRUEVISION-XFILE.\0")?.last_chunk::<8>()?;
        let extension = file.get(number(&footer[..4])..).filter(|area| area.len() < file.len())?;
        extension.get(494).copied()
    };
    match code() {
        Some(0 | 1) => AlphaType::Unused,
        Some(3) => AlphaType::Straight,
        Some(4) => AlphaType::Premultiplied,
        _ => AlphaType::Unknown,
    }
}

fn number(little_endian: &[u8]) -> usize {
    little_endian.iter().rfold(0, |high, &byte| high << 8 | usize::from(byte))
}

fn cut_short() -> ImageError {
    ImageError::damaged(FILE, "it ends within its header")
}

fn bad_index() -> ImageError {
    ImageError::damaged(FILE, "a pixel is not in its palette")
}
