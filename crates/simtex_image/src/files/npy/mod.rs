//! NumPy's array files.

mod header;
mod records;

use header::Header;
pub use records::{RecordField, encode_records};

use crate::picture::{Channels, Pixel};
use crate::scalar::Scalar;
use crate::texels::Meaning;
use crate::{DecodeLimits, ImageError, Picture, Texels};

pub(super) const MAGIC: &[u8] = b"\x93NUMPY";
const FILE: &str = "NPY";

pub(super) fn encode(texels: &Texels) -> Vec<u8> {
    let layout = texels.layout();
    let (descr, scalar) = match layout.meaning {
        Meaning::Uint => ("<u4", Scalar::U32),
        Meaning::Sint => ("<i4", Scalar::I32),
        Meaning::Normalized | Meaning::Srgb | Meaning::Float => ("<f4", Scalar::F32),
    };
    let [width, height, layers] = texels.size();
    let shape = [layers, height, width, texels.channels()].map(u64::from).to_vec();
    let mut bytes = Header { descr, fortran_order: false, shape }.to_bytes();
    bytes.reserve_exact(texels.iter().len() * layout.channels * scalar.size());
    for rgba in texels.iter() {
        for &value in &rgba[..layout.channels] {
            scalar.push(&mut bytes, value);
        }
    }
    bytes
}

pub(super) fn decode(file: &[u8], limits: DecodeLimits) -> Result<Picture, ImageError> {
    let (header, data) = Header::read(file)?;
    let (scalar, big_endian) = element_type(header.descr)?;
    let (size, channels) = dimensions(&header.shape)?;
    let pixel = Pixel { channels, scalar };
    let size = limits.admit(size, pixel)?;

    let [width, height, layers] = size.map(|side| side as usize);
    let length = width * height * layers * pixel.size();
    let data = data.get(..length).ok_or_else(|| {
        ImageError::damaged(FILE, format!("its shape takes {length} bytes, but {} follow", data.len()))
    })?;
    let mut bytes = if header.fortran_order {
        from_fortran_order(data, [layers, height, width, channels.count()], scalar.size())
    } else {
        data.to_vec()
    };
    if big_endian {
        scalar.swap_bytes(&mut bytes);
    }
    Ok(Picture::new(size, pixel, bytes))
}

/// The type of the elements, and whether they are big-endian.
fn element_type(descr: &str) -> Result<(Scalar, bool), ImageError> {
    let scalar = match descr.strip_prefix(['<', '>', '|', '=']).unwrap_or(descr) {
        "u1" => Scalar::U8,
        // As `U8`, true would be a brightness of 1/255.
        "i1" | "b1" | "?" => Scalar::I8,
        "u2" => Scalar::U16,
        "i2" => Scalar::I16,
        "u4" => Scalar::U32,
        "i4" => Scalar::I32,
        "u8" => Scalar::U64,
        "i8" => Scalar::I64,
        "f2" => Scalar::F16,
        "f4" => Scalar::F32,
        "f8" => Scalar::F64,
        _ => {
            return Err(ImageError::Unsupported {
                file: FILE,
                cause: format!("its elements have the type {descr:?}"),
                fix: "save floats, integers or booleans, for example with `.astype('float32')`",
            });
        }
    };
    Ok((scalar, descr.starts_with('>')))
}

/// `[width, height, layers]` and the channels of an array.
fn dimensions(shape: &[u64]) -> Result<([u64; 3], Channels), ImageError> {
    let (size, channels) = match *shape {
        [height, width] => ([width, height, 1], 1),
        [height, width, channels @ 1..=4] => ([width, height, 1], channels),
        [layers, height, width] => ([width, height, layers], 1),
        [layers, height, width, channels @ 1..=4] => ([width, height, layers], channels),
        _ => {
            return Err(ImageError::Unsupported {
                file: FILE,
                cause: format!("its shape is {shape:?}"),
                fix: "reshape it to (height, width), (height, width, channels) or \
                       (layers, height, width, channels), with 1 to 4 channels",
            });
        }
    };
    Ok((size, Channels::of_data(channels as usize)))
}

fn from_fortran_order(data: &[u8], [layers, height, width, channels]: [usize; 4], step: usize) -> Vec<u8> {
    let mut bytes = Vec::with_capacity(data.len());
    for layer in 0..layers {
        for y in 0..height {
            for x in 0..width {
                for channel in 0..channels {
                    let index = layer + layers * (y + height * (x + width * channel));
                    bytes.extend_from_slice(&data[index * step..][..step]);
                }
            }
        }
    }
    bytes
}
