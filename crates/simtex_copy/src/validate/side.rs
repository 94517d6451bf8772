//! The rules that concern one texture.

use wgpu::{Origin3d, TextureAspect, TextureUsages};

use crate::support::require;
use crate::{Axis, CopyError, Extent, Place, Side, TextureInfo};

impl TextureInfo {
    pub(crate) fn check_usage(&self, side: Side, usage: TextureUsages) -> Result<(), CopyError> {
        if self.usage.contains(usage) { Ok(()) } else { Err(CopyError::MissingUsage { side, usage }) }
    }

    pub(crate) fn check_mip(&self, side: Side, mip: u32) -> Result<(), CopyError> {
        if mip < self.mips { Ok(()) } else { Err(CopyError::MipOutOfRange { side, mip, count: self.mips }) }
    }

    pub(crate) fn check_single_sampled(&self, side: Side) -> Result<(), CopyError> {
        if self.samples == 1 { Ok(()) } else { Err(CopyError::Multisampled { side, samples: self.samples }) }
    }
}

impl Place<TextureInfo> {
    /// Checks one side of a copy between textures, and returns the region's top-left corner.
    pub(crate) fn locate_copy(&self, side: Side, size: Extent) -> Result<Origin3d, CopyError> {
        let format = self.texture.format;
        self.check_aspect(
            side,
            self.aspect == TextureAspect::All || !format.is_combined_depth_stencil_format(),
        )?;
        self.locate_blocks(side, size)
    }

    /// Checks an upload or a readback, and returns the region's top-left corner.
    pub(crate) fn locate_bytes(&self, side: Side, size: Extent) -> Result<Origin3d, CopyError> {
        let format = self.texture.format;
        self.texture.check_single_sampled(side)?;
        self.check_aspect(
            side,
            self.aspect != TextureAspect::All || !format.is_combined_depth_stencil_format(),
        )?;
        let origin = self.locate_blocks(side, size)?;
        require(
            format.block_copy_size(Some(self.aspect)).is_some(),
            format,
            "its depth has no defined bytes",
        )?;
        Ok(origin)
    }

    /// Checks one side of a draw, which addresses single texels, and returns the region's top-left corner.
    pub(crate) fn locate_texels(&self, side: Side, size: Extent) -> Result<Origin3d, CopyError> {
        self.check_aspect(side, true)?;
        self.locate_within(side, size, self.texture.texel_size(self.mip))
    }

    /// Checks that the format has the aspect, and that it `suits` the operation.
    fn check_aspect(&self, side: Side, suits: bool) -> Result<(), CopyError> {
        let format = self.texture.format;
        require(!format.is_multi_planar_format(), format, "planar video formats are not handled")?;
        let present = match self.aspect {
            TextureAspect::All => true,
            TextureAspect::DepthOnly => format.has_depth_aspect(),
            TextureAspect::StencilOnly => format.has_stencil_aspect(),
            TextureAspect::Plane0 | TextureAspect::Plane1 | TextureAspect::Plane2 => false,
        };
        if present && suits {
            Ok(())
        } else {
            Err(CopyError::InvalidAspect { side, format, aspect: self.aspect })
        }
    }

    fn locate_blocks(&self, side: Side, size: Extent) -> Result<Origin3d, CopyError> {
        let texture = &self.texture;
        let usage = match side {
            Side::Source => TextureUsages::COPY_SRC,
            Side::Destination => TextureUsages::COPY_DST,
        };
        texture.check_usage(side, usage)?;

        let bounds = texture.physical_size(self.mip);
        let origin = self.locate_within(side, size, bounds)?;
        let whole_only = texture.samples > 1 || texture.format.is_depth_stencil_format();
        let (block_width, block_height) = texture.format.block_dimensions();
        for (axis, start, length, limit, block) in [
            (Axis::X, self.x, size.width, bounds.width, block_width),
            (Axis::Y, self.y, size.height, bounds.height, block_height),
        ] {
            if whole_only && length != limit {
                return Err(CopyError::PartialSubresource { side, axis, length, limit });
            }
            if !start.is_multiple_of(block) || !length.is_multiple_of(block) {
                return Err(CopyError::Unaligned { side, axis, start, length, block });
            }
        }
        Ok(origin)
    }

    fn locate_within(&self, side: Side, size: Extent, bounds: Extent) -> Result<Origin3d, CopyError> {
        self.texture.check_mip(side, self.mip)?;
        for (axis, start, length, limit) in [
            (Axis::X, self.x, size.width, bounds.width),
            (Axis::Y, self.y, size.height, bounds.height),
            (Axis::Layer, self.layer, size.depth, bounds.depth),
        ] {
            if start.checked_add(length).is_none_or(|end| end > limit) {
                return Err(CopyError::OutOfBounds { side, axis, start, length, limit });
            }
        }
        let y = if self.bottom_left { bounds.height - self.y - size.height } else { self.y };
        Ok(Origin3d { x: self.x, y, z: self.layer })
    }
}
