//! How a pass's colour is rounded to a format.

use simtex_shader::Encoding;
use wgpu::TextureFormat;

use crate::device::Layout;
use crate::settings::{Blend, Rounding};

/// Blending comes after the shader, so rounding a blended colour there would only add an error.
pub(super) fn rounding(layout: &Layout, blend: Blend) -> Option<simtex_shader::Rounding> {
    let encoding = encoding(layout.format).filter(|_| blend == Blend::Replace)?;
    Some(simtex_shader::Rounding { encoding, dither: layout.rounding == Rounding::Dither })
}

/// The values that `format` holds, unless it holds whatever a shader can return.
fn encoding(format: TextureFormat) -> Option<Encoding> {
    use TextureFormat::*;
    let normalized = |largest| Encoding::Normalized { largest: [largest; 4] };
    Some(match format {
        R16Float | Rg16Float | Rgba16Float => Encoding::Float { mantissa_bits: [10; 4] },
        Rg11b10Ufloat => Encoding::Float { mantissa_bits: [6, 6, 5, 5] },
        R8Unorm | Rg8Unorm | Rgba8Unorm | Bgra8Unorm => normalized(255),
        R8Snorm | Rg8Snorm | Rgba8Snorm => normalized(127),
        R16Unorm | Rg16Unorm | Rgba16Unorm => normalized(65_535),
        R16Snorm | Rg16Snorm | Rgba16Snorm => normalized(32_767),
        Rgb10a2Unorm => Encoding::Normalized { largest: [1023, 1023, 1023, 3] },
        Rgba8UnormSrgb | Bgra8UnormSrgb => Encoding::Srgb,
        _ => return None,
    })
}
