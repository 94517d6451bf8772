//! Simulated textures, as Bevy's GPU images.

use bevy::prelude::*;
use bevy::render::render_asset::RenderAssets;
use bevy::render::render_resource::{TextureDescriptor, TextureViewDescriptor};
use bevy::render::texture::GpuImage;
use simtex::{Output, SimTexture, wgpu};

use crate::image::Replaced;

/// On the mirror of a texture that has a [`SimImage`](crate::SimImage).
#[derive(Component, PartialEq)]
#[require(Output)]
pub(super) struct Target(pub AssetId<Image>);

pub(super) fn publish_outputs(
    textures: Query<(&SimTexture, &Target, &Output)>,
    mut images: ResMut<RenderAssets<GpuImage>>,
    mut replaced: ResMut<Replaced>,
) {
    for (texture, &Target(id), output) in &textures {
        let Some((view, sampler)) = output.view().zip(output.sampler()) else { continue };
        if images.get(id).is_some_and(|image| *image.texture_view == *view && *image.sampler == *sampler) {
            continue;
        }
        // The main world foresees most replacements, but not a resize that had to wait for memory.
        if images.insert(id, gpu_image(view, sampler, texture.size.view_dimension())).is_some() {
            replaced.0.insert(id);
        }
    }
}

fn gpu_image(
    view: &wgpu::TextureView,
    sampler: &wgpu::Sampler,
    dimension: wgpu::TextureViewDimension,
) -> GpuImage {
    let texture = view.texture();
    GpuImage {
        texture: texture.clone().into(),
        texture_view: view.clone().into(),
        sampler: sampler.clone().into(),
        texture_descriptor: TextureDescriptor {
            label: None,
            size: texture.size(),
            mip_level_count: texture.mip_level_count(),
            sample_count: 1,
            dimension: texture.dimension(),
            format: texture.format(),
            usage: texture.usage(),
            view_formats: &[],
        },
        texture_view_descriptor: Some(TextureViewDescriptor { dimension: Some(dimension), ..default() }),
        had_data: false,
    }
}
