//! What the formats of Direct3D and Vulkan mean. DDS names the former, and KTX2 the latter.

use ddsfile::DxgiFormat as Dx;
use ktx2::Format as Vk;
use wgpu_types::TextureFormat as Gpu;

use super::Encoding;
use super::blocks::Blocks;
use crate::scalar::Scalar;
use crate::texels::Layout;

/// Every format that [`Texels`](crate::Texels) can have.
const TEXTURE_FORMATS: &[(Gpu, Dx, Vk)] = &[
    (Gpu::R8Unorm, Dx::R8_UNorm, Vk::R8_UNORM),
    (Gpu::R8Snorm, Dx::R8_SNorm, Vk::R8_SNORM),
    (Gpu::R8Uint, Dx::R8_UInt, Vk::R8_UINT),
    (Gpu::R8Sint, Dx::R8_SInt, Vk::R8_SINT),
    (Gpu::Rg8Unorm, Dx::R8G8_UNorm, Vk::R8G8_UNORM),
    (Gpu::Rg8Snorm, Dx::R8G8_SNorm, Vk::R8G8_SNORM),
    (Gpu::Rg8Uint, Dx::R8G8_UInt, Vk::R8G8_UINT),
    (Gpu::Rg8Sint, Dx::R8G8_SInt, Vk::R8G8_SINT),
    (Gpu::Rgba8Unorm, Dx::R8G8B8A8_UNorm, Vk::R8G8B8A8_UNORM),
    (Gpu::Rgba8Snorm, Dx::R8G8B8A8_SNorm, Vk::R8G8B8A8_SNORM),
    (Gpu::Rgba8Uint, Dx::R8G8B8A8_UInt, Vk::R8G8B8A8_UINT),
    (Gpu::Rgba8Sint, Dx::R8G8B8A8_SInt, Vk::R8G8B8A8_SINT),
    (Gpu::R16Unorm, Dx::R16_UNorm, Vk::R16_UNORM),
    (Gpu::R16Snorm, Dx::R16_SNorm, Vk::R16_SNORM),
    (Gpu::R16Uint, Dx::R16_UInt, Vk::R16_UINT),
    (Gpu::R16Sint, Dx::R16_SInt, Vk::R16_SINT),
    (Gpu::R16Float, Dx::R16_Float, Vk::R16_SFLOAT),
    (Gpu::Rg16Unorm, Dx::R16G16_UNorm, Vk::R16G16_UNORM),
    (Gpu::Rg16Snorm, Dx::R16G16_SNorm, Vk::R16G16_SNORM),
    (Gpu::Rg16Uint, Dx::R16G16_UInt, Vk::R16G16_UINT),
    (Gpu::Rg16Sint, Dx::R16G16_SInt, Vk::R16G16_SINT),
    (Gpu::Rg16Float, Dx::R16G16_Float, Vk::R16G16_SFLOAT),
    (Gpu::Rgba16Unorm, Dx::R16G16B16A16_UNorm, Vk::R16G16B16A16_UNORM),
    (Gpu::Rgba16Snorm, Dx::R16G16B16A16_SNorm, Vk::R16G16B16A16_SNORM),
    (Gpu::Rgba16Uint, Dx::R16G16B16A16_UInt, Vk::R16G16B16A16_UINT),
    (Gpu::Rgba16Sint, Dx::R16G16B16A16_SInt, Vk::R16G16B16A16_SINT),
    (Gpu::Rgba16Float, Dx::R16G16B16A16_Float, Vk::R16G16B16A16_SFLOAT),
    (Gpu::R32Uint, Dx::R32_UInt, Vk::R32_UINT),
    (Gpu::R32Sint, Dx::R32_SInt, Vk::R32_SINT),
    (Gpu::R32Float, Dx::R32_Float, Vk::R32_SFLOAT),
    (Gpu::Rg32Uint, Dx::R32G32_UInt, Vk::R32G32_UINT),
    (Gpu::Rg32Sint, Dx::R32G32_SInt, Vk::R32G32_SINT),
    (Gpu::Rg32Float, Dx::R32G32_Float, Vk::R32G32_SFLOAT),
    (Gpu::Rgba32Uint, Dx::R32G32B32A32_UInt, Vk::R32G32B32A32_UINT),
    (Gpu::Rgba32Sint, Dx::R32G32B32A32_SInt, Vk::R32G32B32A32_SINT),
    (Gpu::Rgba32Float, Dx::R32G32B32A32_Float, Vk::R32G32B32A32_SFLOAT),
    (Gpu::Rgba8UnormSrgb, Dx::R8G8B8A8_UNorm_sRGB, Vk::R8G8B8A8_SRGB),
    (Gpu::Bgra8Unorm, Dx::B8G8R8A8_UNorm, Vk::B8G8R8A8_UNORM),
    (Gpu::Bgra8UnormSrgb, Dx::B8G8R8A8_UNorm_sRGB, Vk::B8G8R8A8_SRGB),
    (Gpu::Rgb10a2Unorm, Dx::R10G10B10A2_UNorm, Vk::A2B10G10R10_UNORM_PACK32),
    (Gpu::Rgb10a2Uint, Dx::R10G10B10A2_UInt, Vk::A2B10G10R10_UINT_PACK32),
    (Gpu::Rg11b10Ufloat, Dx::R11G11B10_Float, Vk::B10G11R11_UFLOAT_PACK32),
];

