//! Turns an image's texels into levels that this adapter can read in the way that is asked.

use simtex_image::{ImageError, Texels, next_mip};
use wgpu::TextureFormat;

use crate::TextureSize;
use crate::capabilities::{Capabilities, FormatUse};

/// What passes do with an image, beyond loading texels of its base level.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct ImageReads {
    pub mips: bool,
    pub filtered: bool,
}

/// The file's levels, of which there is at least one. Mips that the adapter cannot draw are added here.
pub(super) fn levels(
    mut levels: Vec<Texels>,
    size: TextureSize,
    reads: ImageReads,
    capabilities: &Capabilities,
) -> Result<Vec<Texels>, ImageError> {
    if reads.filtered && levels[0].format() == TextureFormat::Rgba32Float {
        let format = filterable_format(&levels[0], capabilities);
        levels = levels.iter().map(|level| level.converted(format)).collect::<Result<_, _>>()?;
    }
    if reads.mips && levels.len() == 1 && !capabilities.supports(levels[0].format(), FormatUse::Render) {
        for mip in 1..size.full_mip_count() as usize {
            levels.push(next_mip(&levels[mip - 1], matches!(size, TextureSize::D3(..))));
        }
    }
    Ok(levels)
}

/// Sixteen bits of fixed point if they lose nothing, as for a 16-bit height map, and else half floats.
fn filterable_format(texels: &Texels, capabilities: &Capabilities) -> TextureFormat {
    let fixed = TextureFormat::Rgba16Unorm;
    let is_whole = |value: f64| ((value * 65_535.0).round() / 65_535.0) as f32 == value as f32;
    let holds =
        |texel: [f64; 4]| texel.into_iter().all(|value| (0.0..=1.0).contains(&value) && is_whole(value));
    if capabilities.supports(fixed, FormatUse::Filter) && texels.iter().all(holds) {
        fixed
    } else {
        TextureFormat::Rgba16Float
    }
}
