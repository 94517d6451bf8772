//! One GPU texture, with the views that passes need of it.

use std::sync::{Arc, OnceLock};

use bevy_ecs::prelude::*;
use simtex_copy::{Copier, MipChain};
use simtex_image::TextureAlpha;
use wgpu::{TextureAspect, TextureView, TextureViewDescriptor, TextureViewDimension};

use super::bind_groups::{Bindable, Handle};
use super::factory::{Factory, Owner};
use crate::device::{FormatUse, Layout};
use crate::report::Error;
use crate::settings::TextureSize;

/// Each view is made when it is first needed.
pub(super) struct GpuTexture {
    pub texture: wgpu::Texture,
    pub layout: Layout,
    entity: Option<Entity>,
    label: String,
    whole: OnceLock<Handle>,
    base: OnceLock<Handle>,
    /// By mip, and then by layer.
    attachments: Box<[OnceLock<TextureView>]>,
    /// By mip.
    storage: Box<[OnceLock<Handle>]>,
    mip_chain: OnceLock<MipChain>,
}

impl GpuTexture {
    pub fn new(factory: &Factory, owner: Owner<'_>, purpose: &str, layout: Layout) -> Result<Self, Error> {
        Self::with_usage(factory, owner, purpose, layout, wgpu::TextureUsages::empty())
    }

    /// With a usage on top of those that every texture has.
    pub fn with_usage(
        factory: &Factory,
        owner: Owner<'_>,
        purpose: &str,
        layout: Layout,
        usage: wgpu::TextureUsages,
    ) -> Result<Self, Error> {
        let label = owner.label(purpose);
        let mut descriptor = wgpu::TextureDescriptor { label: Some(&label), ..layout.descriptor() };
        descriptor.usage |= usage;
        // An image need only be read.
        if !factory.gpu.supports(layout.format, FormatUse::Render) {
            descriptor.usage -= wgpu::TextureUsages::RENDER_ATTACHMENT;
        }
        // GL guesses a texture's kind from its size. A spare layer keeps an array from passing for another kind.
        if let TextureSize::Array(width, height, layers) = layout.size
            && factory.gpu.is_gl()
            && (layers == 1 || (width == height && layers.is_multiple_of(6)))
        {
            descriptor.size.depth_or_array_layers += 1;
        }
        let texture = factory.create(owner, |device| device.create_texture(&descriptor))?;
        Ok(Self::around(texture, Owner { name: &label, ..owner }, layout))
    }

    pub fn around(texture: wgpu::Texture, owner: Owner<'_>, layout: Layout) -> Self {
        Self {
            texture,
            layout,
            entity: owner.entity,
            label: owner.name.to_owned(),
            whole: OnceLock::new(),
            base: OnceLock::new(),
            attachments: (0..layout.mip_count * array_layers(&layout)).map(|_| OnceLock::new()).collect(),
            storage: (0..layout.mip_count).map(|_| OnceLock::new()).collect(),
            mip_chain: OnceLock::new(),
        }
    }

    /// For sampling, with all its mips.
    pub fn whole(&self, factory: &Factory) -> Result<&Handle, Error> {
        get_or_try_init(&self.whole, || self.sampled(factory, self.layout.mip_count))
    }

    /// For sampling mip 0 alone.
    pub fn base(&self, factory: &Factory) -> Result<&Handle, Error> {
        match self.layout.mip_count {
            1 => self.whole(factory),
            _ => get_or_try_init(&self.base, || self.sampled(factory, 1)),
        }
    }

    /// For a kernel to write one mip.
    pub fn storage(&self, factory: &Factory, mip: u32) -> Result<&Handle, Error> {
        let descriptor = TextureViewDescriptor {
            dimension: Some(self.layout.storage_dimension()),
            base_mip_level: mip,
            mip_level_count: Some(1),
            array_layer_count: Some(array_layers(&self.layout)),
            ..Default::default()
        };
        get_or_try_init(&self.storage[mip as usize], || {
            Ok(Arc::new(Bindable::View(self.view(factory, descriptor)?)))
        })
    }

    pub fn mip_chain(&self, copier: &Copier) -> Result<&MipChain, Error> {
        get_or_try_init(&self.mip_chain, || {
            let chain = copier.mip_chain(&self.texture).map_err(Error::from_copy)?;
            Ok(chain.weighted_by_alpha(self.layout.alpha == TextureAlpha::Straight))
        })
    }

    /// For a change of settings that keeps the size, the format and the mips.
    pub fn with_layout(self, layout: Layout) -> Self {
        Self { layout, mip_chain: OnceLock::new(), ..self }
    }

    /// For drawing to one layer of one mip.
    pub fn attachment(
        &self,
        factory: &Factory,
        mip: u32,
        layer: u32,
        load: wgpu::LoadOp<wgpu::Color>,
    ) -> Result<wgpu::RenderPassColorAttachment<'_>, Error> {
        let (dimension, base_array_layer, depth_slice) = match self.layout.size {
            TextureSize::D3(..) => (TextureViewDimension::D3, 0, Some(layer)),
            _ => (TextureViewDimension::D2, layer, None),
        };
        let descriptor = TextureViewDescriptor {
            dimension: Some(dimension),
            base_mip_level: mip,
            mip_level_count: Some(1),
            base_array_layer,
            array_layer_count: Some(1),
            ..Default::default()
        };
        let cell = &self.attachments[(mip * array_layers(&self.layout) + base_array_layer) as usize];
        let view = get_or_try_init(cell, || self.view(factory, descriptor))?;
        let ops = wgpu::Operations { load, store: wgpu::StoreOp::Store };
        Ok(wgpu::RenderPassColorAttachment { view, depth_slice, resolve_target: None, ops })
    }

    fn sampled(&self, factory: &Factory, mips: u32) -> Result<Handle, Error> {
        let Layout { size, format, .. } = self.layout;
        let descriptor = TextureViewDescriptor {
            dimension: Some(size.view_dimension()),
            mip_level_count: Some(mips),
            array_layer_count: Some(array_layers(&self.layout)),
            aspect: if format.has_depth_aspect() { TextureAspect::DepthOnly } else { TextureAspect::All },
            ..Default::default()
        };
        Ok(Arc::new(Bindable::View(self.view(factory, descriptor)?)))
    }

    fn view(&self, factory: &Factory, descriptor: TextureViewDescriptor<'_>) -> Result<TextureView, Error> {
        let descriptor = TextureViewDescriptor { label: Some(&self.label), ..descriptor };
        factory.create(Owner { entity: self.entity, name: &self.label }, |_| {
            self.texture.create_view(&descriptor)
        })
    }
}

fn array_layers(layout: &Layout) -> u32 {
    if matches!(layout.size, TextureSize::D3(..)) { 1 } else { layout.size.extent().z }
}

fn get_or_try_init<T>(cell: &OnceLock<T>, make: impl FnOnce() -> Result<T, Error>) -> Result<&T, Error> {
    match cell.get() {
        Some(made) => Ok(made),
        None => make().map(|made| cell.get_or_init(|| made)),
    }
}
