//! Textures and a buffer that hold texels between two steps of one operation.
//!
//! Each operation reads what it wrote before the next one starts, so all share the same few objects, even
//! across encoders.

use wgpu::{TextureFormat, TextureUsages};

use super::{Binding, Pipelines, Shape};
use crate::device::catch_errors;
use crate::{CopyError, Extent};

/// Textures grow in steps, so that a slowly growing region does not replace one in every frame.
const SIZE_STEP: u32 = 64;
/// Resizing a window makes a new resolve size in each frame. Beyond this many, the old ones are dropped.
const MAX_RESOLVE_TARGETS: usize = 8;

/// What a scratch texture is for. Those that are in use at the same time have different roles.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    /// Copied into, then read by a shader.
    Source,
    /// As `Source`, with a layer for each volume slice under one texel of the next mip.
    Slices,
    /// Drawn or copied into, then copied out of.
    Target,
    /// Copied into, then copied out of: `Target` for a format that cannot be drawn to.
    Staging,
    /// Drawn into and never read.
    Dummy,
    /// Resolved into, which needs this exact size, then read by a shader.
    Resolve(Extent),
}

struct Entry {
    role: Role,
    view: wgpu::TextureView,
    bind_group: Option<wgpu::BindGroup>,
    /// Since the last [`Scratch::trim_unused`].
    is_used: bool,
}

pub(crate) struct Scratch {
    device: wgpu::Device,
    textures: Vec<Entry>,
    buffer: Option<wgpu::Buffer>,
    /// The most that was asked of `buffer` since the last [`Scratch::trim_unused`].
    buffer_bytes_used: u64,
    created: u64,
}

impl Scratch {
    pub fn new(device: &wgpu::Device) -> Self {
        Self { device: device.clone(), textures: Vec::new(), buffer: None, buffer_bytes_used: 0, created: 0 }
    }

    /// A view of a whole texture that is at least as wide and high as `size`.
    pub fn texture(
        &mut self,
        role: Role,
        format: TextureFormat,
        size: Extent,
    ) -> Result<wgpu::TextureView, CopyError> {
        Ok(self.entry(role, format, size)?.view.clone())
    }

    /// As `texture`, together with the bind group that reads it as `binding`.
    pub fn bound_texture(
        &mut self,
        pipelines: &mut Pipelines,
        binding: Binding,
        role: Role,
        format: TextureFormat,
        size: Extent,
    ) -> Result<(wgpu::TextureView, wgpu::BindGroup), CopyError> {
        let Entry { view, bind_group, .. } = self.entry(role, format, size)?;
        let bind_group = match bind_group {
            Some(bind_group) => bind_group,
            None => bind_group.insert(pipelines.bind(binding, view, "simtex_copy scratch")?),
        };
        Ok((view.clone(), bind_group.clone()))
    }

    /// A buffer of at least `bytes`.
    pub fn buffer(&mut self, bytes: u64) -> Result<&wgpu::Buffer, CopyError> {
        self.buffer_bytes_used = self.buffer_bytes_used.max(bytes);
        let buffer = match self.buffer.take().filter(|buffer| buffer.size() >= bytes) {
            Some(buffer) => buffer,
            None => {
                self.created += 1;
                let usage = wgpu::BufferUsages::COPY_SRC | wgpu::BufferUsages::COPY_DST;
                let size = super::buffer_size(bytes, &self.device);
                super::create_buffer(&self.device, "simtex_copy scratch", size, usage)?
            }
        };
        Ok(self.buffer.insert(buffer))
    }

    pub fn created(&self) -> u64 {
        self.created
    }

    pub fn clear(&mut self) {
        self.textures.clear();
        self.buffer = None;
    }

    pub fn trim_unused(&mut self) {
        self.textures.retain_mut(|entry| std::mem::take(&mut entry.is_used));
        let needed = super::buffer_size(std::mem::take(&mut self.buffer_bytes_used), &self.device);
        self.buffer.take_if(|buffer| buffer.size() > needed);
    }

