//! Workarounds for the sources that wgpu's GL backend cannot read.
//!
//! Without raising an error, it copies nothing out of a cube, reads nothing back from a cube array, and
//! takes the wrong slice of a volume unless the region starts at slice 0. Such a layer is first brought
//! into a plain 2D scratch texture, which every operation reads correctly. Where that takes a shader, a
//! NaN may come out with another payload.

use wgpu::{CommandEncoder, Origin3d, Texture, TextureDimension, TextureUsages};

use super::Location;
use crate::describe::Rows;
use crate::pool::Role;
use crate::{Copier, CopyError, Extent, Side, TextureInfo};

/// The GL texture target that wgpu guesses from a descriptor. Views of any other dimension read as black.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum GlTarget {
    D2,
    Array,
    Cube,
    CubeArray,
    Volume,
}

impl GlTarget {
    pub fn of(texture: &Texture) -> Self {
        let square = texture.width() == texture.height() && texture.sample_count() == 1;
        match texture.depth_or_array_layers() {
            _ if texture.dimension() == TextureDimension::D3 => Self::Volume,
            1 => Self::D2,
            6 if square => Self::Cube,
            layers if square && layers.is_multiple_of(6) => Self::CubeArray,
            _ => Self::Array,
        }
    }
}

/// A region that has been brought into a scratch texture.
pub(super) struct Staged {
    texture: Texture,
    origin: Origin3d,
}

impl Staged {
    pub fn location(&self) -> Location<'_> {
        Location { origin: self.origin, ..Location::corner(&self.texture, 0) }
    }
}

impl Copier {
    /// Checks that the device can copy out of `texture`, through a scratch texture if need be.
    pub(crate) fn check_source(&self, texture: &Texture) -> Result<(), CopyError> {
        self.capabilities.check_copy(texture.format(), texture.sample_count())?;
        if self.gl_target(texture) == Some(GlTarget::Cube) {
            self.capabilities.check_cube_staging(texture.format())?;
            TextureInfo::from(texture).check_usage(Side::Source, TextureUsages::TEXTURE_BINDING)?;
        }
        Ok(())
    }

    /// `None` on other backends.
    pub(crate) fn gl_target(&self, texture: &Texture) -> Option<GlTarget> {
        self.capabilities.is_gl.then(|| GlTarget::of(texture))
    }

    pub(super) fn needs_staging(&self, from: Location<'_>) -> bool {
        match self.gl_target(from.texture) {
            Some(GlTarget::Cube | GlTarget::CubeArray) => true,
            Some(GlTarget::Volume) => from.origin.z > 0,
            _ => false,
        }
    }

    /// Brings one layer of a region into a scratch texture.
    pub(super) fn stage(
        &mut self,
        encoder: &mut CommandEncoder,
        from: Location<'_>,
        size: Extent,
    ) -> Result<Staged, CopyError> {
        let format = from.texture.format();
        // The region keeps its coordinates, so that one set of shader parameters serves all of a layer.
        let origin = Origin3d { z: 0, ..from.origin };
        let bounds = Extent::new(origin.x + size.width, origin.y + size.height);
        let renderable = self.capabilities.check_render(format).is_ok();
        let role = if renderable { Role::Target } else { Role::Staging };
        let scratch = self.scratch.texture(role, format, bounds)?;
        let staged = Staged { texture: scratch.texture().clone(), origin };

        if GlTarget::of(from.texture) == GlTarget::CubeArray {
            encoder.copy_texture_to_texture(from.into(), staged.location().into(), size.into());
        } else if renderable && from.texture.usage().contains(TextureUsages::TEXTURE_BINDING) {
            self.fetch(encoder, from, size, &scratch)?;
        } else {
            self.copy_slice_through_buffer(encoder, from, staged.location(), size)?;
        }
        Ok(staged)
    }

    /// Reads all slices up to the wanted one, which GL does get right, and keeps the last.
    fn copy_slice_through_buffer(
        &mut self,
        encoder: &mut CommandEncoder,
        from: Location<'_>,
        to: Location<'_>,
        size: Extent,
    ) -> Result<(), CopyError> {
        let (format, slices) = (from.texture.format(), from.origin.z + 1);
        let first = Location { origin: Origin3d { z: 0, ..from.origin }, ..from };
        for chunk in Rows::new(format, from.aspect, size).chunks(self.chunk_bytes() / u64::from(slices)) {
            let stack = chunk.size.depth(slices);
            let rows = Rows::new(format, from.aspect, stack);
            let buffer = self.scratch.buffer(rows.padded_len())?;
            let last = rows.in_buffer(buffer, rows.padded_len() - rows.padded_layer_len());
            encoder.copy_texture_to_buffer(
                first.advance(chunk.row, 0).into(),
                rows.in_buffer(buffer, 0),
                stack.into(),
            );
            encoder.copy_buffer_to_texture(last, to.advance(chunk.row, 0).into(), chunk.size.into());
        }
        Ok(())
    }
}
