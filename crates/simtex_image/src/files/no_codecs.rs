//! Takes the place of the `codecs` module when that feature is off: each call says so.

use crate::{DecodeLimits, ImageError, Picture, Texels};

pub(super) fn decode_png(_: &[u8], _: DecodeLimits) -> Result<Picture, ImageError> {
    Err(ImageError::CodecsOff { file: "PNG" })
}

pub(super) fn decode_jpeg(_: &[u8], _: DecodeLimits) -> Result<Picture, ImageError> {
    Err(ImageError::CodecsOff { file: "JPEG" })
}

pub(super) fn decode_exr(_: &[u8], _: DecodeLimits) -> Result<Picture, ImageError> {
    Err(ImageError::CodecsOff { file: "EXR" })
}

pub(super) fn decode_hdr(_: &[u8], _: DecodeLimits) -> Result<Picture, ImageError> {
    Err(ImageError::CodecsOff { file: "HDR" })
}

pub(super) fn encode_png(_: &Texels) -> Result<Vec<u8>, ImageError> {
    Err(ImageError::CodecsOff { file: "PNG" })
}

pub(super) fn encode_exr(_: &Texels) -> Result<Vec<u8>, ImageError> {
    Err(ImageError::CodecsOff { file: "EXR" })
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