    fn entry(&mut self, role: Role, format: TextureFormat, size: Extent) -> Result<&mut Entry, CopyError> {
        let size = role.rounded_size(size, self.device.limits().max_texture_dimension_2d);
        let fits = |entry: &Entry| entry.serves(role, format) && union(entry.size(), size) == entry.size();
        let smallest = (self.textures.iter().enumerate().filter(|(_, entry)| fits(entry)))
            .min_by_key(|(_, entry)| area(entry.size()));
        let index = match smallest {
            Some((index, _)) => index,
            None => self.add(role, format, size)?,
        };
        let entry = &mut self.textures[index];
        // A small region does not keep a much larger texture alive.
        entry.is_used |= area(entry.size()) <= 4 * area(size);
        Ok(entry)
    }

    /// Adds a texture, which replaces those of a similar shape. A long row and a long column stay apart,
    /// since one texture for both would be a huge square.
    fn add(&mut self, role: Role, format: TextureFormat, mut size: Extent) -> Result<usize, CopyError> {
        let is_resolve = |role| matches!(role, Role::Resolve(_));
        let resolve_targets = self.textures.iter().filter(|entry| is_resolve(entry.role)).count();
        if is_resolve(role) && resolve_targets >= MAX_RESOLVE_TARGETS {
            self.textures.retain(|entry| !is_resolve(entry.role));
        }
        self.textures.retain(|entry| {
            let merged = union(entry.size(), size);
            let merges = entry.serves(role, format) && area(merged) <= area(entry.size()) + area(size);
            if merges {
                size = merged;
            }
            !merges
        });
        let view = create(&self.device, role, format, size)?;
        self.created += 1;
        self.textures.push(Entry { role, view, bind_group: None, is_used: true });
        Ok(self.textures.len() - 1)
    }
}

impl Entry {
    fn serves(&self, role: Role, format: TextureFormat) -> bool {
        self.role == role && self.view.texture().format() == format
    }

    fn size(&self) -> Extent {
        self.view.texture().size().into()
    }
}

impl Role {
    pub fn shape(self) -> Shape {
        if self == Self::Slices { Shape::Array } else { Shape::D2 }
    }

    fn rounded_size(self, size: Extent, max_side: u32) -> Extent {
        let round = |length: u32| length.max(1).next_multiple_of(SIZE_STEP).min(max_side);
        let rounded = Extent::new(round(size.width), round(size.height));
        match self {
            Self::Source | Self::Target | Self::Staging => rounded,
            Self::Slices => rounded.depth(3),
            Self::Dummy => size,
            Self::Resolve(exact) => exact,
        }
    }

    fn usage(self) -> TextureUsages {
        let (sample, render) = (TextureUsages::TEXTURE_BINDING, TextureUsages::RENDER_ATTACHMENT);
        match self {
            Self::Source | Self::Slices => sample | TextureUsages::COPY_DST,
            Self::Target => render | TextureUsages::COPY_SRC | TextureUsages::COPY_DST,
            Self::Staging => TextureUsages::COPY_SRC | TextureUsages::COPY_DST,
            Self::Dummy => render,
            Self::Resolve(_) => render | sample,
        }
    }
}

fn union(a: Extent, b: Extent) -> Extent {
    Extent { width: a.width.max(b.width), height: a.height.max(b.height), depth: a.depth.max(b.depth) }
}

fn area(size: Extent) -> u64 {
    u64::from(size.width) * u64::from(size.height)
}

fn create(
    device: &wgpu::Device,
    role: Role,
    format: TextureFormat,
    size: Extent,
) -> Result<wgpu::TextureView, CopyError> {
    let label = format!("simtex_copy scratch ({role:?}, {format:?})");
    let descriptor = wgpu::TextureDescriptor {
        label: Some(&label),
        size: size.into(),
        mip_level_count: 1,
        sample_count: 1,
        dimension: wgpu::TextureDimension::D2,
        format,
        usage: role.usage(),
        view_formats: &[],
    };
    let view = wgpu::TextureViewDescriptor { label: Some(&label), ..Default::default() };
    catch_errors(device, || device.create_texture(&descriptor).create_view(&view))
}
