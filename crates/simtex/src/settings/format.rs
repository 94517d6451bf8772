//! Texture formats for serde, spelt as in Rust. wgpu's own serde spells them in lower case.

use serde::ser::Error;
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use wgpu::TextureFormat;

macro_rules! formats {
    ($($name:ident)+) => {
        #[derive(Serialize, Deserialize)]
        enum Format {
            $($name),+
        }

        pub(crate) fn serialize<S: Serializer>(format: &TextureFormat, serializer: S) -> Result<S::Ok, S::Error> {
            match format {
                $(TextureFormat::$name => Format::$name.serialize(serializer),)+
                _ => Err(S::Error::custom(format_args!("no pass can draw to `{format:?}`; use another format"))),
            }
        }

        pub(crate) fn deserialize<'de, D: Deserializer<'de>>(deserializer: D) -> Result<TextureFormat, D::Error> {
            Ok(match Format::deserialize(deserializer)? {
                $(Format::$name => TextureFormat::$name),+
            })
        }
    };
}

// The common ones come first, because a message lists only the first few. Binary formats store a position
// in this list, so a new one goes last.
formats! {
    Rgba16Float Rgba32Float Rgba8Unorm Rgba8UnormSrgb R16Float Rg16Float R32Float Rg32Float
    R8Unorm R8Snorm R8Uint R8Sint Rg8Unorm Rg8Snorm Rg8Uint Rg8Sint Rgba8Snorm Rgba8Uint Rgba8Sint
    R16Unorm R16Snorm R16Uint R16Sint Rg16Unorm Rg16Snorm Rg16Uint Rg16Sint
    Rgba16Unorm Rgba16Snorm Rgba16Uint Rgba16Sint
    R32Uint R32Sint Rg32Uint Rg32Sint Rgba32Uint Rgba32Sint
    Bgra8Unorm Bgra8UnormSrgb Rgb10a2Unorm Rgb10a2Uint Rg11b10Ufloat
}

pub(crate) fn default() -> TextureFormat {
    TextureFormat::Rgba16Float
}

pub(crate) fn is_default(format: &TextureFormat) -> bool {
    *format == default()
}
