//! Turns an image's texels into levels that this adapter can read in the way that is asked.

use simtex_image::{ImageError, Texels, TextureAlpha, next_mip};
use wgpu::TextureFormat;

use crate::device::{Capabilities, FormatUse, Layout};
use crate::settings::TextureSize;

/// What passes do with an image, beyond loading texels of its base level.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct ImageReads {
    /// The finest mip that they may ask for.
    pub first_mip: Option<u32>,
    pub filtered: bool,
    /// They take its alpha to be straight, so colours that the file has premultiplied must be divided.
    pub straight_alpha: bool,
}

impl ImageReads {
    /// For an image that initialises a texture.
    pub fn initialising(target: &Layout) -> Self {
        Self { straight_alpha: target.alpha == TextureAlpha::Straight, ..Self::default() }
    }

    /// Scene format 1 gives the full-size picture to passes that ask only for levels which it cannot have.
    pub fn need_mips(self, size: TextureSize) -> bool {
        self.first_mip.is_some_and(|first| first < size.full_mip_count())
    }

    pub fn warning(self, path: &str, size: TextureSize) -> Option<String> {
        let last = size.full_mip_count() - 1;
        let asked = self.first_mip.filter(|&first| first > last && last > 0)?;
        Some(format!(
            "{path} is sampled at level {asked}, but its last mip would be {last}, so it is read at full size; \
             ask for level {last}, or give its sampler `filter: Trilinear`"
        ))
    }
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
    if reads.need_mips(size)
        && levels.len() == 1
        && !capabilities.supports(levels[0].format(), FormatUse::Render)
    {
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
