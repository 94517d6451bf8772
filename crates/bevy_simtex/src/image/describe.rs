//! Keeps each [`SimImage`]'s asset in line with its texture, for layout, bounds and whoever else asks its size.

use bevy::asset::RenderAssetUsages;
use bevy::ecs::entity::EntityHashSet;
use bevy::ecs::entity_disabling::Disabled;
use bevy::image::ImageSampler;
use bevy::prelude::*;
use bevy::render::render_resource::{Extent3d, TextureUsages, TextureViewDescriptor};
use simtex::SimTexture;

use super::{Replaced, SimImage, sampler};

pub(crate) fn describe_images(
    textures: Query<(Entity, Ref<SimTexture>, Ref<SimImage>)>,
    mut enabled: RemovedComponents<Disabled>,
    mut images: ResMut<Assets<Image>>,
    mut replaced: ResMut<Replaced>,
) {
    let enabled: EntityHashSet = enabled.read().collect();
    for (entity, texture, image) in &textures {
        if !texture.is_changed() && !image.is_changed() && !enabled.contains(&entity) {
            continue;
        }
        let Some(id) = image.target() else {
            error_once!("a `SimImage` has the default handle; take one from `Assets::reserve_handle`");
            continue;
        };
        let wanted = describe(&texture);
        match images.get(id) {
            Some(old) if *old == wanted && !image.is_changed() => continue,
            Some(_) => _ = replaced.0.insert(id.untyped()),
            None => {}
        }
        // This fails only for a handle that has been dropped, and the component holds it.
        _ = images.insert(id, wanted);
    }
}

fn describe(texture: &SimTexture) -> Image {
    // The runtime refuses an empty texture with an error, whereas Bevy would panic at its aspect ratio.
    let [width, height, depth_or_array_layers] = texture.size.extent().max(UVec3::ONE).to_array();
    let dimension = texture.size.view_dimension();
    let mut image = Image::new_uninit(
        Extent3d { width, height, depth_or_array_layers },
        dimension.compatible_texture_dimension(),
        texture.format,
        // Keeps Bevy from making a GPU texture of its own.
        RenderAssetUsages::MAIN_WORLD,
    );
    image.texture_descriptor.mip_level_count = texture.mip_count();
    image.texture_descriptor.usage = TextureUsages::TEXTURE_BINDING | TextureUsages::COPY_SRC;
    image.texture_view_descriptor = Some(TextureViewDescriptor { dimension: Some(dimension), ..default() });
    image.sampler = ImageSampler::Descriptor(sampler::to_bevy(texture.sampler));
    image
}
