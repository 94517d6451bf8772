//! Keeps each bind group for as long as everything in it lives.

use std::borrow::Borrow;
use std::ops::Range;
use std::sync::{Arc, Weak};

use bevy_platform::collections::HashMap;
use wgpu::{BindGroup, BindGroupEntry, BindGroupLayoutEntry, BindingResource};

use super::factory::{Factory, Owner};
use crate::report::Error;
use crate::settings::{Filter, Sampler, Wrap};

/// Something that fills a binding.
pub(super) enum Bindable {
    View(wgpu::TextureView),
    Sampler(wgpu::Sampler),
    Buffer(wgpu::Buffer),
    /// Some bytes of a buffer. A dynamic offset moves them on.
    Window(wgpu::Buffer, Range<u64>),
}

/// Dropping the last one lets go of the bind groups that hold the object, and so of its memory.
pub(super) type Handle = Arc<Bindable>;

impl Bindable {
    fn resource(&self) -> BindingResource<'_> {
        match self {
            Self::View(view) => BindingResource::TextureView(view),
            Self::Sampler(sampler) => BindingResource::Sampler(sampler),
            Self::Buffer(buffer) => buffer.as_entire_binding(),
            Self::Window(buffer, bytes) => BindingResource::Buffer(wgpu::BufferBinding {
                buffer,
                offset: bytes.start,
                size: wgpu::BufferSize::new(bytes.end - bytes.start),
            }),
        }
    }
}

pub(super) struct GroupLayout {
    pub layout: wgpu::BindGroupLayout,
    bindings: Vec<u32>,
}

#[derive(Default)]
pub(super) struct BindGroups {
    layouts: HashMap<Vec<BindGroupLayoutEntry>, Arc<GroupLayout>>,
    samplers: HashMap<Sampler, Handle>,
    /// By the addresses of the layout and the handles. The weak references keep those from being reused.
    groups: HashMap<Vec<usize>, (BindGroup, Vec<Weak<Bindable>>)>,
    key: Vec<usize>,
}

impl BindGroups {
    pub fn layout(
        &mut self,
        factory: &Factory,
        entries: Vec<BindGroupLayoutEntry>,
    ) -> Result<Arc<GroupLayout>, Error> {
        if let Some(known) = self.layouts.get(&entries) {
            return Ok(known.clone());
        }
        let descriptor =
            wgpu::BindGroupLayoutDescriptor { label: Some(Owner::SHARED.name), entries: &entries };
        let layout = factory.create(Owner::SHARED, |device| device.create_bind_group_layout(&descriptor))?;
        let made =
            Arc::new(GroupLayout { layout, bindings: entries.iter().map(|entry| entry.binding).collect() });
        Ok(self.layouts.entry(entries).or_insert(made).clone())
    }

    pub fn sampler(&mut self, factory: &Factory, sampler: Sampler) -> Result<Handle, Error> {
        if let Some(known) = self.samplers.get(&sampler) {
            return Ok(known.clone());
        }
        let made = factory.create(Owner::SHARED, |device| device.create_sampler(&describe(sampler)))?;
        Ok(self.samplers.entry(sampler).or_insert(Arc::new(Bindable::Sampler(made))).clone())
    }

    /// The group with these handles in the layout's bindings, in order.
    pub fn get(
        &mut self,
        factory: &Factory,
        owner: Owner<'_>,
        layout: &Arc<GroupLayout>,
        handles: &[impl Borrow<Handle>],
    ) -> Result<BindGroup, Error> {
        let handles = handles.iter().map(Borrow::borrow);
        self.key.clear();
        self.key.push(Arc::as_ptr(layout).addr());
        self.key.extend(handles.clone().map(|handle: &Handle| Arc::as_ptr(handle).addr()));
        if let Some((known, _)) = self.groups.get(&self.key) {
            return Ok(known.clone());
        }
        let entries: Vec<_> = (layout.bindings.iter().zip(handles.clone()))
            .map(|(&binding, handle)| BindGroupEntry { binding, resource: handle.resource() })
            .collect();
        let descriptor =
            wgpu::BindGroupDescriptor { label: Some(owner.name), layout: &layout.layout, entries: &entries };
        let group = factory.create(owner, |device| device.create_bind_group(&descriptor))?;
        let parts = handles.map(Arc::downgrade).collect();
        self.groups.insert(self.key.clone(), (group.clone(), parts));
        Ok(group)
    }

    pub fn clear(&mut self) {
        self.groups.clear();
    }

    /// Drops the groups that hold something which nobody else does.
    pub fn sweep(&mut self) {
        self.groups.retain(|_, (_, parts)| parts.iter().all(|part| part.strong_count() > 0));
    }
}

fn describe(sampler @ Sampler { filter, anisotropy, .. }: Sampler) -> wgpu::SamplerDescriptor<'static> {
    let [address_mode_u, address_mode_v, address_mode_w] = sampler.wraps().map(|wrap| match wrap {
        Wrap::Clamp => wgpu::AddressMode::ClampToEdge,
        Wrap::Repeat => wgpu::AddressMode::Repeat,
        Wrap::Mirror => wgpu::AddressMode::MirrorRepeat,
    });
    let within_mip =
        if filter == Filter::Point { wgpu::FilterMode::Nearest } else { wgpu::FilterMode::Linear };
    wgpu::SamplerDescriptor {
        label: Some("simtex"),
        address_mode_u,
        address_mode_v,
        address_mode_w,
        mag_filter: within_mip,
        min_filter: within_mip,
        mipmap_filter: match filter {
            Filter::Trilinear => wgpu::MipmapFilterMode::Linear,
            Filter::Point | Filter::Bilinear => wgpu::MipmapFilterMode::Nearest,
        },
        anisotropy_clamp: anisotropy,
        ..Default::default()
    }
}
