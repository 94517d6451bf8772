//! OpenEXR files.

mod layers;
mod read;
mod selection;
mod write;

pub(crate) use read::decode;
pub(crate) use write::encode;

const FILE: &str = "EXR";

/// EXR has no signed integers. A part with this attribute stores them in its unsigned channels,
/// in two's complement.
const SIGNED_ATTRIBUTE: &str = "simtexSigned";
/// How many layers of a cube, volume or array lie side by side in the picture.
const LAYERS_ATTRIBUTE: &str = "simtexLayers";
