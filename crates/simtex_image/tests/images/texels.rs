//! Stored bits against the values that the WebGPU specification gives them.

use simtex_image::{FileFormat, Texels};
use wgpu_types::TextureFormat::{self, *};

use crate::support::{assert_error, decode};

fn texel(format: TextureFormat, bytes: &[u8]) -> [f64; 4] {
    Texels::new(format, [1, 1, 1], bytes.to_vec()).unwrap().get(0, 0, 0).unwrap()
}

#[test]
fn normalised_formats_are_fractions_of_their_largest_value() {
    assert_eq!(texel(R8Unorm, &[51]), [0.2, 0.0, 0.0, 1.0]);
    assert_eq!(texel(Bgra8Unorm, &[0, 51, 102, 255]), [0.4, 0.2, 0.0, 1.0]);
    assert_eq!(texel(Rgba8Snorm, &[0x80, 0x81, 0, 0x7f]), [-1.0, -1.0, 0.0, 1.0]);
    assert_eq!(texel(Rg16Unorm, &[0x33, 0x33, 0xff, 0xff]), [0.2, 1.0, 0.0, 1.0]);
    assert_eq!(texel(Rg16Snorm, &[0x00, 0x80, 0xff, 0x7f]), [-1.0, 1.0, 0.0, 1.0]);
}

#[test]
fn srgb_is_decoded_except_in_alpha() {
    let [red, green, blue, alpha] = texel(Bgra8UnormSrgb, &[255, 10, 188, 51]);
    assert!((red - 0.502_886).abs() < 1e-6);
    assert_eq!([green, blue, alpha], [10.0 / 255.0 / 12.92, 1.0, 0.2]);
}

#[test]
fn integers_are_exact() {
    assert_eq!(texel(R32Uint, &[0xff; 4])[0], 4_294_967_295.0);
    assert_eq!(texel(R32Sint, &[1, 0, 0, 0x80])[0], -2_147_483_647.0);
    assert_eq!(texel(Rg8Sint, &[0xff, 5]), [-1.0, 5.0, 0.0, 1.0]);
}

#[test]
fn packed_formats_start_at_the_lowest_bit() {
    let word = (1023u32 | 341 << 10 | 1 << 20 | 2 << 30).to_le_bytes();
    assert_eq!(texel(Rgb10a2Uint, &word), [1023.0, 341.0, 1.0, 2.0]);
    assert_eq!(texel(Rgb10a2Unorm, &word), [1.0, 1.0 / 3.0, 1.0 / 1023.0, 2.0 / 3.0]);

    // Five bits of exponent with a bias of 15, above six, six and five bits of mantissa.
    let (red, green, blue): (u32, u32, u32) = (15 << 6 | 32, 1, 17 << 5 | 8);
    let word = (red | green << 11 | blue << 22).to_le_bytes();
    assert_eq!(texel(Rg11b10Ufloat, &word), [1.5, 1.0 / 1_048_576.0, 5.0, 1.0]);
}

#[test]
fn texels_run_by_column_then_row_then_layer() {
    let texels = Texels::new(R8Uint, [2, 3, 2], (0..12).collect()).unwrap();
    assert_eq!(texels.get(1, 1, 1).unwrap()[0], 9.0);
    for [x, y, layer] in [[2, 0, 0], [0, 3, 0], [0, 0, 2]] {
        assert_eq!(texels.get(x, y, layer), None);
    }
}

#[test]
fn wrong_arguments_are_explained() {
    assert_error(Texels::new(Depth32Float, [1, 1, 1], vec![0; 4]), "Depth32Float");
    assert_error(Texels::new(R16Float, [2, 2, 1], vec![0; 4]), "take 8 bytes, but 4");
    assert_error(Texels::new(Rgba32Float, [u32::MAX; 3], vec![]), "but 0 were given");
    assert_error(Texels::new(R8Unorm, [0, 1, 1], vec![]), "empty");
}

#[test]
fn the_extension_names_the_format_in_any_case() {
    assert_eq!(FileFormat::from_path("a b/é.PNG"), Ok(FileFormat::Png));
    assert_eq!(FileFormat::from_path("a.png.Exr"), Ok(FileFormat::Exr));
    assert_error(FileFormat::from_path("a.jpg"), ".png, .exr, .npy, .gif or .ktx2");
    assert_error(FileFormat::from_path("png"), "`png`");
}

#[test]
fn other_content_is_named() {
    assert_error(decode(b""), "is empty");
    assert_error(decode(b"8BPS"), "Photoshop");
    assert_error(decode(b"version https://git-lfs.github.com/spec/v1"), "Git LFS");
    assert_error(decode(b"hello"), "PNG, EXR or KTX2");
}

#[test]
fn values_become_the_nearest_that_a_format_holds() {
    for (format, expected) in [
        (Rgba8Unorm, [0.0, 0.6, 1.0, 1.0]),
        (Rgba8Snorm, [-1.0, 76.0 / 127.0, 1.0, 1.0]),
        (Rgba8Sint, [-128.0, 1.0, 127.0, 127.0]),
        (Rgb10a2Uint, [0.0, 1.0, 1023.0, 3.0]),
        (Rgba16Float, [-300.0, 1229.0 / 2048.0, 65_504.0, f64::INFINITY]),
        (Rg11b10Ufloat, [0.0, 77.0 / 128.0, 64_512.0, 1.0]),
    ] {
        let texels = Texels::from_fn(format, [1, 1, 1], |_, _, _| [-300.0, 0.6, 1e6, f64::INFINITY]).unwrap();
        assert_eq!(texels.get(0, 0, 0), Some(expected), "{format:?}");
    }
    let places =
        Texels::from_fn(R8Uint, [2, 2, 2], |x, y, layer| [f64::from(x + 2 * y + 4 * layer); 4]).unwrap();
    assert_eq!(places.bytes(), [0, 1, 2, 3, 4, 5, 6, 7]);
    assert!(Texels::from_fn(R8Uint, [u32::MAX; 3], |_, _, _| [0.0; 4]).is_err());
}
