//! The size of a region.

use std::fmt;

/// The size of a region, in texels. Its height and depth default to 1.
///
/// ```
/// use simtex_copy::Extent;
///
/// assert_eq!(Extent::from(8), Extent::new(8, 1));
/// assert_eq!(Extent::from([8, 4, 2]), Extent::new(8, 4).depth(2));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Extent {
    /// Texels in a row.
    pub width: u32,
    /// Rows.
    pub height: u32,
    /// Array layers, cube faces or volume slices.
    pub depth: u32,
}

impl Extent {
    /// A rectangle in one layer.
    pub const fn new(width: u32, height: u32) -> Self {
        Self { width, height, depth: 1 }
    }

    /// Makes the region span this many array layers, cube faces or volume slices.
    #[must_use]
    pub const fn depth(self, depth: u32) -> Self {
        Self { depth, ..self }
    }

    /// Whether the region holds no texel.
    pub const fn is_empty(self) -> bool {
        self.width == 0 || self.height == 0 || self.depth == 0
    }

    /// The size of as many blocks of `to` as this region has blocks of `from`.
    pub(crate) fn reinterpreted(self, from: wgpu::TextureFormat, to: wgpu::TextureFormat) -> Self {
        let (from, to) = (from.block_dimensions(), to.block_dimensions());
        Self {
            width: (self.width / from.0).saturating_mul(to.0),
            height: (self.height / from.1).saturating_mul(to.1),
            depth: self.depth,
        }
    }
}

impl From<u32> for Extent {
    fn from(width: u32) -> Self {
        Self::new(width, 1)
    }
}

impl From<[u32; 2]> for Extent {
    fn from([width, height]: [u32; 2]) -> Self {
        Self::new(width, height)
    }
}

impl From<[u32; 3]> for Extent {
    fn from([width, height, depth]: [u32; 3]) -> Self {
        Self { width, height, depth }
    }
}

impl From<wgpu::Extent3d> for Extent {
    fn from(size: wgpu::Extent3d) -> Self {
        Self { width: size.width, height: size.height, depth: size.depth_or_array_layers }
    }
}

impl From<Extent> for wgpu::Extent3d {
    fn from(size: Extent) -> Self {
        Self { width: size.width, height: size.height, depth_or_array_layers: size.depth }
    }
}

impl fmt::Display for Extent {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}x{}x{}", self.width, self.height, self.depth)
    }
}
