//! Reading a KTX2 file.

use std::borrow::Cow;

use ktx2::{Header, SupercompressionScheme, TransferFunction};
use ruzstd::decoding::FrameDecoder;

use super::super::{Encoding, admit, formats};
use super::FILE;
use crate::picture::{Channels, Orientation, Pixel};
use crate::{DecodeLimits, ImageError, Picture};

type Reader<'a> = ktx2::Reader<&'a [u8]>;

pub(crate) fn decode(file: &[u8], limits: DecodeLimits) -> Result<Picture, ImageError> {
    let reader = Reader::new(file).map_err(|error| ImageError::damaged(FILE, error))?;
    let header = reader.header();
    let format = header.format.ok_or_else(|| unsupported("it is encoded with Basis Universal".into()))?;
    let encoding =
        formats::from_vulkan(format).ok_or_else(|| unsupported(format!("its format is {format:?}")))?;
    let (layers, is_volume) = layers(&header)?;
    let size = [header.pixel_width.into(), header.pixel_height.max(1).into(), layers];
    let extent = admit(FILE, (size, header.level_count, is_volume), encoding, limits)?;
    let pixel = swizzled(encoding, value(&reader, "KTXswizzle"))?;

    let mut pixels = Vec::new();
    for (level, size) in reader.levels().zip(extent.mips()) {
        let data = unpack(level.data, header.supercompression_scheme, encoding.bytes(size))?;
        encoding.decode(&data, size, &mut pixels);
    }
    let axes = value(&reader, "KTXorientation");
    let orientation =
        Orientation { transpose: false, flip_x: axes.contains('l'), flip_y: axes.contains('u') };
    let is_linear = reader.transfer_function() == Some(TransferFunction::Linear);
    // An array of one layer is no strip, whatever its proportions.
    let strip_layers = (header.layer_count > 0 || is_volume).then_some(1);
    let picture = Picture::new(extent, pixel, pixels).with_linear(is_linear).with_strip_layers(strip_layers);
    Ok(orientation.apply(picture))
}

/// The number of layers, and whether they are a volume's slices.
fn layers(header: &Header) -> Result<(u64, bool), ImageError> {
    match (header.pixel_depth, u64::from(header.layer_count.max(1)) * u64::from(header.face_count)) {
        (0, layers) | (1, layers @ 2..) => Ok((layers, false)),
        (slices, 1) => Ok((slices.into(), true)),
        _ => Err(ImageError::Unsupported {
            file: FILE,
            cause: "it is an array of volumes".into(),
            fix: "save each volume as its own file",
        }),
    }
}

/// The text under a key, which is empty if there is none.
fn value<'a>(reader: &'a Reader<'_>, key: &str) -> &'a str {
    let found = reader.key_value_data().find(|&(name, _)| name == key);
    found.and_then(|(_, value)| str::from_utf8(value).ok()).unwrap_or_default().trim_end_matches('\0')
}

/// The format has no grey, so tools write red and a swizzle that spreads it.
fn swizzled(encoding: Encoding, swizzle: &str) -> Result<Pixel, ImageError> {
    let pixel = encoding.pixel();
    match (pixel.channels, swizzle) {
        (_, "" | "rgba")
        | (Channels::Grey, "rrr1" | "r001")
        | (Channels::Rg, "rg01")
        | (Channels::Rgb, "rgb1") => Ok(pixel),
        (Channels::Rg, "rrrg") => Ok(Pixel { channels: Channels::GreyAlpha, ..pixel }),
        _ => Err(ImageError::Unsupported {
            file: FILE,
            cause: format!("its channels have the swizzle {swizzle:?}"),
            fix: "save it without one",
        }),
    }
}

/// Undoes the supercompression of a mip that must come to `length` bytes.
fn unpack(
    data: &[u8],
    scheme: Option<SupercompressionScheme>,
    length: usize,
) -> Result<Cow<'_, [u8]>, ImageError> {
    let unpacked: Cow<'_, [u8]> = match scheme {
        None => data.into(),
        Some(SupercompressionScheme::Zstandard) => {
            let mut bytes = Vec::with_capacity(length);
            let decoded = FrameDecoder::new().decode_all_to_vec(data, &mut bytes);
            decoded.map_err(|error| ImageError::damaged(FILE, error))?;
            bytes.into()
        }
        Some(SupercompressionScheme::ZLIB) => {
            miniz_oxide::inflate::decompress_to_vec_zlib_with_limit(data, length)
                .map_err(|error| ImageError::damaged(FILE, error))?
                .into()
        }
        Some(other) => return Err(unsupported(format!("its supercompression is {other:?}"))),
    };
    if unpacked.len() != length {
        return Err(ImageError::damaged(
            FILE,
            format!("a mip has {} bytes in place of {length}", unpacked.len()),
        ));
    }
    Ok(unpacked)
}

fn unsupported(cause: String) -> ImageError {
    let fix = "save it as RGBA or as BC1 to BC7, for example with `ktx transcode`";
    ImageError::Unsupported { file: FILE, cause, fix }
}
