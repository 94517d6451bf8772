//! DDS files, written word by word, and the compressed blocks that they share with KTX2.

use simtex_image::Reading;

use crate::support::{assert_error, decode, float_bytes, mip_reds, read, reds, straight, values, words};

const CUBE: u32 = 0xfe00;
const GREY: [u32; 7] = [0x2_0000, 0, 8, 0xff, 0, 0, 0];

/// `format` is the flags, the code, the bits of a pixel and the four masks.
pub fn dds([width, height, depth]: [u32; 3], mips: u32, format: [u32; 7], caps: u32, data: &[u8]) -> Vec<u8> {
    let start = [124, 0x82_1007, height, width, 0, depth, mips];
    [b"DDS ", &words(&[&start[..], &[0; 11], &[32], &format, &[0x1000, caps, 0, 0, 0]].concat())[..], data]
        .concat()
}

pub fn code(letters: &[u8; 4]) -> [u32; 7] {
    [4, u32::from_le_bytes(*letters), 0, 0, 0, 0, 0]
}

fn dx10([width, height, layers]: [u32; 3], format: u32, data: &[u8]) -> Vec<u8> {
    dds([width, height, 0], 1, code(b"DX10"), 0, &[&words(&[format, 3, 0, layers, 0]), data].concat())
}

/// A block of 128 bits from `(value, bits)`, the lowest first.
fn block(fields: &[(u128, u32)]) -> [u8; 16] {
    fields.iter().rev().fold(0, |block, &(value, bits)| block << bits | value).to_le_bytes()
}

#[test]
fn masks_say_where_the_channels_are() {
    let pixel = |format, data: &[u8]| values(&dds([1; 3], 1, format, 0, data), Reading::Uint)[0];
    assert_eq!(
        pixel([0x41, 0, 32, 0xff_0000, 0xff00, 0xff, 0xff00_0000], &[1, 2, 3, 4]),
        [3.0, 2.0, 1.0, 4.0]
    );
    assert_eq!(pixel([0x40, 0, 24, 0xff, 0xff00, 0xff_0000, 0], &[1, 2, 3]), [1.0, 2.0, 3.0, 255.0]);
    assert_eq!(pixel([0x40, 0, 16, 0xf800, 0x7e0, 0x1f, 0], &[0xa0, 0xfa]), [255.0, 85.0, 0.0, 255.0]);
    assert_eq!(pixel([0x2_0001, 0, 16, 0xff, 0, 0, 0xff00], &[1, 2]), [1.0, 1.0, 1.0, 2.0]);
    assert_eq!(pixel([0x2_0001, 0, 16, 0xff, 0xff, 0xff, 0xff00_0000], &[1, 2]), [1.0, 1.0, 1.0, 2.0]);
    assert_eq!(pixel([0x2_0000, 0, 16, 0xffff, 0, 0, 0], &[1, 2])[..3], [513.0; 3]);
    assert_eq!(pixel([2, 0, 8, 0, 0, 0, 0xff], &[7]), [0.0, 0.0, 0.0, 7.0]);
}

#[test]
fn floats_keep_their_values() {
    let old = dds([1; 3], 1, [4, 115, 0, 0, 0, 0, 0], 0, &float_bytes(&[-3.0, 70_001.0]));
    assert_eq!(values(&old, Reading::Color), [[-3.0, 70_001.0, 0.0, 1.0]]);
    let shared_exponent = dx10([1; 3], 67, &words(&[25 << 27 | 3 << 18 | 2 << 9 | 511]));
    assert_eq!(values(&shared_exponent, Reading::Color), [[1022.0, 4.0, 6.0, 1.0]]);
}

#[test]
fn faces_layers_and_slices_come_with_their_mips() {
    let faces: Vec<u8> = (0..6).flat_map(|face| [face, face, face, face, 10 + face]).collect();
    let mips = mip_reds(&dds([2, 2, 0], 2, GREY, CUBE, &faces));
    assert_eq!(mips[0], ([2, 2, 6], (0..24).map(|at| at / 4).collect()));
    assert_eq!(mips[1], ([1, 1, 6], (10..16).collect()));

    let volume = dds([2, 1, 2], 2, GREY, 0x20_0000, &[1, 2, 3, 4, 5]);
    assert_eq!(mip_reds(&volume), [([2, 1, 2], vec![1, 2, 3, 4]), ([1, 1, 1], vec![5])]);
    assert_eq!(mip_reds(&dx10([1, 1, 3], 61, &[1, 2, 3])), [([1, 1, 3], vec![1, 2, 3])]);
}

