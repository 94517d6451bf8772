//! KTX2 files, written word by word, and what an export holds.

use ruzstd::encoding::{CompressionLevel, compress_to_vec};
use simtex_image::{FileFormat, Reading, Texels, TextureAlpha, TextureData};
use wgpu_types::{TextureFormat, TextureViewDimension as Dimension};

use crate::support::{assert_error, decode, mip_reds, noise, straight, values, words};

const R8_UNORM: u32 = 9;
const ZSTANDARD: u32 = 2;
const ZLIB: u32 = 3;

/// `shape` is the width, height, depth, layers and faces, and `entry` a key and its value.
pub fn ktx2(format: u32, shape: [u32; 5], scheme: u32, entry: &str, mips: &[&[u8]]) -> Vec<u8> {
    let description = 80 + 24 * mips.len() as u32;
    let entry_length = 4 + entry.len() as u32;
    let index = [description, 4, description + 4, entry_length, 0, 0, 0, 0];
    let mut header = [&[format, 1][..], &shape, &[mips.len() as u32, scheme], &index].concat();
    let mut offset = description + 4 + entry_length;
    for mip in mips {
        header.extend([offset, 0, mip.len() as u32, 0, 0, 0]);
        offset += mip.len() as u32;
    }
    header.extend([4, entry.len() as u32]);
    [b"\xabKTX 20\xbb\r\n\x1a\n", &words(&header)[..], entry.as_bytes(), &mips.concat()].concat()
}

#[test]
fn layers_and_slices_come_with_their_mips() {
    let array = ktx2(R8_UNORM, [2, 1, 0, 2, 1], 0, "", &[&[1, 2, 3, 4], &[5, 6]]);
    assert_eq!(mip_reds(&array), [([2, 1, 2], vec![1, 2, 3, 4]), ([1, 1, 2], vec![5, 6])]);
    let volume = ktx2(R8_UNORM, [2, 1, 2, 0, 1], 0, "", &[&[1, 2, 3, 4], &[5]]);
    assert_eq!(mip_reds(&volume), [([2, 1, 2], vec![1, 2, 3, 4]), ([1, 1, 1], vec![5])]);
}

#[test]
fn supercompression_is_undone() {
    let faces = [1, 2, 3, 4, 5, 6];
    let zstandard = compress_to_vec(&faces[..], CompressionLevel::Fastest);
    for (scheme, data) in
        [(ZSTANDARD, zstandard), (ZLIB, miniz_oxide::deflate::compress_to_vec_zlib(&faces, 6))]
    {
        assert_eq!(
            mip_reds(&ktx2(R8_UNORM, [1, 1, 0, 0, 6], scheme, "", &[&data])),
            [([1, 1, 6], (1..=6).collect())]
        );
        for wrong_shape in [[1, 1, 0, 0, 1], [3, 3, 0, 0, 1]] {
            assert_error(decode(&ktx2(R8_UNORM, wrong_shape, scheme, "", &[&data])), "damaged");
        }
    }
}

#[test]
fn the_orientation_and_the_swizzle_are_honoured() {
    let upward = ktx2(R8_UNORM, [1, 2, 0, 0, 1], 0, "KTXorientation\0ru\0", &[&[1, 2], &[3]]);
    assert_eq!(mip_reds(&upward), [([1, 2, 1], vec![2, 1]), ([1, 1, 1], vec![3])]);
    let pair = |swizzle| ktx2(16, [1, 1, 0, 0, 1], 0, swizzle, &[&[1, 2]]);
    assert_eq!(values(&pair("KTXswizzle\0rrrg\0"), Reading::Uint), [[1.0, 1.0, 1.0, 2.0]]);
    assert_eq!(values(&pair("KTXswizzle\0g1r0\0"), Reading::Uint), [[2.0, 255.0, 1.0, 0.0]]);
    assert_error(decode(&pair("KTXswizzle\0xyzw\0")), "xyzw");
}

