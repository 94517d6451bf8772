//! Sampler settings, from Bevy's terms to simtex's and back.

use bevy::image::{ImageAddressMode, ImageFilterMode, ImageSamplerDescriptor};
use simtex::{Filter, Sampler, Wrap};

pub(crate) fn to_bevy(sampler: Sampler) -> ImageSamplerDescriptor {
    let address = match sampler.wrap {
        Wrap::Repeat => ImageAddressMode::Repeat,
        Wrap::Mirror => ImageAddressMode::MirrorRepeat,
        _ => ImageAddressMode::ClampToEdge,
    };
    let linear_if = |is_linear| if is_linear { ImageFilterMode::Linear } else { ImageFilterMode::Nearest };
    ImageSamplerDescriptor {
        address_mode_u: address,
        address_mode_v: address,
        address_mode_w: address,
        mag_filter: linear_if(sampler.filter != Filter::Point),
        min_filter: linear_if(sampler.filter != Filter::Point),
        mipmap_filter: linear_if(sampler.filter == Filter::Trilinear),
        anisotropy_clamp: sampler.anisotropy,
        ..Default::default()
    }
}

/// The nearest that simtex has: one wrap mode for all axes, and no border colour.
pub(crate) fn from_bevy(sampler: &ImageSamplerDescriptor) -> Sampler {
    let wrap = match sampler.address_mode_u {
        ImageAddressMode::Repeat => Wrap::Repeat,
        ImageAddressMode::MirrorRepeat => Wrap::Mirror,
        ImageAddressMode::ClampToEdge | ImageAddressMode::ClampToBorder => Wrap::Clamp,
    };
    match (sampler.mag_filter, sampler.mipmap_filter) {
        (ImageFilterMode::Nearest, _) => Sampler::new(wrap, Filter::Point),
        (_, ImageFilterMode::Nearest) => Sampler::new(wrap, Filter::Bilinear),
        _ => Sampler::new(wrap, Filter::Trilinear).with_anisotropy(sampler.anisotropy_clamp.clamp(1, 16)),
    }
}
