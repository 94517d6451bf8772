//! Radiance HDR files: three 8-bit mantissas and a shared exponent for each pixel.
//!
//! The `image` crate reads just one of the eight orders of the axes.

use crate::picture::{Channels, Orientation, Pixel};
use crate::scalar::Scalar;
use crate::{DecodeLimits, ImageError, Picture};

const FILE: &str = "HDR";
const PIXEL: Pixel = Pixel { channels: Channels::Rgb, scalar: Scalar::F32 };
/// The exponent's bias of 128, and 8 more for the mantissa's bits.
const EXPONENT_BIAS: i32 = 136;

type Rgbe = [u8; 4];

pub(crate) fn decode(mut file: &[u8], limits: DecodeLimits) -> Result<Picture, ImageError> {
    skip_variables(&mut file)?;
    let (width, height, orientation) = next_line(&mut file)
        .and_then(parse_resolution)
        .ok_or_else(|| ImageError::damaged(FILE, "expected a size such as `-Y 512 +X 1024`"))?;
    limits.admit(orientation.upright_size([width, height, 1]).map(u64::from), PIXEL)?;

    // Grows row by row, so a file that ends early costs only what it holds.
    let mut pixels = Vec::new();
    for y in 0..height {
        read_row(&mut file, width as usize, &mut pixels)
            .ok_or_else(|| ImageError::damaged(FILE, format!("row {y} is incomplete")))?;
    }
    let mut bytes = Vec::with_capacity(pixels.len() * PIXEL.size());
    for [red, green, blue, exponent] in pixels {
        let scale = if exponent == 0 { 0.0 } else { 2f64.powi(i32::from(exponent) - EXPONENT_BIAS) };
        for mantissa in [red, green, blue] {
            PIXEL.scalar.push(&mut bytes, f64::from(mantissa) * scale);
        }
    }
    Ok(orientation.apply(Picture::new([width, height, 1], PIXEL, bytes)))
}

/// Reads up to the empty line that ends the header.
fn skip_variables(file: &mut &[u8]) -> Result<(), ImageError> {
    loop {
        match next_line(file).ok_or_else(|| ImageError::damaged(FILE, "it ends inside the header"))? {
            b"" => return Ok(()),
            b"FORMAT=32-bit_rle_xyze" => {
                return Err(ImageError::Unsupported {
                    file: FILE,
                    cause: "its colours are XYZ".into(),
                    fix: "save it as RGB",
                });
            }
            _ => {}
        }
    }
}

fn next_line<'a>(file: &mut &'a [u8]) -> Option<&'a [u8]> {
    let end = file.iter().position(|&byte| byte == b'\n')?;
    file.split_off(..=end).map(<[u8]>::trim_ascii)
}

/// The stored width and height, and the way the axes run. In this format, y points up.
fn parse_resolution(line: &[u8]) -> Option<(u32, u32, Orientation)> {
    let mut words = str::from_utf8(line).ok()?.split_ascii_whitespace();
    let (outer, height, inner, width) = (words.next()?, words.next()?, words.next()?, words.next()?);
    let (transpose, x, y) = match (outer, inner) {
        ("-Y" | "+Y", "-X" | "+X") => (false, inner, outer),
        ("-X" | "+X", "-Y" | "+Y") => (true, outer, inner),
        _ => return None,
    };
    let orientation = Orientation { transpose, flip_x: x == "-X", flip_y: y == "+Y", flip_z: false };
    Some((width.parse().ok()?, height.parse().ok()?, orientation))
}

fn read_row(file: &mut &[u8], width: usize, pixels: &mut Vec<Rgbe>) -> Option<()> {
    match **file {
        [2, 2, high @ ..0x80, low, ref rest @ ..]
            if usize::from(u16::from_be_bytes([high, low])) == width =>
        {
            *file = rest;
            let start = pixels.len();
            pixels.resize(start + width, [0; 4]);
            (0..4).try_for_each(|channel| read_channel_runs(file, &mut pixels[start..], channel))
        }
        _ => read_whole_pixels(file, width, pixels),
    }
}

/// The usual encoding: each channel of a row by itself, as runs and literals.
fn read_channel_runs(file: &mut &[u8], mut row: &mut [Rgbe], channel: usize) -> Option<()> {
    while !row.is_empty() {
        let code = usize::from(*file.split_off_first()?);
        let (count, stored) = if code > 128 { (code - 128, 1) } else { (code, code) };
        let values = file.split_off(..stored)?;
        for (pixel, &value) in row.split_off_mut(..count)?.iter_mut().zip(values.iter().cycle()) {
            pixel[channel] = value;
        }
    }
    Some(())
}

/// The older encoding: plain pixels, where (1, 1, 1, n) repeats the last one. Several such marks
/// in a row are the bytes of one count, the lowest first.
fn read_whole_pixels(file: &mut &[u8], width: usize, pixels: &mut Vec<Rgbe>) -> Option<()> {
    let mut left = width;
    let mut weight = 1usize;
    while left > 0 {
        let (&stored, rest) = file.split_first_chunk()?;
        *file = rest;
        let (pixel, count) = if let [1, 1, 1, digit] = stored {
            let count = weight.checked_mul(digit.into())?;
            weight = weight.saturating_mul(256);
            (*pixels.last()?, count)
        } else {
            weight = 1;
            (stored, 1)
        };
        left = left.checked_sub(count)?;
        pixels.resize(pixels.len() + count, pixel);
    }
    Some(())
}