#[test]
fn a_volume_that_runs_outwards_has_the_slices_of_each_mip_reversed() {
    let outwards = |shape, mips| mip_reds(&ktx2(R8_UNORM, shape, 0, "KTXorientation\0rdo\0", mips));
    let volume = outwards([1, 1, 4, 0, 1], &[&[1, 2, 3, 4], &[5, 6]]);
    assert_eq!(volume, [([1, 1, 4], vec![4, 3, 2, 1]), ([1, 1, 2], vec![6, 5])]);
    assert_eq!(outwards([1, 1, 0, 2, 1], &[&[1, 2]]), [([1, 1, 2], vec![1, 2])], "layers have no direction");
}

#[test]
fn premultiplied_colours_are_divided_in_linear_light() {
    for format in [TextureFormat::Rgba8UnormSrgb, TextureFormat::Rgba8Unorm, TextureFormat::Rgba32Float] {
        let texels = Texels::from_fn(format, [1; 3], |_, _, _| [0.4, 0.2, 0.0, 0.4]).unwrap();
        for (alpha, red) in [(TextureAlpha::Premultiplied, 1.0), (TextureAlpha::Straight, 0.4)] {
            let data = TextureData::new(Dimension::D2, vec![texels.clone()]).unwrap().with_alpha(alpha);
            let found = straight(&data.encode(FileFormat::Ktx2).unwrap(), Reading::Color)[0];
            let is_near = found.iter().zip([red, red / 2.0, 0.0, 0.4]).all(|(a, b)| (a - b).abs() < 0.01);
            assert!(is_near, "{format:?}, {alpha:?}: {found:?}");
        }
    }
}

#[test]
fn bc1_without_alpha_is_opaque() {
    let file = ktx2(131, [1, 1, 0, 0, 1], 0, "", &[&[0, 0, 0xff, 0xff, 3, 0, 0, 0]]);
    assert_eq!(values(&file, Reading::Raw), [[0.0, 0.0, 0.0, 1.0]]);
}

#[test]
fn bad_files_are_explained() {
    assert_error(decode(&ktx2(0, [4, 4, 0, 0, 1], 1, "", &[&[0]])), "Basis Universal");
    assert_error(decode(&ktx2(157, [4, 4, 0, 0, 1], 0, "", &[&[0; 16]])), "ASTC_4x4");
    assert_error(decode(&ktx2(R8_UNORM, [99_999, 9, 0, 0, 1], 0, "", &[&[0]])), "99999 x 9");
    assert_error(decode(&ktx2(R8_UNORM, [1, 1, 2, 2, 1], 0, "", &[&[0; 4]])), "array of volumes");
    assert_error(decode(&ktx2(R8_UNORM, [2, 2, 0, 0, 1], 0, "", &[&[0; 3]])), "3 bytes in place of 4");
}

#[test]
fn an_export_has_its_shape_and_each_mip_aligned_from_the_smallest_up() {
    let cases = [
        (Dimension::D2, [1, 1], (0, 0, 1)),
        (Dimension::D2Array, [1, 1], (0, 1, 1)),
        (Dimension::Cube, [6, 6], (0, 0, 6)),
        (Dimension::D3, [5, 2], (5, 0, 1)),
    ];
    for (dimension, [layers, fewer], expected) in cases {
        let mip = |side: u32, layers| {
            let bytes = noise((side * side * layers * 16) as usize);
            Texels::new(TextureFormat::Rgba32Float, [side, side, layers], bytes).unwrap()
        };
        let data = TextureData::new(dimension, vec![mip(3, layers), mip(1, fewer)]).unwrap();
        let file = data.clone().with_alpha(TextureAlpha::Premultiplied).encode(FileFormat::Ktx2).unwrap();
        let reader = ::ktx2::Reader::new(&file).unwrap();
        let header = reader.header();
        assert_eq!((header.pixel_depth, header.layer_count, header.face_count), expected);
        assert_eq!((header.format, header.type_size), (Some(::ktx2::Format::R32G32B32A32_SFLOAT), 4));
        assert_eq!((reader.is_alpha_premultiplied(), reader.writer()), (Some(true), Some("simtex\0")));
        assert!(reader.levels().map(|level| level.data).eq(data.mips().iter().map(Texels::bytes)));
        let offsets: Vec<_> =
            reader.levels().map(|level| file.element_offset(&level.data[0]).unwrap()).collect();
        assert!(offsets[1] < offsets[0] && offsets.iter().all(|offset| offset % 16 == 0), "{offsets:?}");
    }
}
