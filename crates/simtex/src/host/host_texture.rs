//! A texture of the host's, as an input.

use bevy_ecs::prelude::*;
use wgpu::{TextureAspect, TextureDimension, TextureUsages, TextureViewDimension};

use crate::device::Layout;
use crate::execute::HostViews;
use crate::prepare::{Destroyed, check_sampler};
use crate::settings::{Sampler, TextureSize};

/// A texture of the host's, such as a camera's target or a video frame, that simulated textures can read.
///
/// Spawn it, and name its entity in an [`Input::Texture`](crate::Input::Texture), which needs
/// `TEXTURE_BINDING`, or in a [`TextureCopy`](crate::TextureCopy), which needs `COPY_SRC`. The default has no
/// texture yet: whatever reads it waits.
#[derive(Component, Clone, Debug, Default, PartialEq)]
#[require(HostViews, Destroyed)]
pub struct HostTexture {
    texture: Option<wgpu::Texture>,
    dimension: Option<TextureViewDimension>,
    sampler: Sampler,
    still: bool,
}

impl HostTexture {
    /// Wraps a texture of simtex's device. One with several layers is read as an array.
    pub fn new(texture: wgpu::Texture) -> Self {
        Self { texture: Some(texture), ..Self::default() }
    }

    /// Reads it as a `Cube`, or as a `D2Array` though it has one layer.
    pub fn with_dimension(self, dimension: TextureViewDimension) -> Self {
        Self { dimension: Some(dimension), ..self }
    }

    /// Sets the default for the samplers of those who read it.
    pub fn with_sampler(self, sampler: Sampler) -> Self {
        Self { sampler, ..self }
    }

    /// Promises that its texels change only in frames in which this component is marked as changed, so that
    /// work which reads it can be skipped.
    pub fn still(self) -> Self {
        Self { still: true, ..self }
    }

    /// The texture, if it has one yet.
    pub fn texture(&self) -> Option<&wgpu::Texture> {
        self.texture.as_ref()
    }

    pub(crate) fn is_still(&self) -> bool {
        self.still
    }

    pub(crate) fn layout(&self) -> Option<Layout> {
        let texture = self.texture()?;
        let wgpu::Extent3d { width, height, depth_or_array_layers: layers } = texture.size();
        let size = match (texture.dimension(), self.dimension) {
            (TextureDimension::D3, _) => TextureSize::D3(width, height, layers),
            (_, Some(TextureViewDimension::Cube)) if width == height && layers == 6 => {
                TextureSize::Cube(width)
            }
            (_, wanted) if layers > 1 || wanted == Some(TextureViewDimension::D2Array) => {
                TextureSize::Array(width, height, layers)
            }
            _ => TextureSize::D2(width, height),
        };
        Some(Layout {
            rounding: Default::default(),
            size,
            format: texture.format(),
            mip_count: texture.mip_level_count(),
            sampler: self.sampler,
            alpha: Default::default(),
            is_buffer: false,
        })
    }

    /// Its layout, or why no shader can read it.
    pub(crate) fn readable_layout(&self) -> Option<Result<Layout, String>> {
        let (texture, layout) = self.texture().zip(self.layout())?;
        let aspect = layout.format.has_depth_aspect().then_some(TextureAspect::DepthOnly);
        Some(if !texture.usage().contains(TextureUsages::TEXTURE_BINDING) {
            Err("it lacks the usage `TEXTURE_BINDING`".to_owned())
        } else if texture.sample_count() > 1 {
            Err("it is multisampled; resolve it first".to_owned())
        } else if texture.dimension() == TextureDimension::D1 {
            Err("it is one-dimensional; make it a 2D texture of one row".to_owned())
        } else if layout.format.sample_type(aspect, None).is_none() {
            Err(format!("a shader cannot read {:?} as one texture", layout.format))
        } else if let Some(wanted) = self.dimension.filter(|&wanted| wanted != layout.size.view_dimension()) {
            Err(format!("it is {:?}, which cannot be read as {wanted:?}", layout.size))
        } else {
            check_sampler(self.sampler).map(|()| layout)
        })
    }
}
