//! How `crt_store` puts a texel into a format.

use simtex_shader::{Numbers, Scalar, Store};
use wgpu::{StorageTextureAccess, TextureFormat};

use crate::device::{Capabilities, Layout};

pub(super) fn store(layout: &Layout, capabilities: &Capabilities) -> Store {
    use TextureFormat::*;
    let (format, channels) = (layout.format, u32::from(layout.format.components()));
    let bits = match format {
        Rgb10a2Unorm | Rgb10a2Uint => [10, 10, 10, 2],
        Rg11b10Ufloat => [11, 11, 10, 0],
        _ => [0, 1, 2, 3]
            .map(|channel| if channel < channels { 8 * layout.texel_bytes() / channels } else { 0 }),
    };
    let numbers = match (layout.scalar(), format) {
        (Scalar::Uint, _) => Numbers::Uint,
        (Scalar::Sint, _) => Numbers::Sint,
        (_, Rgba8UnormSrgb | Bgra8UnormSrgb) => Numbers::Srgb,
        (_, R8Snorm | Rg8Snorm | Rgba8Snorm | R16Snorm | Rg16Snorm | Rgba16Snorm) => Numbers::Snorm,
        (_, R16Float | Rg16Float | Rgba16Float | R32Float | Rg32Float | Rgba32Float | Rg11b10Ufloat) => {
            Numbers::Float
        }
        _ => Numbers::Unorm,
    };
    let is_bgra = matches!(format, Bgra8Unorm | Bgra8UnormSrgb);
    // WGSL has no sRGB storage, and shaders may name the other two kinds only with features that a host need not ask for.
    let is_nameable = match numbers {
        Numbers::Srgb => false,
        Numbers::Unorm | Numbers::Snorm => !is_bgra && bits[0] != 16,
        _ => true,
    };
    let is_direct = is_nameable && capabilities.binds_for_storage(layout, StorageTextureAccess::WriteOnly);
    Store { storage_format: is_direct.then(|| wgsl_format(format)), bits, numbers, is_bgra }
}

pub(super) fn wgsl_format(format: TextureFormat) -> String {
    format!("{format:?}").to_lowercase()
}
