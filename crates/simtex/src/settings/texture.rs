//! A texture's shape, format and sampling.

use bevy_ecs::prelude::*;
use glam::UVec3;
use serde::{Deserialize, Serialize};
use simtex_image::TextureAlpha;
use wgpu::TextureFormat;

use super::serialize::serialize_without_defaults;
use super::{Emitters, Initialization, Requests, Updates, Zones, format};

/// A texture that a shader keeps up to date: the component that makes an entity one.
///
/// Add a [`SimMaterial`](crate::SimMaterial) to say what its updates draw. Changing `format`, or `size` unless
/// [`resize`](Self::resize) says otherwise, makes the texture new again; no other change of any setting wipes it.
#[derive(Component, Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "reflect", derive(bevy_reflect::Reflect), reflect(Component))]
#[require(Initialization, Updates, Zones, Emitters, Requests)]
#[non_exhaustive]
pub struct SimTexture {
    /// The shape, and the extent in texels.
    pub size: TextureSize,
    /// Any colour format that the adapter can render to. Starts as `Rgba16Float`.
    #[serde(with = "format")]
    pub format: TextureFormat,
    /// Whether there are mips, and who regenerates them.
    pub mips: Mips,
    /// How its own passes sample and wrap it, and the default for those who read it.
    pub sampler: Sampler,
    /// Lets its passes read `previous`.
    pub double_buffered: bool,
    /// What becomes of its texels when `size` changes.
    #[serde(default)]
    #[cfg_attr(feature = "reflect", reflect(default))]
    pub resize: Resize,
    /// How an unblended result is stored in a format of 8 or 16 bits.
    #[serde(default)]
    #[cfg_attr(feature = "reflect", reflect(default))]
    pub rounding: Rounding,
    /// What its alpha means, to its mips and exports.
    #[serde(default)]
    #[cfg_attr(feature = "reflect", reflect(default))]
    pub alpha: TextureAlpha,
}

/// 256 by 256 texels.
impl Default for SimTexture {
    fn default() -> Self {
        Self::new(TextureSize::D2(256, 256))
    }
}

impl SimTexture {
    /// A single-buffered `Rgba16Float` texture without mips.
    pub fn new(size: TextureSize) -> Self {
        Self {
            size,
            format: format::default(),
            mips: Mips::Off,
            sampler: Sampler::default(),
            double_buffered: false,
            resize: Resize::Reset,
            rounding: Rounding::Nearest,
            alpha: TextureAlpha::Channel,
        }
    }

    /// Sets [`format`](Self::format).
    pub fn with_format(self, format: TextureFormat) -> Self {
        Self { format, ..self }
    }

    /// Sets [`mips`](Self::mips).
    pub fn with_mips(self, mips: Mips) -> Self {
        Self { mips, ..self }
    }

    /// Sets [`sampler`](Self::sampler).
    pub fn with_sampler(self, sampler: Sampler) -> Self {
        Self { sampler, ..self }
    }

    /// Sets [`rounding`](Self::rounding).
    pub fn with_rounding(self, rounding: Rounding) -> Self {
        Self { rounding, ..self }
    }

    /// Lets its passes read `previous`.
    pub fn double_buffered(self) -> Self {
        Self { double_buffered: true, ..self }
    }

    /// Sets [`resize`](Self::resize).
    pub fn with_resize(self, resize: Resize) -> Self {
        Self { resize, ..self }
    }

    /// Sets [`alpha`](Self::alpha).
    pub fn with_alpha(self, alpha: TextureAlpha) -> Self {
        Self { alpha, ..self }
    }

    /// How many mip levels it has, the base included.
    pub fn mip_count(&self) -> u32 {
        if self.mips == Mips::Off { 1 } else { self.size.full_mip_count() }
    }
}

/// A texture's shape, and its extent in texels.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[cfg_attr(feature = "reflect", derive(bevy_reflect::Reflect))]
#[non_exhaustive]
pub enum TextureSize {
    /// Width and height.
    D2(u32, u32),
    /// The side of each of the six faces.
    Cube(u32),
    /// Width, height and depth.
    D3(u32, u32, u32),
    /// Width, height and layers.
    Array(u32, u32, u32),
}

impl TextureSize {
    /// Width, height, and the number of faces, slices or layers.
    pub fn extent(self) -> UVec3 {
        match self {
            Self::D2(width, height) => UVec3::new(width, height, 1),
            Self::Cube(side) => UVec3::new(side, side, 6),
            Self::D3(width, height, depth) | Self::Array(width, height, depth) => {
                UVec3::new(width, height, depth)
            }
        }
    }

    /// The [`extent`](Self::extent) of one mip level.
    pub fn mip_extent(self, mip: u32) -> UVec3 {
        let base = self.extent();
        let halved = base.map(|side| side.checked_shr(mip).unwrap_or(0).max(1));
        if matches!(self, Self::D3(..)) { halved } else { halved.with_z(base.z) }
    }

