//! Writing texels as an EXR file that loses nothing.

use std::io::Cursor;

use exr::prelude::{
    AnyChannel, AnyChannels, AttributeValue, Blocks, Compression, Encoding, FlatSamples, Image, Layer,
    LayerAttributes, LineOrder, WritableImage, f16,
};

use super::{FILE, LAYERS_ATTRIBUTE, SIGNED_ATTRIBUTE};
use crate::scalar::Scalar;
use crate::texels::{Meaning, Packing};
use crate::texture_data::Export;
use crate::{ImageError, Texels};

/// What OpenEXR's own library accepts.
const MAX_SIDE: u32 = i32::MAX as u32 / 2 - 1;
/// Scan lines with ZIP compression, which every reader knows.
const ENCODING: Encoding = Encoding {
    compression: Compression::ZIP16,
    blocks: Blocks::ScanLines,
    line_order: LineOrder::Increasing,
};

pub(crate) fn encode(export: Export<'_>) -> Result<Vec<u8>, ImageError> {
    let texels = export.texels();
    let [width, height] = texels.strip_size(MAX_SIDE)?;
    let names = ["R", "G", "B", "A"].into_iter().take(texels.layout().channels);
    let channels = names.enumerate().map(|(channel, name)| AnyChannel::new(name, samples(texels, channel)));
    let mut attributes = LayerAttributes::default();
    if texels.layout().meaning == Meaning::Sint {
        attributes.other.insert(SIGNED_ATTRIBUTE.into(), AttributeValue::I32(1));
    }
    if let Some(layers) = export.strip_layers() {
        attributes.other.insert(LAYERS_ATTRIBUTE.into(), AttributeValue::I32(layers.cast_signed()));
    }
    let size = (width as usize, height as usize);
    let image =
        Image::from_layer(Layer::new(size, attributes, ENCODING, AnyChannels::sort(channels.collect())));

    let mut file = Vec::new();
    image.write().to_buffered(Cursor::new(&mut file)).map_err(|error| ImageError::encode(FILE, error))?;
    Ok(file)
}

fn samples(texels: &Texels, channel: usize) -> FlatSamples {
    let layout = texels.layout();
    let values = texels.strip().map(|texel| layout.read(texel)[channel]);
    match (layout.meaning, layout.packing) {
        (Meaning::Uint, _) => FlatSamples::U32(values.map(|value| value as u32).collect()),
        (Meaning::Sint, _) => FlatSamples::U32(values.map(|value| (value as i32).cast_unsigned()).collect()),
        (_, Packing::Rgba(Scalar::F16) | Packing::Rg11b10) => {
            FlatSamples::F16(values.map(f16::from_f64).collect())
        }
        _ => FlatSamples::F32(values.map(|value| value as f32).collect()),
    }
}
