//! JPEG files as cameras and editors write them.

use jpeg_encoder::{ColorType, Encoder, SamplingFactor};
use simtex_image::Reading;

use crate::support::{assert_error, decode, jpeg, noise, read};

#[test]
fn each_exif_orientation_is_stood_upright() {
    // Flat blocks of 8 x 8, which JPEG keeps: 1 2 3 above 4 5 6, in steps of 40.
    let pixels: Vec<u8> = (0..24 * 16).map(|at| (1 + at % 24 / 8 + at / (24 * 8) * 3) as u8 * 40).collect();
    let upright: [&[&[u8]]; 9] = [
        &[&[1, 2, 3], &[4, 5, 6]],
        &[&[3, 2, 1], &[6, 5, 4]],
        &[&[6, 5, 4], &[3, 2, 1]],
        &[&[4, 5, 6], &[1, 2, 3]],
        &[&[1, 4], &[2, 5], &[3, 6]],
        &[&[4, 1], &[5, 2], &[6, 3]],
        &[&[6, 3], &[5, 2], &[4, 1]],
        &[&[3, 6], &[2, 5], &[1, 4]],
        // There is no orientation 9.
        &[&[1, 2, 3], &[4, 5, 6]],
    ];
    for (code, expected) in (1u8..).zip(upright) {
        let big = [&b"MM\0*\0\0\0\x08\0\x01\x01\x12\0\x03\0\0\0\x01"[..], &[0, code, 0, 0]].concat();
        let little = [&b"II*\0\x08\0\0\0\x01\0\x12\x01\x03\0\x01\0\0\0"[..], &[code, 0, 0, 0]].concat();
        for exif in [big, little] {
            let texels = read(&jpeg(&pixels, 24, Some(&exif)), Reading::Uint);
            let [width, height, _] = texels.size();
            let block = |x, y| (texels.get(x, y, 0).unwrap()[2] / 40.0).round() as u8;
            let row = |y| (0..width).step_by(8).map(|x| block(x, y)).collect::<Vec<_>>();
            assert_eq!((0..height).step_by(8).map(row).collect::<Vec<_>>(), expected, "orientation {code}");
        }
    }
}

#[test]
fn colour_spaces_and_progressive_scans_give_rgb() {
    let cases: [(ColorType, &[u8], [f64; 3]); 4] = [
        (ColorType::Luma, &[90], [90.0; 3]),
        (ColorType::Rgb, &[200, 100, 50], [200.0, 100.0, 50.0]),
        (ColorType::Cmyk, &[55, 155, 205, 0], [200.0, 100.0, 50.0]),
        (ColorType::CmykAsYcck, &[55, 155, 205, 0], [200.0, 100.0, 50.0]),
    ];
    for (color, pixel, expected) in cases {
        for (progressive, quality) in [(false, 100), (true, 100), (false, 85), (true, 85)] {
            let mut file = Vec::new();
            let mut encoder = Encoder::new(&mut file, quality);
            encoder.set_progressive(progressive);
            encoder.encode(&pixel.repeat(19 * 11), 19, 11, color).unwrap();
            for texel in read(&file, Reading::Uint).iter() {
                let close = expected.iter().zip(texel).all(|(a, b)| (a - b).abs() <= 3.0);
                assert!(close, "{color:?} at {quality}, progressive {progressive}: {texel:?}");
            }
        }
    }
}

#[test]
fn a_cut_file_is_refused_though_its_thumbnail_is_whole() {
    let file = jpeg(&noise(1024), 32, Some(&jpeg(&[0], 1, None)));
    assert!(decode(&[&file[..], b"trailing data"].concat()).is_ok());
    assert_error(decode(&file[..file.len() - 100]), "ends before the picture does");
}

#[test]
fn a_small_file_cannot_declare_a_huge_picture() {
    let mut file = jpeg(&[0], 1, None);
    let size = file.windows(2).position(|marker| marker == [0xff, 0xc0]).unwrap() + 5;
    file[size..][..4].fill(0xff);
    assert_error(decode(&file), "65535 x 65535");
    file[size..][..4].fill(0x3f);
    assert_error(decode(&file), "ends before the picture does");
}

#[test]
fn subsampled_channels_in_scans_of_their_own_stay_in_place() {
    let rgb = |at: usize| [(at % 51 * 2 + 50) as u8, (at / 51 * 2 + 20) as u8, 90];
    let inks = |at| rgb(at).map(|light| 255 - light).into_iter().chain([0]);
    let pictures: [(ColorType, Vec<u8>); 2] = [
        (ColorType::Rgb, (0..51 * 43).flat_map(rgb).collect()),
        (ColorType::Cmyk, (0..51 * 43).flat_map(inks).collect()),
    ];
    for (color, pixels) in pictures {
        for sampling in
            [SamplingFactor::F_2_1, SamplingFactor::F_1_2, SamplingFactor::F_2_2, SamplingFactor::F_4_2]
        {
            let mut file = Vec::new();
            let mut encoder = Encoder::new(&mut file, 95);
            encoder.set_sampling_factor(sampling);
            // With this the encoder gives each channel a scan.
            encoder.set_optimized_huffman_tables(true);
            encoder.encode(&pixels, 51, 43, color).unwrap();
            for (at, texel) in read(&file, Reading::Uint).iter().enumerate() {
                let close = rgb(at).iter().zip(texel).all(|(&a, b)| (f64::from(a) - b).abs() <= 9.0);
                assert!(close, "{color:?} {sampling:?} at {at}: {texel:?}");
            }
        }
    }
}