    /// How a shader sees a texture of this shape.
    pub fn view_dimension(self) -> wgpu::TextureViewDimension {
        match self {
            Self::D2(..) => wgpu::TextureViewDimension::D2,
            Self::Cube(_) => wgpu::TextureViewDimension::Cube,
            Self::D3(..) => wgpu::TextureViewDimension::D3,
            Self::Array(..) => wgpu::TextureViewDimension::D2Array,
        }
    }

    pub(crate) fn full_mip_count(self) -> u32 {
        let extent = self.extent();
        let longest =
            if matches!(self, Self::D3(..)) { extent.max_element() } else { extent.x.max(extent.y) };
        longest.max(1).ilog2() + 1
    }

    /// A zone's third component selects slices or layers.
    pub(crate) fn has_depth(self) -> bool {
        matches!(self, Self::D3(..) | Self::Array(..))
    }
}

/// Whether a texture has mips, and who regenerates them.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[cfg_attr(feature = "reflect", derive(bevy_reflect::Reflect))]
#[non_exhaustive]
pub enum Mips {
    /// Only the base level.
    #[default]
    Off,
    /// A full chain, regenerated after each frame's work.
    Auto,
    /// A full chain, regenerated by [`Requests::generate_mips`].
    Manual,
}

/// What becomes of a texture's texels when its size changes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[cfg_attr(feature = "reflect", derive(bevy_reflect::Reflect))]
#[non_exhaustive]
pub enum Resize {
    /// The texture is new again.
    #[default]
    Reset,
    /// The picture is stretched to the new size, and runs on. Another shape or format still makes it new.
    Resample,
}

/// How a result that lies between two values of a format is stored.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[cfg_attr(feature = "reflect", derive(bevy_reflect::Reflect))]
#[non_exhaustive]
pub enum Rounding {
    /// As the nearer one. A change of less than half their distance is lost.
    #[default]
    Nearest,
    /// As either, by chance, so that a slow fade is right on average. The texel and the update fix the chance.
    Dither,
}

/// How a texture is sampled.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[cfg_attr(feature = "reflect", derive(bevy_reflect::Reflect))]
#[non_exhaustive]
pub struct Sampler {
    /// What lies beyond the border.
    pub wrap: Wrap,
    /// How texels are blended.
    pub filter: Filter,
    /// From 1 to 16. More than 1 needs [`Filter::Trilinear`].
    pub anisotropy: u16,
    /// Stands in for `wrap` above and below.
    #[cfg_attr(feature = "reflect", reflect(default))]
    pub wrap_v: Option<Wrap>,
    /// Stands in for `wrap` before a volume's first slice and past its last.
    #[cfg_attr(feature = "reflect", reflect(default))]
    pub wrap_w: Option<Wrap>,
}

serialize_without_defaults!(Sampler { wrap, filter, anisotropy, wrap_v, wrap_w });

impl Sampler {
    /// A sampler without anisotropy.
    pub const fn new(wrap: Wrap, filter: Filter) -> Self {
        Self { wrap, filter, anisotropy: 1, wrap_v: None, wrap_w: None }
    }

    /// Sets [`anisotropy`](Self::anisotropy).
    pub const fn with_anisotropy(self, anisotropy: u16) -> Self {
        Self { anisotropy, ..self }
    }

    /// Sets [`wrap_v`](Self::wrap_v).
    pub const fn with_wrap_v(self, wrap: Wrap) -> Self {
        Self { wrap_v: Some(wrap), ..self }
    }

    /// Sets [`wrap_w`](Self::wrap_w).
    pub const fn with_wrap_w(self, wrap: Wrap) -> Self {
        Self { wrap_w: Some(wrap), ..self }
    }

    /// The wrap modes along u, v and w.
    pub fn wraps(&self) -> [Wrap; 3] {
        [self.wrap, self.wrap_v.unwrap_or(self.wrap), self.wrap_w.unwrap_or(self.wrap)]
    }
}

impl Default for Sampler {
    fn default() -> Self {
        Self::new(Wrap::Clamp, Filter::Bilinear)
    }
}

/// What lies beyond a texture's border.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[cfg_attr(feature = "reflect", derive(bevy_reflect::Reflect))]
#[non_exhaustive]
pub enum Wrap {
    /// The border's texels go on.
    #[default]
    Clamp,
    /// The opposite side comes in.
    Repeat,
    /// The texture comes back mirrored.
    Mirror,
}

/// How a sampler blends texels.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[cfg_attr(feature = "reflect", derive(bevy_reflect::Reflect))]
#[non_exhaustive]
pub enum Filter {
    /// The nearest texel of the nearest mip.
    Point,
    /// Neighbouring texels of the nearest mip.
    #[default]
    Bilinear,
    /// Neighbouring texels of the two nearest mips.
    Trilinear,
}
