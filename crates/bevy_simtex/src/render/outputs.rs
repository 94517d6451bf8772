//! Simulated textures and buffers, as Bevy's GPU images and shader buffers.

use bevy::prelude::*;
use bevy::render::render_asset::RenderAssets;
use bevy::render::render_resource::{BufferDescriptor, TextureDescriptor, TextureViewDescriptor};
use bevy::render::storage::{GpuShaderBuffer, ShaderBuffer};
use bevy::render::texture::GpuImage;
use simtex::{Output, SimTexture, Status, wgpu};

use crate::image::Replaced;

/// The asset of a texture's [`SimImage`](crate::SimImage) or of a buffer's [`SimShaderBuffer`](crate::SimShaderBuffer).
#[derive(Component, Clone, Copy, PartialEq, Eq, Hash)]
#[require(Output)]
pub(super) enum Target {
    Image(AssetId<Image>),
    Buffer(AssetId<ShaderBuffer>),
}

impl Target {
    /// Takes the GPU object away from the asset.
    pub fn withdraw(self, render: &mut World) {
        match self {
            Self::Image(id) => _ = render.resource_mut::<RenderAssets<GpuImage>>().remove(id),
            Self::Buffer(id) => _ = render.resource_mut::<RenderAssets<GpuShaderBuffer>>().remove(id),
        }
    }
}

pub(super) fn publish_images(
    textures: Query<(&SimTexture, &Target, &Output)>,
    mut images: ResMut<RenderAssets<GpuImage>>,
    mut replaced: ResMut<Replaced>,
) {
    for (texture, &target, output) in &textures {
        let Target::Image(id) = target else { continue };
        let Some((view, sampler)) = output.view().zip(output.sampler()) else { continue };
        if images.get(id).is_some_and(|image| *image.texture_view == *view && *image.sampler == *sampler) {
            continue;
        }
        // The main world foresees most replacements, but not a resize that had to wait for memory.
        if images.insert(id, gpu_image(view, sampler, texture.size.view_dimension())).is_some() {
            replaced.0.insert(id.untyped());
        }
    }
}

pub(super) fn publish_buffers(
    buffers: Query<(&Target, &Output, &Status)>,
    mut assets: ResMut<RenderAssets<GpuShaderBuffer>>,
    mut replaced: ResMut<Replaced>,
) {
    for (&target, output, status) in &buffers {
        let (Target::Buffer(id), Some(buffer)) = (target, output.buffer()) else { continue };
        // Until it runs, its element may be unknown, and the buffer too short for a material's binding.
        if !status.is_running() || assets.get(id).is_some_and(|asset| *asset.buffer == *buffer) {
            continue;
        }
        let (size, usage) = (buffer.size(), buffer.usage());
        let buffer_descriptor = BufferDescriptor { label: None, size, usage, mapped_at_creation: false };
        let asset = GpuShaderBuffer { buffer: buffer.clone().into(), buffer_descriptor, had_data: false };
        // The main world foresees a new count, but not a reloaded shader's new element.
        if assets.insert(id, asset).is_some() {
            replaced.0.insert(id.untyped());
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
