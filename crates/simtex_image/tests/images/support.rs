//! Short ways to make files and to read them back.

use std::fmt::Debug;

use simtex_image::{DecodeLimits, ImageError, Picture, Reading, Texels};

pub fn decode(file: &[u8]) -> Result<Picture, ImageError> {
    Picture::decode(file, DecodeLimits::default())
}

pub fn read(file: &[u8], reading: Reading) -> Texels {
    decode(file).unwrap().to_texels(reading).unwrap()
}

pub fn values(file: &[u8], reading: Reading) -> Vec<[f64; 4]> {
    read(file, reading).iter().collect()
}

/// The values once the colours are divided by alpha, if the file asks for that.
#[cfg(feature = "codecs")]
pub fn straight(file: &[u8], reading: Reading) -> Vec<[f64; 4]> {
    decode(file).unwrap().with_straight_alpha().to_texels(reading).unwrap().iter().collect()
}

pub fn reds(texels: &Texels) -> Vec<f64> {
    texels.iter().map(|[red, ..]| red).collect()
}

pub fn float_bytes(values: &[f32]) -> Vec<u8> {
    values.iter().flat_map(|value| value.to_le_bytes()).collect()
}

#[track_caller]
pub fn assert_error<T: Debug>(result: Result<T, ImageError>, words: &str) {
    let message = result.unwrap_err().to_string();
    assert!(message.contains(words), "expected `{words}` in `{message}`");
}

/// An NPY file of version 1.0 with any header.
pub fn npy_with_header(header: &str, data: &[u8]) -> Vec<u8> {
    [b"\x93NUMPY\x01\x00", &(header.len() as u16).to_le_bytes()[..], header.as_bytes(), data].concat()
}

pub fn npy(descr: &str, shape: &str, data: &[u8]) -> Vec<u8> {
    npy_with_header(&format!("{{'descr': '{descr}', 'fortran_order': False, 'shape': {shape}, }}\n"), data)
}

/// Bytes with no pattern, the same on every run.
pub fn noise(length: usize) -> Vec<u8> {
    let states =
        std::iter::successors(Some(7u32), |x| Some(x.wrapping_mul(1_664_525).wrapping_add(1_013_904_223)));
    states.skip(1).take(length).map(|state| (state >> 24) as u8).collect()
}

#[cfg(feature = "codecs")]
pub fn hdr(resolution: &str, data: &[u8]) -> Vec<u8> {
    [format!("#?RADIANCE\n# a comment\nFORMAT=32-bit_rle_rgbe\n\n{resolution}\n").as_bytes(), data].concat()
}

/// A JPEG of grey pixels, with an EXIF block if one is given.
#[cfg(feature = "codecs")]
pub fn jpeg(pixels: &[u8], width: u16, exif: Option<&[u8]>) -> Vec<u8> {
    let mut file = Vec::new();
    let mut encoder = jpeg_encoder::Encoder::new(&mut file, 100);
    if let Some(exif) = exif {
        encoder.add_app_segment(1, &[b"Exif\0\0", exif].concat()).unwrap();
    }
    encoder.encode(pixels, width, pixels.len() as u16 / width, jpeg_encoder::ColorType::Luma).unwrap();
    file
}

/// An EXIF block with the orientation 3.
#[cfg(feature = "codecs")]
pub const UPSIDE_DOWN: &[u8] = b"MM\0*\0\0\0\x08\0\x01\x01\x12\0\x03\0\0\0\x01\0\x03\0\0";

#[cfg(feature = "codecs")]
pub fn words(values: &[u32]) -> Vec<u8> {
    values.iter().flat_map(|value| value.to_le_bytes()).collect()
}

/// The size and the stored reds of each mip.
#[cfg(feature = "codecs")]
pub fn mip_reds(file: &[u8]) -> Vec<([u32; 3], Vec<u32>)> {
    let mips = decode(file).unwrap().to_mips(Reading::Uint).unwrap();
    mips.iter().map(|mip| (mip.size(), mip.iter().map(|[red, ..]| red as u32).collect())).collect()
}