/// Replaces one word of the header.
fn with_word(mut file: Vec<u8>, offset: usize, word: u32) -> Vec<u8> {
    file[offset..][..4].copy_from_slice(&word.to_le_bytes());
    file
}

#[test]
fn rows_are_padded_if_the_pitch_says_so_and_the_file_is_long_enough() {
    let pitched = |size, mips, pitch, data: &[u8]| {
        mip_reds(&with_word(with_word(dds(size, mips, GREY, 0, data), 8, 0x82_100f), 20, pitch))
    };
    let rows = ([3, 2, 1], vec![1, 2, 3, 4, 5, 6]);
    for (pitch, data) in [
        (4, &[1, 2, 3, 0, 4, 5, 6, 0][..]),
        (4, &[1, 2, 3, 0, 4, 5, 6]),
        (5, &[1, 2, 3, 0, 0, 4, 5, 6, 0, 0]),
        (4, &[1, 2, 3, 4, 5, 6]),
        (3, &[1, 2, 3, 4, 5, 6, 0, 0]),
        (0, &[1, 2, 3, 4, 5, 6]),
        (u32::MAX, &[1, 2, 3, 4, 5, 6]),
    ] {
        assert_eq!(pitched([3, 2, 0], 1, pitch, data), std::slice::from_ref(&rows), "{pitch}, {data:?}");
    }
    assert_eq!(pitched([3, 2, 0], 2, 4, &[1, 2, 3, 0, 4, 5, 6, 0, 7, 0, 0, 0]), [rows, ([1; 3], vec![7])]);
    let only_mips_padded = [&[9; 16][..], &[1, 2, 0, 0, 3, 4, 0, 0]].concat();
    assert_eq!(pitched([4, 4, 0], 2, 4, &only_mips_padded)[1], ([2, 2, 1], vec![1, 2, 3, 4]));
}

#[test]
fn the_caps_stand_in_for_forgotten_flags() {
    let unflagged = |file| with_word(with_word(file, 8, 0x1007), 108, 0x40_1008);
    let volume = unflagged(dds([2, 1, 2], 2, GREY, 0x20_0000, &[1, 2, 3, 4, 5]));
    assert_eq!(mip_reds(&volume), [([2, 1, 2], vec![1, 2, 3, 4]), ([1, 1, 1], vec![5])]);
}

#[test]
fn masks_that_direct3d_9_used_loosely_are_read_as_it_meant_them() {
    let ten_bits =
        |red, blue| dds([1; 3], 1, [0x41, 0, 32, red, 0xf_fc00, blue, 3 << 30], 0, &words(&[0xc000_03ff]));
    let swapped = ten_bits(0x3ff0_0000, 0x3ff);
    assert_eq!(values(&swapped, Reading::Raw), [[1.0, 0.0, 0.0, 1.0]]);
    assert_eq!(values(&ten_bits(0x3ff, 0x3ff0_0000), Reading::Raw), [[1.0, 0.0, 0.0, 1.0]]);
    let by_nvidia = with_word(swapped, 68, u32::from_le_bytes(*b"NVTT"));
    assert_eq!(values(&by_nvidia, Reading::Raw), [[0.0, 0.0, 1.0, 1.0]]);
    let float = dds([1; 3], 1, [0x40, 0, 32, u32::MAX, 0, 0, 0], 0, &float_bytes(&[-2.5]));
    assert_eq!(reds(&read(&float, Reading::Raw)), [-2.5]);
}

