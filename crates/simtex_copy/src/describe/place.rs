//! One side of an operation.

use crate::TextureInfo;

/// One side of an operation: a texture, and where in it the region starts.
///
/// `T` is `&wgpu::Texture` for recording, [`TextureInfo`] for validating without a GPU, and
/// `&`[`ManagedTexture`](crate::ManagedTexture) for Unity's rules.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[must_use]
pub struct Place<T> {
    pub(crate) texture: T,
    pub(crate) mip: u32,
    pub(crate) x: u32,
    pub(crate) y: u32,
    pub(crate) layer: u32,
    pub(crate) aspect: wgpu::TextureAspect,
    pub(crate) bottom_left: bool,
}

impl<T> Place<T> {
    /// The top-left corner of the first layer of the largest mip.
    pub const fn new(texture: T) -> Self {
        Self { texture, mip: 0, x: 0, y: 0, layer: 0, aspect: wgpu::TextureAspect::All, bottom_left: false }
    }

    /// Picks the mip.
    pub const fn mip(mut self, mip: u32) -> Self {
        self.mip = mip;
        self
    }

    /// Sets where the region starts, in texels of the chosen mip.
    pub const fn origin(mut self, x: u32, y: u32) -> Self {
        (self.x, self.y) = (x, y);
        self
    }

    /// Picks the first array layer, cube face (+X, -X, +Y, -Y, +Z, -Z) or volume slice.
    pub const fn layer(mut self, layer: u32) -> Self {
        self.layer = layer;
        self
    }

    /// Picks depth or stencil. The default is all that the format has.
    pub const fn aspect(mut self, aspect: wgpu::TextureAspect) -> Self {
        self.aspect = aspect;
        self
    }

    /// Measures `y` from the bottom edge of the mip up to the bottom edge of the region, as Unity and
    /// WebGL do.
    ///
    /// This moves the region and never mirrors it. Uploaded and read bytes still start with the top row.
    pub const fn bottom_left(mut self) -> Self {
        self.bottom_left = true;
        self
    }

    /// The same place in another texture.
    pub(crate) fn with<U>(&self, texture: U) -> Place<U> {
        let Self { mip, x, y, layer, aspect, bottom_left, .. } = *self;
        Place { texture, mip, x, y, layer, aspect, bottom_left }
    }
}

impl Place<&wgpu::Texture> {
    pub(crate) fn info(&self) -> Place<TextureInfo> {
        self.with(self.texture.into())
    }
}

impl<'a> From<&'a wgpu::Texture> for Place<&'a wgpu::Texture> {
    fn from(texture: &'a wgpu::Texture) -> Self {
        Self::new(texture)
    }
}

impl From<TextureInfo> for Place<TextureInfo> {
    fn from(texture: TextureInfo) -> Self {
        Self::new(texture)
    }
}
