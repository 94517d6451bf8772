//! Reading a KTX2 file.

use std::borrow::Cow;

use ktx2::{Header, SupercompressionScheme, TransferFunction};
use ruzstd::decoding::FrameDecoder;

use super::super::{Declared, formats};
use super::FILE;
use crate::picture::{Channels, Orientation, Pixel, Premultiplied};
use crate::scalar::Scalar;
use crate::{DecodeLimits, ImageError, Picture};

type Reader<'a> = ktx2::Reader<&'a [u8]>;

pub(crate) fn decode(file: &[u8], limits: DecodeLimits) -> Result<Picture, ImageError> {
    let reader = Reader::new(file).map_err(|error| ImageError::damaged(FILE, error))?;
    let header = reader.header();
    let format = header.format.ok_or_else(|| unsupported("it is encoded with Basis Universal".into()))?;
    let encoding =
        formats::from_vulkan(format).ok_or_else(|| unsupported(format!("its format is {format:?}")))?;
    let (layers, is_volume) = layers(&header)?;
    let (width, height) = (header.pixel_width, header.pixel_height.max(1));
    let declared = Declared { width, height, layers, is_volume, mip_count: header.level_count };
    let extent = declared.admit(FILE, encoding.pixel(), limits)?;

    let mut pixels = Vec::new();
    for (level, size) in reader.levels().zip(extent.mips()) {
        let data = unpack(level.data, header.supercompression_scheme, encoding.bytes(size))?;
        encoding.decode(&data, size, &mut pixels);
    }
    let is_integer = formats::is_integer(format);
    let (pixel, pixels) = swizzled(encoding.pixel(), pixels, value(&reader, "KTXswizzle"), is_integer)?;

    // The default is "rdi": x to the right, y down and z into the screen.
    let axes = value(&reader, "KTXorientation");
    let [flip_x, flip_y, flip_z] = ['l', 'u', 'o'].map(|letter| axes.contains(letter));
    let orientation = Orientation { transpose: false, flip_x, flip_y, flip_z: flip_z && is_volume };
    let curve = reader.transfer_function();
    let premultiplied =
        if curve == Some(TransferFunction::SRGB) { Premultiplied::Light } else { Premultiplied::Stored };
    let picture = Picture::new(extent, pixel, pixels)
        .with_linear(curve == Some(TransferFunction::Linear))
        .with_premultiplied((reader.is_alpha_premultiplied() == Some(true)).then_some(premultiplied))
        // An array of one layer is no strip, whatever its proportions.
        .with_strip_layers((header.layer_count > 0 || is_volume).then_some(1));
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

/// Rearranges the channels as a swizzle such as "bgr1" says. The format has no grey, so tools write red and "rrr1".
fn swizzled(
    pixel: Pixel,
    bytes: Vec<u8>,
    swizzle: &str,
    is_integer: bool,
) -> Result<(Pixel, Vec<u8>), ImageError> {
    let Pixel { channels, scalar } = pixel;
    if matches!((channels, swizzle), (_, "" | "rgba") | (Channels::Grey, "rrr1" | "r001")) {
        return Ok((pixel, bytes));
    }
    let sources: Option<Vec<usize>> = swizzle.chars().map(|letter| "rgba01".find(letter)).collect();
    let sources = (sources.filter(|sources| sources.len() == 4))
        .ok_or_else(|| ImageError::damaged(FILE, format!("its swizzle is {swizzle:?}")))?;
    let one = match scalar {
        Scalar::U8 if !is_integer => u8::MAX.into(),
        Scalar::U16 if !is_integer => u16::MAX.into(),
        _ => 1.0,
    };
    let mut swizzled = Vec::new();
    for stored in bytes.chunks_exact(pixel.size()) {
        let mut values = [0.0, 0.0, 0.0, one, 0.0, one];
        (0..channels.count()).for_each(|channel| values[channel] = scalar.read(stored, channel));
        sources.iter().for_each(|&source| scalar.push(&mut swizzled, values[source]));
    }
    Ok((Pixel { channels: Channels::Rgba, scalar }, swizzled))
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
