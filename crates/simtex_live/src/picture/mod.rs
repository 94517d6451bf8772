//! Draws a texture of any shape and format on the screen.

mod look;
mod pipeline;
mod summary;

use std::collections::HashMap;

use simtex::bevy_ecs::prelude::*;
use simtex::glam::Vec2;
use simtex::wgpu::{BindingResource, TextureDimension, TextureViewDimension};
use simtex::{Gpu, Output, TextureFormat, wgpu};

pub use self::look::{Channel, Look, is_integer};
use self::pipeline::Kind;
pub use self::summary::Summary;
use crate::Texture;

pub struct Pictures {
    gpu: Gpu,
    target: TextureFormat,
    nearest: wgpu::Sampler,
    pipelines: HashMap<Kind, wgpu::RenderPipeline>,
}

/// `Look` in `show.wgsl`.
#[repr(C)]
#[derive(Clone, Copy, bytemuck::Pod, bytemuck::Zeroable)]
struct Uniforms {
    corner: [f32; 2],
    texels_per_pixel: [f32; 2],
    size: [f32; 2],
    low: f32,
    span: f32,
    layer: u32,
    first_channel: u32,
    is_grey: u32,
    has_alpha: u32,
    is_linear: u32,
    target_is_srgb: u32,
    padding: [u32; 2],
}

impl Pictures {
    pub fn new(gpu: &Gpu, target: TextureFormat) -> Self {
        let nearest = gpu.device().create_sampler(&Default::default());
        Self { gpu: gpu.clone(), target, nearest, pipelines: HashMap::new() }
    }

    /// The texture, stretched over so many `pixels` of the target. Nothing if it has no texels to show.
    pub fn prepare(
        &mut self,
        world: &World,
        texture: &Texture,
        look: &Look,
        corner: Vec2,
        pixels: Vec2,
    ) -> Option<Picture> {
        let view = view(world, texture, look.mip)?;
        let (format, size) = (texture.settings.format, look.extent(&texture.settings).truncate().as_vec2());
        let channels = look.channel.ranged(format);
        let uniforms = Uniforms {
            corner: corner.into(),
            texels_per_pixel: (size / pixels).into(),
            size: size.into(),
            low: look.range[0] as f32,
            span: Some((look.range[1] - look.range[0]) as f32)
                .filter(|span| span.is_normal())
                .unwrap_or(1e-30),
            layer: look.layer,
            first_channel: channels.start as u32,
            is_grey: (channels.len() == 1).into(),
            has_alpha: (look.channel == Channel::Transparent).into(),
            is_linear: look.is_linear.into(),
            target_is_srgb: self.target.is_srgb().into(),
            padding: [0; 2],
        };
        // Not mapped at creation, which would panic on a lost device.
        let device = self.gpu.device();
        let buffer = device.create_buffer(&wgpu::BufferDescriptor {
            label: Some("simtex view"),
            size: size_of::<Uniforms>() as u64,
            usage: wgpu::BufferUsages::UNIFORM | wgpu::BufferUsages::COPY_DST,
            mapped_at_creation: false,
        });
        self.gpu.queue().write_buffer(&buffer, 0, bytemuck::bytes_of(&uniforms));
        let kind = Kind::of(&texture.settings);
        let pipeline = self.pipelines.entry(kind).or_insert_with(|| kind.pipeline(device, self.target));
        let resources = [
            buffer.as_entire_binding(),
            BindingResource::TextureView(&view),
            BindingResource::Sampler(&self.nearest),
        ];
        let entries: Vec<_> = (0..)
            .zip(resources)
            .map(|(binding, resource)| wgpu::BindGroupEntry { binding, resource })
            .collect();
        let group = device.create_bind_group(&wgpu::BindGroupDescriptor {
            label: Some("simtex view"),
            layout: &pipeline.get_bind_group_layout(0),
            entries: &entries,
        });
        Some(Picture { pipeline: pipeline.clone(), group })
    }
}

/// One mip alone, since a gather from a cube cannot name one.
fn view(world: &World, Texture { entity, settings, .. }: &Texture, mip: u32) -> Option<wgpu::TextureView> {
    let texture = world.get::<Output>(*entity)?.texture()?;
    let (extent, dimension) = (settings.size.extent(), settings.size.view_dimension());
    let is_volume = dimension == TextureViewDimension::D3;
    // Where new settings were refused, the old texture is still there.
    let is_as_set = (texture.format(), texture.width(), texture.height())
        == (settings.format, extent.x, extent.y)
        && (1..=texture.depth_or_array_layers()).contains(&extent.z)
        && (texture.dimension() == TextureDimension::D3) == is_volume
        && mip < texture.mip_level_count();
    let descriptor = wgpu::TextureViewDescriptor {
        dimension: Some(dimension),
        base_mip_level: mip,
        mip_level_count: Some(1),
        array_layer_count: Some(if is_volume { 1 } else { extent.z }),
        ..Default::default()
    };
    is_as_set.then(|| texture.create_view(&descriptor))
}

/// A texture that is ready to be drawn.
pub struct Picture {
    pipeline: wgpu::RenderPipeline,
    group: wgpu::BindGroup,
}

impl Picture {
    /// Covers the pass's viewport.
    pub fn draw(&self, pass: &mut wgpu::RenderPass<'_>) {
        pass.set_pipeline(&self.pipeline);
        pass.set_bind_group(0, &self.group, &[]);
        pass.draw(0..3, 0..1);
    }
}
