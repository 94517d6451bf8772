//! BMP files, and what TGA shares with them: a decoder of the `image` crate.

use std::io::Cursor;

use image::codecs::bmp::BmpDecoder;
use image::{ImageDecoder, ImageResult};

use crate::picture::{Channels, Pixel};
use crate::scalar::Scalar;
use crate::{DecodeLimits, ImageError, Picture};

pub(super) fn decode_bmp(file: &[u8], limits: DecodeLimits) -> Result<Picture, ImageError> {
    let (size, pixel, bytes) = read("BMP", BmpDecoder::new(Cursor::new(file)), limits)?;
    Ok(Picture::new(size, pixel, bytes))
}

/// The size, the layout and the bytes of the pixels.
pub(super) fn read(
    file: &'static str,
    decoder: ImageResult<impl ImageDecoder>,
    limits: DecodeLimits,
) -> Result<([u32; 3], Pixel, Vec<u8>), ImageError> {
    let explain = |error| match error {
        image::ImageError::Unsupported(cause) => ImageError::Unsupported {
            file,
            cause: cause.to_string(),
            fix: "save it with 24 or 32 bits a pixel, or as PNG",
        },
        other => ImageError::damaged(file, other),
    };
    let decoder = decoder.map_err(explain)?;
    let channels = Channels::of_picture(decoder.color_type().channel_count().into());
    let pixel = Pixel { channels, scalar: Scalar::U8 };
    let (width, height) = decoder.dimensions();
    let size = limits.admit([width.into(), height.into(), 1], pixel)?;
    let mut bytes = pixel.zeros(size);
    decoder.read_image(&mut bytes).map_err(explain)?;
    Ok((size, pixel, bytes))
}
