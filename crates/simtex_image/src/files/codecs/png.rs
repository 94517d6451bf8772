//! PNG files.

use std::io::Cursor;

use png::{BitDepth, ColorType, Compression, Decoder, Encoder, Transformations};

use super::levels;
use crate::picture::{Channels, Pixel};
use crate::scalar::Scalar;
use crate::{DecodeLimits, ImageError, Picture, Texels};

const FILE: &str = "PNG";
const MAX_SIDE: u32 = i32::MAX as u32;
/// No deflate stream expands more than this.
const MAX_COMPRESSION: u128 = 1032;

pub(crate) fn decode(file: &[u8], limits: DecodeLimits) -> Result<Picture, ImageError> {
    let damaged = |error| ImageError::damaged(FILE, error);
    let mut decoder = Decoder::new(Cursor::new(file));
    // Looks up the palette, turns `tRNS` into alpha, and scales 1, 2 and 4 bits to 8.
    decoder.set_transformations(Transformations::EXPAND);
    decoder.set_ignore_text_chunk(true);
    decoder.set_ignore_iccp_chunk(true);

    let header = decoder.read_header_info().map_err(damaged)?;
    let scalar = if header.bit_depth == BitDepth::Sixteen { Scalar::U16 } else { Scalar::U8 };
    let declared = [header.width, header.height, 1].map(u64::from);
    let size = limits.admit(declared, Pixel { channels: Channels::Rgba, scalar })?;
    let stored_bytes = u128::from(declared[0] * declared[1]) * header.bits_per_pixel() as u128 / 8;
    if stored_bytes > file.len() as u128 * MAX_COMPRESSION {
        return Err(ImageError::damaged(FILE, "it is too small for the size that it declares"));
    }

    let mut reader = decoder.read_info().map_err(damaged)?;
    let channels = match reader.output_color_type().0 {
        ColorType::Grayscale => Channels::Grey,
        ColorType::GrayscaleAlpha => Channels::GreyAlpha,
        ColorType::Rgb | ColorType::Indexed => Channels::Rgb,
        ColorType::Rgba => Channels::Rgba,
    };
    let pixel = Pixel { channels, scalar };
    let mut bytes = vec![0; size[0] as usize * size[1] as usize * pixel.size()];
    reader.next_frame(&mut bytes).map_err(damaged)?;
    if scalar == Scalar::U16 {
        scalar.swap_bytes(&mut bytes);
    }
    Ok(Picture::new(size, pixel, bytes))
}

pub(crate) fn encode(texels: &Texels) -> Result<Vec<u8>, ImageError> {
    let [width, height] = texels.strip_size(MAX_SIDE)?;
    let color = match texels.channels() {
        1 => ColorType::Grayscale,
        // PNG's two-channel type is grey and alpha, which would not read back as red and green.
        2 | 3 => ColorType::Rgb,
        _ => ColorType::Rgba,
    };
    let max = levels::max_level(texels.layout());
    let depth = if max == u16::MAX { BitDepth::Sixteen } else { BitDepth::Eight };
    let mut samples = Vec::new();
    levels::for_each(texels, FILE, color.samples(), max, |levels| {
        for level in levels {
            match depth {
                BitDepth::Sixteen => samples.extend_from_slice(&level.to_be_bytes()),
                _ => samples.push(*level as u8),
            }
        }
    })?;

    let mut file = Vec::new();
    let mut encoder = Encoder::new(&mut file, width, height);
    encoder.set_color(color);
    encoder.set_depth(depth);
    encoder.set_compression(Compression::Balanced);
    let written = encoder.write_header().and_then(|mut writer| {
        writer.write_image_data(&samples)?;
        writer.finish()
    });
    written.map_err(|error| ImageError::encode(FILE, error))?;
    Ok(file)
}
