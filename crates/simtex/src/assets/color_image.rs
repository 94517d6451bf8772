//! A colour as a built-in image of one texel. It is thus shared, and takes on its reader's shape, as any image does.

use std::sync::Arc;

use simtex_image::{FileFormat, Texels};

use crate::settings::SolidColor;

const PREFIX: &str = "simtex::Color";

/// The path by which the library knows it.
pub(crate) fn color_path(SolidColor(color): SolidColor) -> String {
    format!("{PREFIX}({}, {}, {}, {})", color.x, color.y, color.z, color.w)
}

/// The contents of the file, if this is a [`color_path`].
pub(super) fn color_file(path: &str) -> Option<Arc<[u8]>> {
    let channels = path.strip_prefix(PREFIX)?.strip_prefix('(')?.strip_suffix(')')?.split(", ");
    let channels: Vec<f32> = channels.map(str::parse).collect::<Result<_, _>>().ok()?;
    let texel =
        Texels::new(wgpu::TextureFormat::Rgba32Float, [1; 3], bytemuck::cast_slice(&channels).to_vec());
    Some(texel.ok()?.encode(FileFormat::Npy).ok()?.into())
}
