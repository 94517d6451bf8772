//! Sampler settings, from Bevy's terms to simtex's and back.

use bevy::image::{ImageAddressMode, ImageFilterMode, ImageSamplerDescriptor};
use simtex::{Filter, Sampler, Wrap};

pub(crate) fn to_bevy(sampler: Sampler) -> ImageSamplerDescriptor {
    let [address_mode_u, address_mode_v, address_mode_w] = sampler.wraps().map(|wrap| match wrap {
        Wrap::Repeat => ImageAddressMode::Repeat,
        Wrap::Mirror => ImageAddressMode::MirrorRepeat,
        _ => ImageAddressMode::ClampToEdge,
    });
    let linear_if = |is_linear| if is_linear { ImageFilterMode::Linear } else { ImageFilterMode::Nearest };
    ImageSamplerDescriptor {
        address_mode_u,
        address_mode_v,
        address_mode_w,
        mag_filter: linear_if(sampler.filter != Filter::Point),
        min_filter: linear_if(sampler.filter != Filter::Point),
        mipmap_filter: linear_if(sampler.filter == Filter::Trilinear),
        anisotropy_clamp: sampler.anisotropy,
        ..Default::default()
    }
}

/// The nearest that simtex has: no border colour.
pub(crate) fn from_bevy(sampler: &ImageSamplerDescriptor) -> Sampler {
    let modes = [sampler.address_mode_u, sampler.address_mode_v, sampler.address_mode_w];
    let [wrap, wrap_v, wrap_w] = modes.map(|mode| match mode {
        ImageAddressMode::Repeat => Wrap::Repeat,
        ImageAddressMode::MirrorRepeat => Wrap::Mirror,
        ImageAddressMode::ClampToEdge | ImageAddressMode::ClampToBorder => Wrap::Clamp,
    });
    let mut nearest = match (sampler.mag_filter, sampler.mipmap_filter) {
        (ImageFilterMode::Nearest, _) => Sampler::new(wrap, Filter::Point),
        (_, ImageFilterMode::Nearest) => Sampler::new(wrap, Filter::Bilinear),
        _ => Sampler::new(wrap, Filter::Trilinear).with_anisotropy(sampler.anisotropy_clamp.clamp(1, 16)),
    };
    [nearest.wrap_v, nearest.wrap_w] = [wrap_v, wrap_w].map(|own| (own != wrap).then_some(own));
    nearest
}
