//! Takes the place of the `codecs` module when that feature is off: each call says so.

use super::Codec;
use crate::texture_data::Export;
use crate::{DecodeLimits, ImageError, ImageFile, Picture, Texels};

pub(super) fn decode(codec: Codec, _: ImageFile<'_>, _: DecodeLimits) -> Result<Picture, ImageError> {
    Err(ImageError::CodecsOff { file: codec.name() })
}

pub(super) fn encode_png(_: Export<'_>) -> Result<Vec<u8>, ImageError> {
    Err(ImageError::CodecsOff { file: "PNG" })
}

pub(super) fn encode_exr(_: Export<'_>) -> Result<Vec<u8>, ImageError> {
    Err(ImageError::CodecsOff { file: "EXR" })
}

pub(super) fn encode_ktx2(_: Export<'_>) -> Result<Vec<u8>, ImageError> {
    Err(ImageError::CodecsOff { file: "KTX2" })
}

/// Has no values, as none can be made.
#[derive(Debug)]
pub(super) enum GifStream {}

impl GifStream {
    pub(super) fn new() -> Result<Self, ImageError> {
        Err(ImageError::CodecsOff { file: "GIF" })
    }

    pub(super) fn frame(&mut self, _: &Texels, _: u16) -> Result<Vec<u8>, ImageError> {
        match *self {}
    }

    pub(super) fn end(self) -> Result<Vec<u8>, ImageError> {
        match self {}
    }
}
