//! Views of the caller's textures, and the bind groups that read them.

use std::collections::HashMap;

use wgpu::{Texture, TextureUsages, TextureView, TextureViewDescriptor, TextureViewDimension};

use crate::describe::Scalar;
use crate::device::catch_errors;
use crate::pool::{Binding, Shape, get_or_try_insert};
use crate::transfer::{GlTarget, Location};
use crate::{Copier, CopyError};

/// Tells the views of one operation apart.
#[derive(Debug, PartialEq, Eq, Hash)]
struct Key {
    texture: Texture,
    mip: u32,
    first_layer: u32,
}

/// The views that one operation has made so far. The copier keeps none, since a view keeps its texture alive.
#[derive(Debug, Default)]
pub(crate) struct Views {
    sources: HashMap<Key, wgpu::BindGroup>,
    targets: HashMap<Key, TextureView>,
}

/// A source as a shader sees it.
pub(crate) struct Source {
    pub binding: Binding,
    pub bind_group: wgpu::BindGroup,
    pub origin: [u32; 3],
    pub face_size: u32,
}

impl Copier {
    /// Binds the location's mip, for a shader to read.
    pub(crate) fn source_view(
        &mut self,
        views: &mut Views,
        from: Location<'_>,
        scalar: Scalar,
    ) -> Result<Source, CopyError> {
        // GL has no views of single layers: the shader sees them all and picks one.
        let shape = match self.gl_target(from.texture) {
            Some(GlTarget::Array) => Shape::Array,
            Some(GlTarget::Cube) => Shape::Cube,
            _ if from.is_volume() => Shape::Volume,
            _ => Shape::D2,
        };
        let (binding, one_layer) = (Binding { shape, scalar }, shape == Shape::D2);
        let base_array_layer = if one_layer { from.origin.z } else { 0 };
        let key = Key { texture: from.texture.clone(), mip: from.mip, first_layer: base_array_layer };
        let bind_group = get_or_try_insert(&mut views.sources, key, || {
            let label = self.label(format_args!("source mip {}", from.mip));
            let descriptor = TextureViewDescriptor {
                label: Some(&label),
                dimension: Some(shape.view_dimension()),
                usage: Some(TextureUsages::TEXTURE_BINDING),
                base_mip_level: from.mip,
                mip_level_count: Some(1),
                base_array_layer,
                array_layer_count: one_layer.then_some(1),
                ..Default::default()
            };
            let view = catch_errors(&self.device, || from.texture.create_view(&descriptor))?;
            self.pipelines.bind(binding, &view, &label)
        })?;
        Ok(Source {
            binding,
            bind_group: bind_group.clone(),
            origin: [from.origin.x, from.origin.y, from.origin.z - base_array_layer],
            face_size: if shape == Shape::Cube { from.mip_size().width } else { 0 },
        })
    }

    /// A view for drawing to the location's layer. For a volume it spans the mip, and the pass picks the slice.
    pub(crate) fn target_view(&self, views: &mut Views, to: Location<'_>) -> Result<TextureView, CopyError> {
        let (dimension, layer) = if to.is_volume() {
            (TextureViewDimension::D3, 0)
        } else {
            (TextureViewDimension::D2, to.origin.z)
        };
        let key = Key { texture: to.texture.clone(), mip: to.mip, first_layer: layer };
        let view = get_or_try_insert(&mut views.targets, key, || {
            let label = self.label(format_args!("mip {}, layer {layer}", to.mip));
            let descriptor = TextureViewDescriptor {
                label: Some(&label),
                dimension: Some(dimension),
                usage: Some(TextureUsages::RENDER_ATTACHMENT),
                base_mip_level: to.mip,
                mip_level_count: Some(1),
                base_array_layer: layer,
                array_layer_count: Some(1),
                ..Default::default()
            };
            catch_errors(&self.device, || to.texture.create_view(&descriptor))
        })?;
        Ok(view.clone())
    }
}
