//! WebP files. The frames of an animation become layers.

use std::io::Cursor;

use image_webp::WebPDecoder;

use crate::picture::{Channels, Orientation, Pixel};
use crate::scalar::Scalar;
use crate::{DecodeLimits, ImageError, Picture};

const FILE: &str = "WebP";

pub(super) fn decode(file: &[u8], limits: DecodeLimits) -> Result<Picture, ImageError> {
    // The lossy decoder would make up what is missing.
    let declared = file.get(4..).and_then(<[u8]>::first_chunk).map_or(0, |&bytes| u32::from_le_bytes(bytes));
    if u64::from(declared) + 8 > file.len() as u64 {
        return Err(ImageError::damaged(FILE, "it ends before the picture does"));
    }
    let damaged = |error| ImageError::damaged(FILE, error);
    let mut decoder = WebPDecoder::new(Cursor::new(file)).map_err(damaged)?;
    decoder.set_memory_limit(file.len());
    let orientation = Orientation::of_exif(decoder.exif_metadata().ok().flatten().as_deref());
    let channels = if decoder.has_alpha() { Channels::Rgba } else { Channels::Rgb };
    let pixel = Pixel { channels, scalar: Scalar::U8 };
    let (width, height) = decoder.dimensions();
    let size = [width, height, decoder.num_frames().max(1)];
    limits.admit(orientation.upright_size(size).map(u64::from), pixel)?;

    let mut bytes = pixel.zeros(size);
    if decoder.is_animated() {
        for frame in bytes.chunks_exact_mut(width as usize * height as usize * pixel.size()) {
            decoder.read_frame(frame).map_err(damaged)?;
        }
    } else {
        decoder.read_image(&mut bytes).map_err(damaged)?;
    }
    Ok(orientation.apply(Picture::new(size, pixel, bytes)))
}
