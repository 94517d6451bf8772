//! JPEG files.

use jpeg_decoder::{Decoder, Error, PixelFormat};

use crate::picture::{Channels, Orientation, Pixel};
use crate::scalar::Scalar;
use crate::{DecodeLimits, ImageError, Picture};

const FILE: &str = "JPEG";
/// A block of 8 x 8 pixels takes at least one bit.
const MAX_PIXELS_PER_BYTE: usize = 8 * 64;
const START_OF_SCAN: u8 = 0xda;
const END_OF_IMAGE: [u8; 2] = [0xff, 0xd9];

pub(crate) fn decode(file: &[u8], limits: DecodeLimits) -> Result<Picture, ImageError> {
    let mut decoder = Decoder::new(file);
    decoder.read_info().map_err(explain)?;
    let header = decoder.info().ok_or_else(|| ImageError::damaged(FILE, "it has no frame header"))?;
    let channels = match header.pixel_format {
        PixelFormat::L8 => Channels::Grey,
        PixelFormat::RGB24 | PixelFormat::CMYK32 => Channels::Rgb,
        PixelFormat::L16 => return Err(unsupported("it has more than 8 bits a channel".into())),
    };
    let pixel = Pixel { channels, scalar: Scalar::U8 };
    let orientation = Orientation::of_exif(decoder.exif_data());
    let size = [header.width.into(), header.height.into(), 1];
    limits.admit(orientation.upright_size(size).map(u64::from), pixel)?;

    // The decoder would take the memory for the whole picture first, and make up what is missing.
    let pixels = usize::from(header.width) * usize::from(header.height);
    if scan_length(file).is_none_or(|length| length < pixels / MAX_PIXELS_PER_BYTE) {
        return Err(ImageError::damaged(FILE, "it ends before the picture does"));
    }
    let mut bytes = decoder.decode().map_err(explain)?;
    if header.pixel_format == PixelFormat::CMYK32 {
        bytes = bytes.as_chunks().0.iter().flat_map(cmyk_to_rgb).collect();
    }
    if bytes.len() != pixels * pixel.size() {
        return Err(unsupported("its samples do not have 8 bits".into()));
    }
    Ok(orientation.apply(Picture::new(size, pixel, bytes)))
}

/// The light that is left by ideal inks.
fn cmyk_to_rgb(&[cyan, magenta, yellow, black]: &[u8; 4]) -> [u8; 3] {
    [cyan, magenta, yellow].map(|ink| ((u16::from(255 - ink) * u16::from(255 - black) + 127) / 255) as u8)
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

fn explain(error: Error) -> ImageError {
    match error {
        Error::Unsupported(feature) => unsupported(format!("it uses the feature {feature:?}")),
        other => ImageError::damaged(FILE, other),
    }
}

fn unsupported(cause: String) -> ImageError {
    ImageError::Unsupported { file: FILE, cause, fix: "save it as an ordinary 8-bit JPEG, or as PNG" }
}
