//! A terrain's heights: a square of little-endian numbers, without a header.

use crate::picture::{Channels, Pixel};
use crate::scalar::Scalar;
use crate::{DecodeLimits, ImageError, Picture};

/// The type of the heights in a file of this name, if it is such a file.
pub(super) fn scalar_of(name: &str) -> Option<Scalar> {
    match name.rsplit_once('.')?.1.to_ascii_lowercase().as_str() {
        // Heights of 8 bits are not guessed at: half of a 16-bit file has the same length.
        "r16" | "raw" => Some(Scalar::U16),
        "r32" => Some(Scalar::F32),
        _ => None,
    }
}

pub(super) fn decode(file: &[u8], scalar: Scalar, limits: DecodeLimits) -> Result<Picture, ImageError> {
    let side = (file.len() / scalar.size()).isqrt();
    if side * side * scalar.size() != file.len() {
        return Err(ImageError::Unsupported {
            file: "height",
            cause: format!("its {} bytes are not a square of {}-bit values", file.len(), 8 * scalar.size()),
            fix: "export it again as a square of that depth, or as a 16-bit PNG or TIFF",
        });
    }
    let pixel = Pixel { channels: Channels::Grey, scalar };
    let size = limits.admit([side as u64, side as u64, 1], pixel)?;
    Ok(Picture::new(size, pixel, file.to_vec()).with_linear(true))
}