pub(super) fn to_vulkan(format: Gpu) -> Option<Vk> {
    TEXTURE_FORMATS.iter().find(|row| row.0 == format).map(|row| row.2)
}

pub(super) fn is_integer(format: Vk) -> bool {
    TEXTURE_FORMATS.iter().any(|row| row.2 == format && Layout::of(row.0).is_some_and(Layout::is_integer))
}

pub(super) fn from_direct3d(format: Dx) -> Option<Encoding> {
    Some(match format {
        Dx::BC1_Typeless | Dx::BC1_UNorm | Dx::BC1_UNorm_sRGB => {
            Encoding::Blocks(Blocks::Bc1 { has_alpha: true })
        }
        Dx::BC2_Typeless | Dx::BC2_UNorm | Dx::BC2_UNorm_sRGB => Encoding::Blocks(Blocks::Bc2),
        Dx::BC3_Typeless | Dx::BC3_UNorm | Dx::BC3_UNorm_sRGB => Encoding::Blocks(Blocks::Bc3),
        Dx::BC4_Typeless | Dx::BC4_UNorm => Encoding::Blocks(Blocks::Bc4 { signed: false }),
        Dx::BC4_SNorm => Encoding::Blocks(Blocks::Bc4 { signed: true }),
        Dx::BC5_Typeless | Dx::BC5_UNorm => Encoding::Blocks(Blocks::Bc5 { signed: false }),
        Dx::BC5_SNorm => Encoding::Blocks(Blocks::Bc5 { signed: true }),
        Dx::BC6H_Typeless | Dx::BC6H_UF16 => Encoding::Blocks(Blocks::Bc6h { signed: false }),
        Dx::BC6H_SF16 => Encoding::Blocks(Blocks::Bc6h { signed: true }),
        Dx::BC7_Typeless | Dx::BC7_UNorm | Dx::BC7_UNorm_sRGB => Encoding::Blocks(Blocks::Bc7),
        Dx::R8G8B8A8_Typeless => Encoding::of(Gpu::Rgba8Unorm)?,
        Dx::B8G8R8A8_Typeless => Encoding::of(Gpu::Bgra8Unorm)?,
        Dx::B8G8R8X8_UNorm | Dx::B8G8R8X8_UNorm_sRGB => Encoding::Fields { bytes: 4, masks: BGR },
        Dx::A8_UNorm => Encoding::Fields { bytes: 1, masks: [0, 0, 0, 0xff] },
        Dx::B5G6R5_UNorm => Encoding::packed16(R5G6B5),
        Dx::B5G5R5A1_UNorm => Encoding::packed16(A1R5G5B5),
        Dx::B4G4R4A4_UNorm => Encoding::packed16([0xf00, 0xf0, 0xf, 0xf000]),
        Dx::R32G32B32_Float => Encoding::rgb(Scalar::F32),
        Dx::R9G9B9E5_SharedExp => Encoding::SharedExponent,
        _ => Encoding::of(TEXTURE_FORMATS.iter().find(|row| row.1 == format)?.0)?,
    })
}

