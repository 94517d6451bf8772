//! What a reader needs to know of a texture, whether it is simulated, an image or the host's.

use simtex_image::TextureAlpha;
use simtex_shader::{Scalar, Shape};
use wgpu::{TextureFormat, TextureSampleType, TextureUsages};

use crate::settings::{Filter, MemoryItem, Rounding, Sampler, SimTexture, TextureSize};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Layout {
    pub size: TextureSize,
    pub format: TextureFormat,
    pub mip_count: u32,
    pub sampler: Sampler,
    pub rounding: Rounding,
    pub alpha: TextureAlpha,
    /// It is one row of elements, and its format means nothing.
    pub is_buffer: bool,
}

impl From<&SimTexture> for Layout {
    fn from(texture: &SimTexture) -> Self {
        let SimTexture { size, format, sampler, rounding, alpha, .. } = *texture;
        Self { size, format, mip_count: texture.mip_count(), sampler, rounding, alpha, is_buffer: false }
    }
}

impl From<&MemoryItem<'_, '_>> for Layout {
    fn from(memory: &MemoryItem<'_, '_>) -> Self {
        Self { is_buffer: memory.is_buffer(), ..Self::from(&memory.texture()) }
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

    /// In all its mips.
    pub fn texels(&self) -> u64 {
        (0..self.mip_count).map(|mip| self.size.mip_extent(mip).as_u64vec3().element_product()).sum()
    }

    pub fn texel_bytes(&self) -> u32 {
        self.format.block_copy_size(None).unwrap_or(0)
    }

    pub fn bytes(&self) -> u64 {
        self.texels() * u64::from(self.texel_bytes())
    }

    /// Those of its base level in a buffer, where each row is padded as a copy needs it.
    pub fn packed_bytes(&self) -> u64 {
        let extent = self.size.extent().as_u64vec3();
        let row = (extent.x * u64::from(self.texel_bytes()))
            .next_multiple_of(wgpu::COPY_BYTES_PER_ROW_ALIGNMENT.into());
        row * extent.y * extent.z
    }

    /// How a kernel sees it as a storage texture. There is none of a cube, which is then an array.
    pub fn storage_dimension(&self) -> wgpu::TextureViewDimension {
        match self.size {
            TextureSize::Cube(_) => wgpu::TextureViewDimension::D2Array,
            size => size.view_dimension(),
        }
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
