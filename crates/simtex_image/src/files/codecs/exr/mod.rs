//! OpenEXR files.

mod read;
mod selection;
mod write;

pub(crate) use read::decode;
pub(crate) use write::encode;

const FILE: &str = "EXR";

/// EXR has no signed integers. A part with this attribute stores them in its unsigned channels,
/// in two's complement.
const SIGNED_ATTRIBUTE: &str = "simtexSigned";
