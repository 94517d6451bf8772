//! A place that has passed validation.

use wgpu::{Origin3d, Texture, TextureAspect, TextureDimension};

use crate::{Extent, Place, TextureInfo};

/// The top-left corner of a region that is known to lie inside its texture.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Location<'a> {
    pub texture: &'a Texture,
    pub mip: u32,
    pub origin: Origin3d,
    pub aspect: TextureAspect,
}

impl<'a> Location<'a> {
    /// `origin` is what validation returned for `place`.
    pub fn new(place: Place<&'a Texture>, origin: Origin3d) -> Self {
        Self { texture: place.texture, mip: place.mip, origin, aspect: place.aspect }
    }

    pub fn corner(texture: &'a Texture, mip: u32) -> Self {
        Self { texture, mip, origin: Origin3d::ZERO, aspect: TextureAspect::All }
    }

    /// Moves down by rows of blocks, and on by layers.
    pub fn advance(mut self, rows: u32, layers: u32) -> Self {
        self.origin.y += rows * self.texture.format().block_dimensions().1;
        self.origin.z += layers;
        self
    }

    pub fn is_volume(&self) -> bool {
        self.texture.dimension() == TextureDimension::D3
    }

    pub fn shares_mip_with(&self, other: &Location<'_>) -> bool {
        self.texture == other.texture && self.mip == other.mip
    }

    pub fn mip_size(&self) -> Extent {
        TextureInfo::from(self.texture).texel_size(self.mip)
    }

    /// The width and height of the region without the padding that fills a mip's last blocks.
    pub fn visible(&self, size: Extent) -> [u32; 2] {
        let mip = self.mip_size();
        [size.width.min(mip.width - self.origin.x), size.height.min(mip.height - self.origin.y)]
    }
}

impl<'a> From<Location<'a>> for wgpu::TexelCopyTextureInfo<'a> {
    fn from(location: Location<'a>) -> Self {
        Self {
            texture: location.texture,
            mip_level: location.mip,
            origin: location.origin,
            aspect: location.aspect,
        }
    }
}

impl<'a> From<Location<'a>> for Place<&'a Texture> {
    fn from(Location { texture, mip, origin, aspect }: Location<'a>) -> Self {
        Place::new(texture).mip(mip).origin(origin.x, origin.y).layer(origin.z).aspect(aspect)
    }
}
