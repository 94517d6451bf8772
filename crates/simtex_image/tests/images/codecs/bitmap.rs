//! TGA and BMP files, written byte by byte.

use simtex_image::Reading;

use crate::support::{assert_error, decode, read, reds, values, words};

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
