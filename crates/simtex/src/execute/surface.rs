//! One GPU texture, with the views that passes need of it.

use std::sync::{Arc, OnceLock};

use wgpu::{TextureAspect, TextureView, TextureViewDescriptor, TextureViewDimension};

use super::bind_groups::{Bindable, Handle};
use super::factory::Factory;
use crate::TextureSize;
use crate::layout::Layout;

/// Each view is made when it is first needed.
pub(super) struct Surface {
    pub texture: wgpu::Texture,
    pub layout: Layout,
    whole: OnceLock<Handle>,
    base: OnceLock<Handle>,
    targets: Box<[OnceLock<TextureView>]>,
}

impl Surface {
    pub fn new(factory: &Factory, layout: Layout, label: &str) -> Self {
        let mut descriptor = wgpu::TextureDescriptor { label: Some(label), ..layout.descriptor() };
        // GL guesses a texture's kind from its size. A spare layer keeps an array from passing for another kind.
        if let TextureSize::Array(width, height, layers) = layout.size
            && factory.gpu.is_gl()
            && (layers == 1 || (width == height && layers.is_multiple_of(6)))
        {
            descriptor.size.depth_or_array_layers += 1;
        }
        Self::around(factory.create().create_texture(&descriptor), layout)
    }

    pub fn around(texture: wgpu::Texture, layout: Layout) -> Self {
        let views = if matches!(layout.size, TextureSize::D3(..)) { 1 } else { layout.size.extent().z };
        let targets = (0..views).map(|_| OnceLock::new()).collect();
        Self { texture, layout, whole: OnceLock::new(), base: OnceLock::new(), targets }
    }

    /// For sampling, with all its mips.
    pub fn whole(&self, factory: &Factory) -> &Handle {
        self.whole.get_or_init(|| self.sampled(factory, self.layout.mip_count))
    }

    /// For sampling mip 0 alone, as `previous` does.
    pub fn base(&self, factory: &Factory) -> &Handle {
        match self.layout.mip_count {
            1 => self.whole(factory),
            _ => self.base.get_or_init(|| self.sampled(factory, 1)),
        }
    }

    /// For drawing to one layer of mip 0.
    pub fn attachment(
        &self,
        factory: &Factory,
        layer: u32,
        load: wgpu::LoadOp<wgpu::Color>,
    ) -> wgpu::RenderPassColorAttachment<'_> {
        let (dimension, base_array_layer, depth_slice) = match self.layout.size {
            TextureSize::D3(..) => (TextureViewDimension::D3, 0, Some(layer)),
            _ => (TextureViewDimension::D2, layer, None),
        };
        let view = self.targets[base_array_layer as usize].get_or_init(|| {
            let descriptor = TextureViewDescriptor {
                dimension: Some(dimension),
                mip_level_count: Some(1),
                base_array_layer,
                array_layer_count: Some(1),
                ..Default::default()
            };
            factory.view(&self.texture, &descriptor)
        });
        let ops = wgpu::Operations { load, store: wgpu::StoreOp::Store };
        wgpu::RenderPassColorAttachment { view, depth_slice, resolve_target: None, ops }
    }

    fn sampled(&self, factory: &Factory, mips: u32) -> Handle {
        let Layout { size, format, .. } = self.layout;
        let descriptor = TextureViewDescriptor {
            dimension: Some(size.view_dimension()),
            mip_level_count: Some(mips),
            array_layer_count: Some(if matches!(size, TextureSize::D3(..)) { 1 } else { size.extent().z }),
            aspect: if format.has_depth_aspect() { TextureAspect::DepthOnly } else { TextureAspect::All },
            ..Default::default()
        };
        Arc::new(Bindable::View(factory.view(&self.texture, &descriptor)))
    }
}