#[test]
fn either_header_can_say_that_colours_are_premultiplied() {
    for (mode, red) in [(1, 17.0), (2, 85.0)] {
        let file = with_word(dx10([1; 3], 28, &[17, 0, 0, 51]), 144, mode);
        assert_eq!(straight(&file, Reading::Uint), [[red, 0.0, 0.0, 51.0]]);
    }
    // A third of white, with an alpha of two thirds.
    let block = [0xaa, 0, 0, 0, 0, 0, 0, 0, 0xff, 0xff, 0, 0, 3, 0, 0, 0];
    for (letters, grey) in [(b"DXT3", 85.0), (b"DXT2", 128.0)] {
        assert_eq!(
            straight(&dds([1; 3], 1, code(letters), 0, &block), Reading::Uint),
            [[grey, grey, grey, 170.0]]
        );
    }
}

#[test]
fn bc1_to_bc3_blend_two_colours_and_are_cut_at_the_edges() {
    // White and black, and in the first row each of the four indices.
    let colors = [0xff, 0xff, 0, 0, 0b1110_0100, 0, 0, 0];
    let file = dds([6, 1, 0], 1, code(b"DXT1"), 0, &colors.repeat(2));
    assert_eq!(reds(&read(&file, Reading::Uint)), [255.0, 0.0, 170.0, 85.0, 255.0, 0.0]);

    let alphas = |letters, data: &[u8]| -> Vec<f64> {
        values(&dds([2, 1, 0], 1, code(letters), 0, data), Reading::Uint)
            .iter()
            .map(|texel| texel[3])
            .collect()
    };
    assert_eq!(alphas(b"DXT1", &[0, 0, 0xff, 0xff, 0b1100, 0, 0, 0]), [255.0, 0.0]);
    assert_eq!(alphas(b"DXT3", &[[0x21, 0, 0, 0, 0, 0, 0, 0], colors].concat()), [17.0, 34.0]);
    assert_eq!(alphas(b"DXT5", &[[70, 0, 0b01_0000, 0, 0, 0, 0, 0], colors].concat()), [70.0, 60.0]);
}

#[test]
fn bc4_and_bc5_are_data_of_more_than_8_bits() {
    let seventh = [1, 0, 7, 0, 0, 0, 0, 0];
    let [red, ..] = values(&dds([1; 3], 1, code(b"ATI1"), 0, &seventh), Reading::Color)[0];
    assert!((red - 1.0 / 7.0 / 255.0).abs() < 1e-6, "{red}");
    let extremes = [[127, 0, 0, 0, 0, 0, 0, 0], [0x81, 0, 0, 0, 0, 0, 0, 0]].concat();
    assert_eq!(values(&dx10([1; 3], 84, &extremes), Reading::Color), [[1.0, -1.0, 0.0, 1.0]]);
}

#[test]
fn bc6h_and_bc7_give_their_endpoints() {
    // Mode 11 has plain endpoints of 10 bits, of which the largest is the largest half.
    let hdr = block(&[(3, 5), (1023, 10), (0, 10), (1023, 10)]);
    assert_eq!(values(&dx10([1; 3], 95, &hdr), Reading::Color), [[65504.0, 0.0, 65504.0, 1.0]]);
    // Mode 6 has two endpoints of 7 bits for each channel, and a last bit for each endpoint.
    let ldr = block(&[(64, 7), (10, 14), (20, 14), (30, 14), (40, 14), (1, 2)]);
    assert_eq!(values(&dx10([1; 3], 98, &ldr), Reading::Uint), [[21.0, 41.0, 61.0, 81.0]]);
}

#[test]
fn bad_files_are_explained() {
    assert_error(decode(&dds([99_999, 9, 0], 1, GREY, 0, &[])), "99999 x 9");
    assert_error(decode(&dx10([9999, 9999, u32::MAX], 61, &[])), "bytes of memory");
    assert_error(decode(&dds([2, 2, 0], 2, GREY, 0, &[0; 4])), "take 5 bytes, but 4 follow");
    assert_error(decode(&dds([2, 2, 0], 99, GREY, 0, &[0; 200])), "99 mips");
    assert_error(decode(&dds([1; 3], 1, GREY, 0x600, &[0])), "lacks faces");
    assert_error(
        decode(&dds([1; 3], 1, code(b"UYVY"), 0, &[0; 4])),
        "\"UYVY\"; save it as RGBA or as BC1 to BC7",
    );
    assert_error(decode(&dx10([1; 3], 103, &[0; 4])), "NV12");
}
