//! TGA and BMP files, written byte by byte.

use simtex_image::Reading;

use crate::support::{assert_error, decode, read, reds, straight, values, words};

pub fn tga(kind: u8, [width, height]: [u16; 2], bits: u8, descriptor: u8, data: &[u8]) -> Vec<u8> {
    [&[0, 0, kind][..], &[0; 9], &width.to_le_bytes(), &height.to_le_bytes(), &[bits, descriptor], data]
        .concat()
}

pub fn bmp(width: u32, height: i32, bits: u32, palette: &[u32], data: &[u8]) -> Vec<u8> {
    let colors = palette.len() as u32;
    let header =
        [0, 0, 54 + 4 * colors, 40, width, height.cast_unsigned(), bits << 16 | 1, 0, 0, 0, 0, colors, 0];
    [b"BM", &words(&header)[..], &words(palette), data].concat()
}

#[test]
fn a_tga_may_start_in_any_corner() {
    for (descriptor, expected) in
        [(0, [3, 4, 1, 2]), (0x10, [4, 3, 2, 1]), (0x20, [1, 2, 3, 4]), (0x30, [2, 1, 4, 3])]
    {
        assert_eq!(
            reds(&read(&tga(3, [2, 2], 8, descriptor, &[1, 2, 3, 4]), Reading::Uint)),
            expected.map(f64::from)
        );
    }
}

#[test]
fn a_tga_has_runs_of_blue_green_red_and_alpha() {
    let file = tga(10, [3, 1], 32, 8, &[0x81, 1, 2, 3, 4, 0, 5, 6, 7, 8]);
    assert_eq!(
        values(&file, Reading::Uint),
        [[3.0, 2.0, 1.0, 4.0], [3.0, 2.0, 1.0, 4.0], [7.0, 6.0, 5.0, 8.0]]
    );
}

#[test]
fn a_16_bit_tga_has_one_bit_of_alpha_in_its_pixels_or_its_palette() {
    let red_and_blue = [0x00, 0xfc, 0x10, 0x00];
    let expected = |alpha| [[255.0, 0.0, 0.0, 255.0], [0.0, 0.0, 132.0, alpha]];
    assert_eq!(values(&tga(2, [2, 1], 16, 1, &red_and_blue), Reading::Uint), expected(0.0));
    assert_eq!(
        values(&tga(10, [2, 1], 16, 1, &[&[1], &red_and_blue[..]].concat()), Reading::Uint),
        expected(0.0)
    );
    assert_eq!(values(&tga(2, [2, 1], 16, 0, &red_and_blue), Reading::Uint), expected(255.0));
    assert_eq!(values(&tga(2, [2, 1], 15, 0, &red_and_blue), Reading::Uint), expected(255.0));

    // An ID of one byte, and two entries that start at index 7.
    let indexed = |indices: [u8; 2]| {
        let mut file = tga(1, [2, 1], 8, 1, &[&[99], &red_and_blue[..], &indices].concat());
        file[..8].copy_from_slice(&[1, 1, 1, 7, 0, 2, 0, 16]);
        file
    };
    assert_eq!(values(&indexed([7, 8]), Reading::Uint), expected(0.0));
    assert_error(decode(&indexed([7, 9])), "not in its palette");
}

#[test]
fn spare_bits_that_are_all_zero_are_no_alpha() {
    let alpha =
        |bits, descriptor, data: &[u8]| values(&tga(2, [1, 1], bits, descriptor, data), Reading::Raw)[0][3];
    assert_eq!(alpha(32, 0, &[1, 2, 3, 0]), 1.0);
    assert_eq!(alpha(16, 1, &[1, 2]), 1.0);
    assert_eq!(alpha(24, 8, &[1, 2, 3]), 1.0);
    assert_eq!(alpha(32, 0, &[1, 2, 3, 51]), 0.2);
    assert_eq!(alpha(32, 8, &[1, 2, 3, 0]), 0.0);
}

#[test]
fn the_extension_area_says_what_the_alpha_is() {
    for (alpha_type, red, alpha) in [(1, 17.0, 255.0), (2, 17.0, 51.0), (3, 17.0, 51.0), (4, 85.0, 51.0)] {
        let picture = tga(2, [1, 1], 32, 8, &[0, 0, 17, 51]);
        let footer = [&words(&[picture.len() as u32, 0])[..], b"TRUEVISION-XFILE.\0"].concat();
        let file = [&picture[..], &495u16.to_le_bytes(), &[0; 492], &[alpha_type], &footer].concat();
        assert_eq!(straight(&file, Reading::Uint), [[red, 0.0, 0.0, alpha]], "type {alpha_type}");
    }
}

#[test]
fn a_bmp_has_padded_rows_in_either_order_or_a_palette() {
    let rows = [1, 2, 3, 0, 4, 5, 6, 0];
    assert_eq!(reds(&read(&bmp(1, 2, 24, &[], &rows), Reading::Uint)), [6.0, 3.0]);
    assert_eq!(reds(&read(&bmp(1, -2, 24, &[], &rows), Reading::Uint)), [3.0, 6.0]);
    let indexed = bmp(2, 1, 8, &[0x01_0203, 0x04_0506], &[1, 0, 0, 0]);
    assert_eq!(values(&indexed, Reading::Uint), [[4.0, 5.0, 6.0, 1.0], [1.0, 2.0, 3.0, 1.0]]);
}

#[test]
fn bad_files_are_explained() {
    assert_error(decode(&tga(2, [60_000; 2], 24, 0, &[])), "60000 x 60000");
    assert_error(decode(&tga(10, [16_000; 2], 24, 0, &[0xff, 0, 0, 0])), "TGA file is damaged or cut short");
    assert_error(decode(&bmp(30_000, 30_000, 24, &[], &[])), "30000 x 30000");
    assert_error(decode(&bmp(16_000, 16_000, 24, &[], &[0; 99])), "BMP file is damaged or cut short");
}
