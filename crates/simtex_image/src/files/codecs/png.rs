//! PNG files.

use std::io::Cursor;

use png::chunk::{self, ChunkType};
use png::{BitDepth, ColorType, Compression, Decoder, Encoder, SrgbRenderingIntent, Transformations};

use super::levels;
use crate::picture::{Channels, Orientation, Pixel};
use crate::scalar::Scalar;
use crate::texels::Meaning;
use crate::texture_data::Export;
use crate::{DecodeLimits, ImageError, Picture};

const FILE: &str = "PNG";
const MAX_SIDE: u32 = i32::MAX as u32;
/// No deflate stream expands more than this.
const MAX_COMPRESSION: u128 = 1032;
/// How many layers lie side by side. The last capital tells an editor to drop the chunk when it changes the picture.
const LAYERS: ChunkType = ChunkType(*b"laYR");

pub(crate) fn decode(file: &[u8], limits: DecodeLimits) -> Result<Picture, ImageError> {
    let damaged = |error| ImageError::damaged(FILE, error);
    let mut decoder = Decoder::new(Cursor::new(file));
    // Looks up the palette, turns `tRNS` into alpha, and scales 1, 2 and 4 bits to 8.
    decoder.set_transformations(Transformations::EXPAND);
    decoder.set_ignore_text_chunk(true);
    decoder.set_ignore_iccp_chunk(true);

    let header = decoder.read_header_info().map_err(damaged)?;
    let scalar = if header.bit_depth == BitDepth::Sixteen { Scalar::U16 } else { Scalar::U8 };
    let size = [header.width, header.height, 1];
    let orientation = Orientation::of_exif(find_chunk(file, chunk::eXIf));
    limits
        .admit(orientation.upright_size(size).map(u64::from), Pixel { channels: Channels::Rgba, scalar })?;
    let stored_bytes =
        u128::from(header.width) * u128::from(header.height) * header.bits_per_pixel() as u128 / 8;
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
    let mut bytes = pixel.zeros(size);
    reader.next_frame(&mut bytes).map_err(damaged)?;
    if scalar == Scalar::U16 {
        scalar.swap_bytes(&mut bytes);
    }
    let layers = find_chunk(file, LAYERS).and_then(|data| data.try_into().ok()).map(u32::from_be_bytes);
    Ok(orientation.apply(Picture::new(size, pixel, bytes)).with_strip_layers(layers))
}

/// The data of a chunk, before or after the pixels. The decoder passes over private chunks, and stops at the pixels.
fn find_chunk(file: &[u8], wanted: ChunkType) -> Option<&[u8]> {
    let mut rest = file.get(8..)?;
    loop {
        let (length, after_length) = rest.split_first_chunk()?;
        let (name, after_name) = after_length.split_first_chunk()?;
        let (data, after_data) = after_name.split_at_checked(u32::from_be_bytes(*length) as usize)?;
        if *name == wanted.0 {
            return Some(data);
        }
        rest = after_data.get(4..)?;
    }
}

pub(crate) fn encode(export: Export<'_>) -> Result<Vec<u8>, ImageError> {
    let texels = export.texels();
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
    levels::for_each(export, FILE, color.samples(), max, |levels| {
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
    if matches!(texels.layout().meaning, Meaning::Srgb | Meaning::Float) {
        encoder.set_source_srgb(SrgbRenderingIntent::Perceptual);
    }
    let written = encoder.write_header().and_then(|mut writer| {
        if let Some(layers) = export.strip_layers() {
            writer.write_chunk(LAYERS, &layers.to_be_bytes())?;
        }
        writer.write_image_data(&samples)?;
        writer.finish()
    });
    written.map_err(|error| ImageError::encode(FILE, error))?;
    Ok(file)
}
