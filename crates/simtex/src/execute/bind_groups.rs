//! Keeps each bind group for as long as everything in it lives.

use std::sync::{Arc, Weak};

use bevy_platform::collections::HashMap;
use wgpu::{BindGroup, BindGroupEntry, BindGroupLayoutEntry, BindingResource};

use super::factory::Factory;
use crate::prepare::SlotType;
use crate::{Filter, Sampler, Wrap};

/// Something that fills a binding.
pub(super) enum Bindable {
    View(wgpu::TextureView),
    Sampler(wgpu::Sampler),
    Buffer(wgpu::Buffer),
    /// So many bytes of a buffer, at a dynamic offset.
    Window(wgpu::Buffer, wgpu::BufferSize),
}

/// Dropping the last one lets go of the bind groups that hold the object, and so of its memory.
pub(super) type Handle = Arc<Bindable>;

impl Bindable {
    pub fn buffer(&self) -> Option<&wgpu::Buffer> {
        if let Self::Buffer(buffer) | Self::Window(buffer, _) = self { Some(buffer) } else { None }
    }

    fn resource(&self) -> BindingResource<'_> {
        match self {
            Self::View(view) => BindingResource::TextureView(view),
            Self::Sampler(sampler) => BindingResource::Sampler(sampler),
            Self::Buffer(buffer) => buffer.as_entire_binding(),
            Self::Window(buffer, size) => {
                BindingResource::Buffer(wgpu::BufferBinding { buffer, offset: 0, size: Some(*size) })
            }
        }
    }
}

pub(super) struct GroupLayout {
    pub layout: wgpu::BindGroupLayout,
    bindings: Vec<u32>,
}

#[derive(Default)]
pub(super) struct BindGroups {
    layouts: HashMap<Vec<(u32, SlotType)>, Arc<GroupLayout>>,
    samplers: HashMap<Sampler, Handle>,
    /// By the addresses of the layout and the handles. The weak references keep those from being reused.
    groups: HashMap<Vec<usize>, (BindGroup, Vec<Weak<Bindable>>)>,
    key: Vec<usize>,
}

impl BindGroups {
    pub fn layout(&mut self, factory: &Factory, slots: Vec<(u32, SlotType)>) -> Arc<GroupLayout> {
        let create = |slots: &Vec<(u32, SlotType)>| {
            let visibility = wgpu::ShaderStages::VERTEX_FRAGMENT;
            let entry = |&(binding, ty): &(u32, SlotType)| BindGroupLayoutEntry {
                binding,
                visibility,
                ty,
                count: None,
            };
            let entries: Vec<_> = slots.iter().map(entry).collect();
            let descriptor = wgpu::BindGroupLayoutDescriptor { label: None, entries: &entries };
            let layout = factory.create().create_bind_group_layout(&descriptor);
            Arc::new(GroupLayout { layout, bindings: slots.iter().map(|slot| slot.0).collect() })
        };
        self.layouts.entry(slots).or_insert_with_key(create).clone()
    }

    pub fn sampler(&mut self, factory: &Factory, sampler: Sampler) -> Handle {
        let create = || Arc::new(Bindable::Sampler(factory.create().create_sampler(&describe(sampler))));
        self.samplers.entry(sampler).or_insert_with(create).clone()
    }

    /// The group with these handles in the layout's bindings, in order.
    pub fn get(&mut self, factory: &Factory, layout: &Arc<GroupLayout>, handles: &[&Handle]) -> &BindGroup {
        self.key.clear();
        self.key.push(Arc::as_ptr(layout).addr());
        self.key.extend(handles.iter().map(|handle| Arc::as_ptr(handle).addr()));
        let create = || {
            let entries: Vec<_> = (layout.bindings.iter().zip(handles))
                .map(|(&binding, handle)| BindGroupEntry { binding, resource: handle.resource() })
                .collect();
            let descriptor =
                wgpu::BindGroupDescriptor { label: None, layout: &layout.layout, entries: &entries };
            let parts = handles.iter().map(|handle| Arc::downgrade(handle));
            (factory.create().create_bind_group(&descriptor), parts.collect())
        };
        &self.groups.entry_ref(self.key.as_slice()).or_insert_with(create).0
    }

    /// Drops the groups that hold something which nobody else does.
    pub fn sweep(&mut self) {
        self.groups.retain(|_, (_, parts)| parts.iter().all(|part| part.strong_count() > 0));
    }
}

fn describe(Sampler { wrap, filter, anisotropy }: Sampler) -> wgpu::SamplerDescriptor<'static> {
    let address_mode = match wrap {
        Wrap::Clamp => wgpu::AddressMode::ClampToEdge,
        Wrap::Repeat => wgpu::AddressMode::Repeat,
        Wrap::Mirror => wgpu::AddressMode::MirrorRepeat,
    };
    let within_mip =
        if filter == Filter::Point { wgpu::FilterMode::Nearest } else { wgpu::FilterMode::Linear };
    wgpu::SamplerDescriptor {
        label: Some("simtex"),
        address_mode_u: address_mode,
        address_mode_v: address_mode,
        address_mode_w: address_mode,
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
