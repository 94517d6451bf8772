//! Textures and a buffer that hold texels between two steps of one operation.
//!
//! Each operation reads what it wrote before the next one starts, so all share the same few objects, even
//! across encoders.

use std::collections::HashMap;

use wgpu::{TextureFormat, TextureUsages};

use super::{Binding, Pipelines, Shape};
use crate::Extent;

/// Textures grow in steps, so that a slowly growing region does not replace one in every frame.
const SIZE_STEP: u32 = 64;
/// Resizing a window makes a new resolve size in each frame. Beyond this many, the old ones are dropped.
const MAX_RESOLVE_TARGETS: usize = 8;

/// What a scratch texture is for. Those that are in use at the same time have different roles.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Role {
    /// Copied into, then read by a shader.
    Source,
    /// As `Source`, with a layer for each volume slice under one texel of the next mip.
    Slices,
    /// Drawn or copied into, then copied out of.
    Target,
    /// Copied into, then copied out of: `Target` for a format that cannot be drawn to.
    Relay,
    /// Drawn into and never read.
    Sink,
    /// Resolved into, which needs this exact size, then read by a shader.
    Resolve(Extent),
}

struct Entry {
    view: wgpu::TextureView,
    bind_group: Option<wgpu::BindGroup>,
}

pub(crate) struct Scratch {
    device: wgpu::Device,
    textures: HashMap<(Role, TextureFormat), Entry>,
    buffer: Option<wgpu::Buffer>,
    created: u64,
}

impl Scratch {
    pub fn new(device: &wgpu::Device) -> Self {
        Self { device: device.clone(), textures: HashMap::new(), buffer: None, created: 0 }
    }

    /// A view of a whole texture that is at least as wide and high as `size`.
    pub fn texture(&mut self, role: Role, format: TextureFormat, size: Extent) -> &wgpu::TextureView {
        &self.entry(role, format, size).view
    }

    /// As `texture`, together with the bind group that reads it as `binding`.
    pub fn bound_texture(
        &mut self,
        pipelines: &mut Pipelines,
        binding: Binding,
        role: Role,
        format: TextureFormat,
        size: Extent,
    ) -> (wgpu::TextureView, wgpu::BindGroup) {
        let Entry { view, bind_group } = self.entry(role, format, size);
        (view.clone(), bind_group.get_or_insert_with(|| pipelines.bind(binding, view)).clone())
    }

    /// A buffer of at least `bytes`.
    pub fn buffer(&mut self, bytes: u64) -> &wgpu::Buffer {
        self.buffer.take_if(|buffer| buffer.size() < bytes);
        self.buffer.get_or_insert_with(|| {
            self.created += 1;
            self.device.create_buffer(&wgpu::BufferDescriptor {
                label: Some("simtex_copy scratch"),
                size: super::buffer_size(bytes, self.device.limits().max_buffer_size),
                usage: wgpu::BufferUsages::COPY_SRC | wgpu::BufferUsages::COPY_DST,
                mapped_at_creation: false,
            })
        })
    }

    pub fn created(&self) -> u64 {
        self.created
    }

    pub fn clear(&mut self) {
        self.textures.clear();
        self.buffer = None;
    }

    fn entry(&mut self, role: Role, format: TextureFormat, mut size: Extent) -> &mut Entry {
        let key = (role, format);
        match self.textures.get(&key).map(|entry| entry.view.texture().size()) {
            Some(old) if old.width < size.width || old.height < size.height => {
                size = Extent::new(size.width.max(old.width), size.height.max(old.height));
                self.textures.remove(&key);
            }
            None if role.is_resolve() => self.evict_resolve_targets(),
            _ => {}
        }
        self.textures.entry(key).or_insert_with(|| {
            self.created += 1;
            Entry { view: create(&self.device, role, format, size), bind_group: None }
        })
    }

    fn evict_resolve_targets(&mut self) {
        if self.textures.keys().filter(|(role, _)| role.is_resolve()).count() >= MAX_RESOLVE_TARGETS {
            self.textures.retain(|(role, _), _| !role.is_resolve());
        }
    }
}

impl Role {
    pub fn shape(self) -> Shape {
        if self == Self::Slices { Shape::Array } else { Shape::Plain }
    }

    fn is_resolve(self) -> bool {
        matches!(self, Self::Resolve(_))
    }
}

fn create(device: &wgpu::Device, role: Role, format: TextureFormat, size: Extent) -> wgpu::TextureView {
    let limit = device.limits().max_texture_dimension_2d;
    let round = |length: u32| length.max(1).next_multiple_of(SIZE_STEP).min(limit);
    let rounded = Extent::new(round(size.width), round(size.height));
    let (sample, render) = (TextureUsages::TEXTURE_BINDING, TextureUsages::RENDER_ATTACHMENT);
    let (size, usage) = match role {
        Role::Source => (rounded, sample | TextureUsages::COPY_DST),
        Role::Slices => (rounded.depth(3), sample | TextureUsages::COPY_DST),
        Role::Target => (rounded, render | TextureUsages::COPY_SRC | TextureUsages::COPY_DST),
        Role::Relay => (rounded, TextureUsages::COPY_SRC | TextureUsages::COPY_DST),
        Role::Sink => (size, render),
        Role::Resolve(exact) => (exact, render | sample),
    };
    let descriptor = wgpu::TextureDescriptor {
        label: Some("simtex_copy scratch"),
        size: size.into(),
        mip_level_count: 1,
        sample_count: 1,
        dimension: wgpu::TextureDimension::D2,
        format,
        usage,
        view_formats: &[],
    };
    device.create_texture(&descriptor).create_view(&Default::default())
}
