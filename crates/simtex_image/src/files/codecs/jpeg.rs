//! JPEG files.

use zune_jpeg::JpegDecoder;
use zune_jpeg::zune_core::bytestream::ZCursor;
use zune_jpeg::zune_core::colorspace::ColorSpace;
use zune_jpeg::zune_core::options::DecoderOptions;

use super::{contain, exif};
use crate::picture::{Channels, Pixel};
use crate::scalar::Scalar;
use crate::{DecodeLimits, ImageError, Picture};

const FILE: &str = "JPEG";
const PIXEL: Pixel = Pixel { channels: Channels::Rgb, scalar: Scalar::U8 };
/// A block of 8 x 8 pixels takes at least one bit.
const MAX_PIXELS_PER_BYTE: usize = 8 * 64;
const START_OF_SCAN: u8 = 0xda;
const END_OF_IMAGE: [u8; 2] = [0xff, 0xd9];

pub(crate) fn decode(file: &[u8], limits: DecodeLimits) -> Result<Picture, ImageError> {
    contain(FILE, || read(file, limits))
}

fn read(file: &[u8], limits: DecodeLimits) -> Result<Picture, ImageError> {
    let damaged = |cause: &dyn ToString| ImageError::damaged(FILE, cause.to_string().trim());
    // Strict mode would refuse the stray bytes that many cameras write.
    let options = DecoderOptions::default()
        .set_strict_mode(false)
        .set_max_width(usize::MAX)
        .set_max_height(usize::MAX)
        .jpeg_set_out_colorspace(ColorSpace::RGB);
    let mut decoder = JpegDecoder::new_with_options(ZCursor::new(file), options);
    decoder.decode_headers().map_err(|error| damaged(&error))?;
    let header = decoder.info().ok_or_else(|| damaged(&"it has no frame header"))?;
    let orientation = decoder.exif().and_then(|block| exif::orientation(block)).unwrap_or_default();
    limits.admit(orientation.upright_size(header.width.into(), header.height.into()), PIXEL)?;

    // The decoder would fill what is missing with grey.
    let pixels = usize::from(header.width) * usize::from(header.height);
    if scan_length(file).is_none_or(|length| length < pixels / MAX_PIXELS_PER_BYTE) {
        return Err(damaged(&"it ends before the picture does"));
    }
    let mut bytes = vec![0; pixels * PIXEL.size()];
    decoder.decode_into(&mut bytes).map_err(|error| damaged(&error))?;
    Ok(orientation.apply(Picture::new([header.width.into(), header.height.into(), 1], PIXEL, bytes)))
}

/// The bytes from the first scan to the end marker, or `None` if the file lacks either.
fn scan_length(file: &[u8]) -> Option<usize> {
    // Segments are stepped over whole, because a thumbnail inside one has both markers too.
    let mut rest = file.get(2..)?;
    loop {
        rest = match *rest {
            [0xff, START_OF_SCAN, ..] => return rest.windows(2).position(|pair| pair == END_OF_IMAGE),
            [0xff, 0xc0..=0xfe, high, low, ..] => {
                rest.get(2 + usize::from(u16::from_be_bytes([high, low]))..)?
            }
            _ => rest.get(1..)?,
        };
    }
}
