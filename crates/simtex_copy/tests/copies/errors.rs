//! What refusals say. Validation needs no GPU.

use simtex_copy::{
    Axis, CopyError, Place, Side, validate_copy, validate_region, validate_reinterpret, validate_subresource,
};
use wgpu::TextureAspect;
use wgpu::TextureFormat::*;

use crate::common::{BINDING, Spec};

fn at(spec: Spec) -> Place<simtex_copy::TextureInfo> {
    Place::new(spec.info())
}

#[test]
fn an_error_carries_the_side_the_axis_and_the_numbers() {
    let array = at(Spec::new(Rgba8Unorm, [16, 8]).layers(3).mips(2));
    let beyond =
        |side, axis, start, length, limit| Err(CopyError::OutOfBounds { side, axis, start, length, limit });
    assert_eq!(validate_region(array.origin(9, 0), array, [8, 4]), beyond(Side::Source, Axis::X, 9, 8, 16));
    assert_eq!(validate_region(array, array.mip(1), [8, 5]), beyond(Side::Destination, Axis::Y, 0, 5, 4));
    assert_eq!(
        validate_region(array, array.layer(2), [1, 1, 2]),
        beyond(Side::Destination, Axis::Layer, 2, 2, 3)
    );
}

#[test]
fn validation_says_what_is_wrong() {
    let plain = Spec::new(Rgba8Unorm, [16, 8]);
    let of = |format| at(Spec { format, ..plain });
    let both = of(Depth24PlusStencil8);
    for (result, text) in [
        (validate_region(at(plain.usage(BINDING)), at(plain), 1), "the source needs the usage COPY_SRC"),
        (validate_region(at(plain), at(plain).mip(1), 1), "the destination has no mip 1: its mip count is 1"),
        (
            validate_region(at(plain).origin(u32::MAX, 0), at(plain), 2),
            "the region spans x 4294967295..4294967297, but the source ends at 16",
        ),
        (
            validate_region(both, both, [16, 4]),
            "the region covers 4 of the source's 8 texels in y, \
             but depth, stencil and multisampled textures are only copied whole",
        ),
        (
            validate_region(of(Bc1RgbaUnorm), of(Bc1RgbaUnorm).origin(2, 0), [4, 4]),
            "the region spans x 2..6, which cuts the destination's blocks of 4 texels",
        ),
        (
            validate_subresource(both.aspect(TextureAspect::DepthOnly), both),
            "the aspect DepthOnly does not fit the source's format Depth24PlusStencil8 in this operation",
        ),
        (
            validate_region(at(plain), of(R32Float), 1),
            "cannot copy Rgba8Unorm to R32Float: blit to convert the values, or reinterpret to keep the bits",
        ),
        (
            validate_reinterpret(at(plain), of(R8Unorm), 1),
            "cannot reinterpret Rgba8Unorm as R8Unorm: both must be colour formats with equal bytes per block",
        ),
        (
            validate_reinterpret(at(plain.multisampled()), of(R32Float), [16, 8]),
            "the source has 4 samples per texel, but this operation needs 1",
        ),
        (
            validate_copy(plain.multisampled().info(), plain.info()),
            "the source's sample count is 4, but the destination's is 1",
        ),
        (
            validate_copy(plain.info(), plain.layers(2).info()),
            "the source is 16x8x1, but the destination is 16x8x2",
        ),
        (
            validate_copy(plain.mips(3).info(), plain.info()),
            "the source's mip count is 3, but the destination's is 1",
        ),
        (
            validate_region(of(NV12), of(NV12), 2),
            "not supported for NV12: planar video formats are not handled",
        ),
    ] {
        assert_eq!(result.unwrap_err().to_string(), text);
    }
}

#[test]
fn the_other_errors_say_what_to_do() {
    for (error, text) in [
        (CopyError::DataLength { expected: 4, actual: 3 }, "the region holds 4 bytes, but 3 were given"),
        (
            CopyError::TooLarge { bytes: 9, limit: 8 },
            "the readback needs 9 bytes, but a buffer holds at most 8",
        ),
        (
            CopyError::NotConvertible { from: R8Uint, to: R8Unorm },
            "cannot convert R8Uint to R8Unorm: both must hold floats, signed integers or unsigned integers",
        ),
        (
            CopyError::Stale { mip: 1, layer: 2 },
            "the CPU pixels of mip 1, layer 2 are behind the GPU's: refresh them first",
        ),
        (CopyError::NotReadable, "the texture is not readable: it keeps no pixels on the CPU"),
        (
            CopyError::ReadbackFailed,
            "the readback failed: its encoder was never submitted, or the device was lost",
        ),
    ] {
        assert_eq!(error.to_string(), text);
    }
}

#[test]
fn descriptors_that_no_texture_can_have_do_not_panic() {
    for format in [Rgba8Unorm, Bc1RgbaUnorm, Depth32Float] {
        for (length, mips) in [(0, 0), (0, 1), (u32::MAX, 1), (u32::MAX, u32::MAX)] {
            let spec = Spec::new(format, [length; 2]).volume(length).mips(mips);
            let far = at(spec).mip(mips.saturating_sub(1)).origin(u32::MAX, u32::MAX).bottom_left();
            assert!(validate_copy(spec.info(), spec.usage(BINDING).info()).is_err());
            assert!(validate_subresource(far, far).is_err());
            assert!(validate_reinterpret(at(Spec { format: Rg32Uint, ..spec }), far, [u32::MAX; 3]).is_err());
        }
    }
}
