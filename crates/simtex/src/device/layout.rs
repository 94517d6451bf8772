//! What a reader needs to know of a texture, whether it is simulated, an image or the host's.

use simtex_image::TextureAlpha;
use simtex_shader::{Scalar, Shape};
use wgpu::{TextureFormat, TextureSampleType, TextureUsages};

use crate::settings::{Filter, Rounding, Sampler, SimTexture, TextureSize};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Layout {
    pub size: TextureSize,
    pub format: TextureFormat,
    pub mip_count: u32,
    pub sampler: Sampler,
    pub rounding: Rounding,
    pub alpha: TextureAlpha,
}

impl From<&SimTexture> for Layout {
    fn from(texture: &SimTexture) -> Self {
        let SimTexture { size, format, sampler, rounding, alpha, .. } = *texture;
        Self { size, format, mip_count: texture.mip_count(), sampler, rounding, alpha }
    }
}

impl TextureSize {
    pub(crate) fn shape(self) -> Shape {
        match self {
            Self::D2(..) => Shape::D2,
            Self::Cube(_) => Shape::Cube,
            Self::D3(..) => Shape::D3,
            Self::Array(..) => Shape::Array,
        }
    }
}

impl Layout {
    pub fn shape(&self) -> Shape {
        self.size.shape()
    }

    pub fn scalar(&self) -> Scalar {
        scalar_of(self.format)
    }

    /// Integers cannot be blended, so their `Bilinear` default can only mean the nearest texel.
    pub fn default_sampler(&self) -> Sampler {
        if self.scalar() == Scalar::Float {
            self.sampler
        } else {
            Sampler { filter: Filter::Point, anisotropy: 1, ..self.sampler }
        }
    }

    /// The same, without the mips.
    pub fn base(&self) -> Self {
        Self { mip_count: 1, ..*self }
    }

    pub fn bytes(&self) -> u64 {
        let texels = (0..self.mip_count).map(|mip| self.size.mip_extent(mip).as_u64vec3().element_product());
        texels.sum::<u64>() * u64::from(self.format.block_copy_size(None).unwrap_or(0))
    }

    pub fn descriptor(&self) -> wgpu::TextureDescriptor<'static> {
        let [width, height, depth_or_array_layers] = self.size.extent().to_array();
        wgpu::TextureDescriptor {
            label: None,
            size: wgpu::Extent3d { width, height, depth_or_array_layers },
            mip_level_count: self.mip_count,
            sample_count: 1,
            dimension: self.size.view_dimension().compatible_texture_dimension(),
            format: self.format,
            usage: TextureUsages::RENDER_ATTACHMENT
                | TextureUsages::TEXTURE_BINDING
                | TextureUsages::COPY_SRC
                | TextureUsages::COPY_DST,
            view_formats: &[],
        }
    }
}

/// The type of the numbers that a shader reads from this format.
pub(crate) fn scalar_of(format: TextureFormat) -> Scalar {
    match format.sample_type(None, None) {
        Some(TextureSampleType::Uint) => Scalar::Uint,
        Some(TextureSampleType::Sint) => Scalar::Sint,
        _ => Scalar::Float,
    }
}

/// How a binding of such a texture is declared to wgpu.
pub(crate) fn sample_type(scalar: Scalar, filterable: bool) -> TextureSampleType {
    match scalar {
        Scalar::Float => TextureSampleType::Float { filterable },
        Scalar::Uint => TextureSampleType::Uint,
        Scalar::Sint => TextureSampleType::Sint,
    }
}

/// The WGSL name of a scalar type.
pub(crate) fn wgsl_scalar(scalar: Scalar) -> &'static str {
    match scalar {
        Scalar::Float => "f32",
        Scalar::Uint => "u32",
        Scalar::Sint => "i32",
    }
}

/// The WGSL type of a texture binding.
pub(crate) fn wgsl_texture(shape: Shape, scalar: Scalar) -> String {
    let shape = match shape {
        Shape::D2 => "2d",
        Shape::Cube => "cube",
        Shape::D3 => "3d",
        Shape::Array => "2d_array",
    };
    format!("texture_{shape}<{}>", wgsl_scalar(scalar))
}
