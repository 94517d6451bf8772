//! Tells each instance what its inputs are like, for the sizes, formats and samplers that follow them.

use bevy::ecs::entity_disabling::Disabled;
use bevy::image::ImageSampler;
use bevy::prelude::*;
use bevy::render::render_resource::{TextureDimension, TextureUsages, TextureViewDimension, WgpuFeatures};
use simtex::{FORMATS, Input, Mips, SceneInstance, SimTexture, TextureSize};

use crate::image::sampler;
use crate::{InputImage, SimImage};

/// Bevy's images are measured in the main world, so that a texture follows one in the frame in which it changes.
pub(crate) fn measure_images(
    mut instances: Query<&mut SceneInstance>,
    inputs: Query<&InputImage, Without<SimTexture>>,
    textures: Query<(&SimImage, &SimTexture), Allow<Disabled>>,
    images: Res<Assets<Image>>,
    default_sampler: Res<DefaultSampler>,
) {
    let measure = |input: &Input| {
        let image = inputs.get(input.entity()?).ok()?.id();
        let simulated = textures.iter().find(|(shown, _)| shown.target() == Some(image));
        let simulated = simulated.map(|(_, texture)| *texture);
        Some((input.clone(), simulated.or_else(|| Some(layout(images.get(image)?, default_sampler.0)))?))
    };
    for mut instance in &mut instances {
        // An input that was filled in this frame is not followed yet.
        let filled = instance.scene().inputs().keys().filter_map(|name| instance.input(name));
        let measured: Vec<_> = instance.followed_inputs().chain(filled).filter_map(measure).collect();
        for (input, layout) in measured {
            instance.bypass_change_detection().set_input_layout(&input, layout);
        }
    }
}

/// Files are measured in the render world, which decodes them.
pub(crate) fn measure_files(main: &mut World, render: &mut World) {
    for mut instance in main.query::<&mut SceneInstance>().iter_mut(main) {
        instance.bypass_change_detection().measure_files_in(render);
    }
}

/// The sampler of an image that has none of its own.
#[derive(Resource, Default)]
pub(crate) struct DefaultSampler(simtex::Sampler);

impl DefaultSampler {
    pub fn of(app: &App) -> Self {
        let plugins = app.get_added_plugins::<ImagePlugin>();
        Self(plugins.first().map(|plugin| sampler::from_bevy(&plugin.default_sampler)).unwrap_or_default())
    }
}

/// A texture like this image. A format that no pass can draw to gives way to the default.
fn layout(image: &Image, default_sampler: simtex::Sampler) -> SimTexture {
    let descriptor = &image.texture_descriptor;
    let (width, height, layers) = (image.width(), image.height(), descriptor.size.depth_or_array_layers);
    let size = match image.texture_view_descriptor.as_ref().and_then(|view| view.dimension) {
        _ if descriptor.dimension == TextureDimension::D3 => TextureSize::D3(width, height, layers),
        Some(TextureViewDimension::Cube) => TextureSize::Cube(width),
        Some(TextureViewDimension::D2Array) => TextureSize::Array(width, height, layers),
        None if layers > 1 => TextureSize::Array(width, height, layers),
        _ => TextureSize::D2(width, height),
    };
    let sampler = match &image.sampler {
        ImageSampler::Descriptor(own) => sampler::from_bevy(own),
        ImageSampler::Default => default_sampler,
    };
    let mips = if descriptor.mip_level_count > 1 { Mips::Auto } else { Mips::Off };
    let texture = SimTexture::new(size).with_mips(mips).with_sampler(sampler);
    let usages = descriptor.format.guaranteed_format_features(WgpuFeatures::empty()).allowed_usages;
    let can_draw = FORMATS.contains(&descriptor.format) && usages.contains(TextureUsages::RENDER_ATTACHMENT);
    if can_draw { texture.with_format(descriptor.format) } else { texture }
}