pub(super) fn from_vulkan(format: Vk) -> Option<Encoding> {
    Some(match format {
        Vk::BC1_RGB_UNORM_BLOCK | Vk::BC1_RGB_SRGB_BLOCK => {
            Encoding::Blocks(Blocks::Bc1 { has_alpha: false })
        }
        Vk::BC1_RGBA_UNORM_BLOCK | Vk::BC1_RGBA_SRGB_BLOCK => {
            Encoding::Blocks(Blocks::Bc1 { has_alpha: true })
        }
        Vk::BC2_UNORM_BLOCK | Vk::BC2_SRGB_BLOCK => Encoding::Blocks(Blocks::Bc2),
        Vk::BC3_UNORM_BLOCK | Vk::BC3_SRGB_BLOCK => Encoding::Blocks(Blocks::Bc3),
        Vk::BC4_UNORM_BLOCK => Encoding::Blocks(Blocks::Bc4 { signed: false }),
        Vk::BC4_SNORM_BLOCK => Encoding::Blocks(Blocks::Bc4 { signed: true }),
        Vk::BC5_UNORM_BLOCK => Encoding::Blocks(Blocks::Bc5 { signed: false }),
        Vk::BC5_SNORM_BLOCK => Encoding::Blocks(Blocks::Bc5 { signed: true }),
        Vk::BC6H_UFLOAT_BLOCK => Encoding::Blocks(Blocks::Bc6h { signed: false }),
        Vk::BC6H_SFLOAT_BLOCK => Encoding::Blocks(Blocks::Bc6h { signed: true }),
        Vk::BC7_UNORM_BLOCK | Vk::BC7_SRGB_BLOCK => Encoding::Blocks(Blocks::Bc7),
        Vk::R8_SRGB => Encoding::of(Gpu::R8Unorm)?,
        Vk::R8G8_SRGB => Encoding::of(Gpu::Rg8Unorm)?,
        Vk::R8G8B8_UNORM | Vk::R8G8B8_SRGB => Encoding::rgb(Scalar::U8),
        Vk::B8G8R8_UNORM | Vk::B8G8R8_SRGB => Encoding::Fields { bytes: 3, masks: BGR },
        Vk::R5G6B5_UNORM_PACK16 => Encoding::packed16(R5G6B5),
        Vk::A1R5G5B5_UNORM_PACK16 => Encoding::packed16(A1R5G5B5),
        Vk::R5G5B5A1_UNORM_PACK16 => Encoding::packed16([0xf800, 0x7c0, 0x3e, 1]),
        Vk::R4G4B4A4_UNORM_PACK16 => Encoding::packed16([0xf000, 0xf00, 0xf0, 0xf]),
        Vk::B5G6R5_UNORM_PACK16 => Encoding::packed16([0x1f, 0x7e0, 0xf800, 0]),
        Vk::B5G5R5A1_UNORM_PACK16 => Encoding::packed16([0x3e, 0x7c0, 0xf800, 1]),
        Vk::B4G4R4A4_UNORM_PACK16 => Encoding::packed16([0xf0, 0xf00, 0xf000, 0xf]),
        Vk::A2R10G10B10_UNORM_PACK32 => {
            Encoding::Fields { bytes: 4, masks: [0x3ff << 20, 0x3ff << 10, 0x3ff, 3 << 30] }
        }
        Vk::R16G16B16_UNORM => Encoding::rgb(Scalar::U16),
        Vk::R16G16B16_SFLOAT => Encoding::rgb(Scalar::F16),
        Vk::R32G32B32_SFLOAT => Encoding::rgb(Scalar::F32),
        Vk::E5B9G9R9_UFLOAT_PACK32 => Encoding::SharedExponent,
        _ => Encoding::of(TEXTURE_FORMATS.iter().find(|row| row.2 == format)?.0)?,
    })
}

const BGR: [u32; 4] = [0xff_0000, 0xff00, 0xff, 0];
const R5G6B5: [u32; 4] = [0xf800, 0x7e0, 0x1f, 0];
const A1R5G5B5: [u32; 4] = [0x7c00, 0x3e0, 0x1f, 0x8000];
