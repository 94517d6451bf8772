//! Exports read back as the texels that they came from.

use simtex_image::{FileFormat, Reading, Texels};
use wgpu_types::TextureFormat::{self, *};

use crate::support::{decode, noise};

const UNORM: &[TextureFormat] =
    &[R8Unorm, Rg8Unorm, Rgba8Unorm, Bgra8Unorm, R16Unorm, Rg16Unorm, Rgba16Unorm];
const SRGB: &[TextureFormat] = &[Rgba8UnormSrgb, Bgra8UnormSrgb];
const SNORM: &[TextureFormat] = &[R8Snorm, Rg8Snorm, Rgba8Snorm, R16Snorm, Rg16Snorm, Rgba16Snorm];
const FLOAT: &[TextureFormat] =
    &[R16Float, Rg16Float, Rgba16Float, R32Float, Rg32Float, Rgba32Float, Rg11b10Ufloat];
const SHORT_UINT: &[TextureFormat] =
    &[R8Uint, Rg8Uint, Rgba8Uint, R16Uint, Rg16Uint, Rgba16Uint, Rgb10a2Uint];
const LONG_UINT: &[TextureFormat] = &[R32Uint, Rg32Uint, Rgba32Uint];
const SINT: &[TextureFormat] =
    &[R8Sint, Rg8Sint, Rgba8Sint, R16Sint, Rg16Sint, Rgba16Sint, R32Sint, Rg32Sint, Rgba32Sint];

/// Fills each format with arbitrary bits, infinities and NaNs among them, and compares what a shader reads.
fn check(file: FileFormat, formats: &[TextureFormat], reading: Reading, tolerance: f64) {
    for &format in formats {
        let length = 7 * 19 * 3 * format.block_copy_size(None).unwrap() as usize;
        let original = Texels::new(format, [7, 19, 3], noise(length)).unwrap();
        let picture = decode(&original.encode(file).unwrap()).unwrap();
        let layered = if let Some(layers) = picture.strip_layers().filter(|&layers| layers > 1) {
            picture.cut_grid(layers, 1).unwrap()
        } else {
            picture
        };
        let copy = layered.to_texels(reading).unwrap();
        assert_eq!(copy.size(), original.size());
        for (before, after) in original.iter().zip(copy.iter()) {
            let expected =
                if original.channels() == 1 { [before[0], before[0], before[0], 1.0] } else { before };
            for (a, b) in expected.into_iter().zip(after) {
                let same = a == b || (a.is_nan() && b.is_nan()) || (a - b).abs() <= tolerance;
                assert!(same, "{format:?} in {file:?}: {before:?} became {after:?}");
            }
        }
    }
}

/// Half a step of an `f32` below 1, in which a shader gets normalised values.
const F32_ROUNDING: f64 = f32::EPSILON as f64 / 4.0;

fn check_every_format(file: FileFormat) {
    check(file, &[UNORM, SRGB, SNORM, &[Rgb10a2Unorm]].concat(), Reading::Raw, F32_ROUNDING);
    check(file, FLOAT, Reading::Raw, 0.0);
    check(file, FLOAT, Reading::Color, 0.0);
    check(file, &[SHORT_UINT, LONG_UINT].concat(), Reading::Uint, 0.0);
    check(file, SINT, Reading::Sint, 0.0);
}

#[test]
fn npy_keeps_every_format() {
    check_every_format(FileFormat::Npy);
}

#[cfg(feature = "codecs")]
#[test]
fn exr_keeps_every_format() {
    check_every_format(FileFormat::Exr);
}

#[cfg(feature = "codecs")]
#[test]
fn png_keeps_unsigned_formats_of_up_to_16_bits() {
    check(FileFormat::Png, UNORM, Reading::Raw, F32_ROUNDING);
    check(FileFormat::Png, SRGB, Reading::Color, 0.0);
    check(FileFormat::Png, SHORT_UINT, Reading::Uint, 0.0);
    // Half a 16-bit step, which rounds back to the same 10 bits.
    check(FileFormat::Png, &[Rgb10a2Unorm], Reading::Raw, 0.5 / 65535.0 + F32_ROUNDING);
}

#[cfg(feature = "codecs")]
#[test]
fn ktx2_keeps_every_format() {
    check(
        FileFormat::Ktx2,
        &[UNORM, SRGB, SNORM, FLOAT, &[Rgb10a2Unorm]].concat(),
        Reading::Color,
        F32_ROUNDING,
    );
    check(FileFormat::Ktx2, &[SHORT_UINT, LONG_UINT].concat(), Reading::Uint, 0.0);
    check(FileFormat::Ktx2, SINT, Reading::Sint, 0.0);
}
