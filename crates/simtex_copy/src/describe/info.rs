//! What validation knows about a texture.

use wgpu::{TextureDimension, TextureFormat, TextureUsages};

use crate::Extent;

/// The description of a texture, for validating a copy without a GPU.
///
/// Made with `From`, out of a [`wgpu::Texture`] or a [`wgpu::TextureDescriptor`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct TextureInfo {
    pub(crate) size: Extent,
    pub(crate) mips: u32,
    pub(crate) samples: u32,
    pub(crate) dimension: TextureDimension,
    pub(crate) format: TextureFormat,
    pub(crate) usage: TextureUsages,
}

impl TextureInfo {
    /// The size of a mip with all its layers, or `None` if there is no such mip.
    ///
    /// For a compressed format this is the physical size, rounded up to whole blocks, which is what a
    /// region must name to cover the mip.
    pub fn mip_size(&self, mip: u32) -> Option<Extent> {
        (mip < self.mips).then(|| self.physical_size(mip))
    }

    /// The size of a mip as a shader sees it.
    pub(crate) fn texel_size(&self, mip: u32) -> Extent {
        let shrink = |length: u32| length.checked_shr(mip).unwrap_or(0).max(1);
        let depth =
            if self.dimension == TextureDimension::D3 { shrink(self.size.depth) } else { self.size.depth };
        Extent { width: shrink(self.size.width), height: shrink(self.size.height), depth }
    }

    /// The size of a mip in memory, which is whole blocks.
    pub(crate) fn physical_size(&self, mip: u32) -> Extent {
        let size = self.texel_size(mip);
        let (block_width, block_height) = self.format.block_dimensions();
        let round = |length: u32, block| length.checked_next_multiple_of(block).unwrap_or(length);
        Extent { width: round(size.width, block_width), height: round(size.height, block_height), ..size }
    }
}

impl From<&wgpu::Texture> for TextureInfo {
    fn from(texture: &wgpu::Texture) -> Self {
        Self {
            size: texture.size().into(),
            mips: texture.mip_level_count(),
            samples: texture.sample_count(),
            dimension: texture.dimension(),
            format: texture.format(),
            usage: texture.usage(),
        }
    }
}

impl From<&wgpu::TextureDescriptor<'_>> for TextureInfo {
    fn from(descriptor: &wgpu::TextureDescriptor<'_>) -> Self {
        Self {
            size: descriptor.size.into(),
            mips: descriptor.mip_level_count,
            samples: descriptor.sample_count,
            dimension: descriptor.dimension,
            format: descriptor.format,
            usage: descriptor.usage,
        }
    }
}
