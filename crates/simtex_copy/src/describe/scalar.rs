//! How shaders see a colour format.

use wgpu::{TextureFormat, TextureSampleType};

/// The type of a colour channel in a shader.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Scalar {
    Float,
    Signed,
    Unsigned,
}

impl Scalar {
    /// `None` for depth, stencil, planar and 64-bit formats.
    pub fn of(format: TextureFormat) -> Option<Self> {
        if format.is_depth_stencil_format() || format == TextureFormat::R64Uint {
            return None;
        }
        match format.sample_type(None, None)? {
            TextureSampleType::Float { .. } => Some(Self::Float),
            TextureSampleType::Sint => Some(Self::Signed),
            TextureSampleType::Uint => Some(Self::Unsigned),
            TextureSampleType::Depth => None,
        }
    }

    pub fn sample_type(self) -> TextureSampleType {
        match self {
            // The shaders filter by hand, so one layout serves every float format.
            Self::Float => TextureSampleType::Float { filterable: false },
            Self::Signed => TextureSampleType::Sint,
            Self::Unsigned => TextureSampleType::Uint,
        }
    }
}
