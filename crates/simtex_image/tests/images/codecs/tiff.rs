//! TIFF files, written tag by tag.

use simtex_image::Reading;

use crate::support::{assert_error, decode, float_bytes, read, reds, values};

const BITS: u16 = 258;
const PHOTOMETRIC: u16 = 262;
const SAMPLES: u16 = 277;
const SAMPLE_FORMAT: u16 = 339;

/// A width, a height, more tags, and the bytes of each strip.
pub type Page<'a> = (u16, u16, &'a [(u16, &'a [u16])], &'a [&'a [u8]]);

/// A little-endian file in which every tag holds 16-bit values.
pub fn tiff(pages: &[Page<'_>]) -> Vec<u8> {
    let (mut file, mut link) = (b"II*\0\0\0\0\0".to_vec(), 4);
    for &(width, height, more, strips) in pages {
        let mut tags = std::collections::BTreeMap::from([(256, vec![width]), (257, vec![height])]);
        tags.extend([(BITS, vec![8]), (PHOTOMETRIC, vec![1])]);
        for strip in strips {
            tags.entry(273).or_default().push(file.len() as u16);
            tags.entry(279).or_default().push(strip.len() as u16);
            file.extend(*strip);
        }
        tags.extend(more.iter().map(|&(tag, values)| (tag, values.to_vec())));
        let mut directory = shorts(&[tags.len() as u16]);
        for (tag, mut values) in tags {
            directory.extend(shorts(&[tag, 3, values.len() as u16, 0]));
            if values.len() > 2 {
                let offset = file.len() as u16;
                file.extend(shorts(&std::mem::replace(&mut values, vec![offset])));
            }
            directory.extend(shorts(&[values[0], values.get(1).copied().unwrap_or(0)]));
        }
        let start = file.len() as u32;
        file[link..][..4].copy_from_slice(&start.to_le_bytes());
        file.extend(directory);
        link = file.len();
        file.extend([0; 4]);
    }
    file
}

fn shorts(values: &[u16]) -> Vec<u8> {
    values.iter().flat_map(|value| value.to_le_bytes()).collect()
}

#[test]
fn heights_keep_all_their_bits() {
    let page =
        |bits, format, data: &[u8]| tiff(&[(2, 1, &[(BITS, &[bits]), (SAMPLE_FORMAT, &[format])], &[data])]);
    assert_eq!(reds(&read(&page(16, 1, &shorts(&[1, 65534])), Reading::Uint)), [1.0, 65534.0]);
    assert_eq!(reds(&read(&page(16, 2, &shorts(&[8848, 0xfffe])), Reading::Raw)), [8848.0, -2.0]);
    assert_eq!(reds(&read(&page(16, 3, &shorts(&[0x3c00, 0xc000])), Reading::Color)), [1.0, -2.0]);
    assert_eq!(
        reds(&read(&page(32, 3, &float_bytes(&[0.1, -9e9])), Reading::Color)),
        [0.1f32, -9e9].map(f64::from)
    );
}

#[test]
fn an_extra_channel_is_alpha_however_it_is_marked_and_packed() {
    let expected = [[1.0, 2.0, 3.0, 4.0], [11.0, 22.0, 33.0, 44.0]];
    let differences = miniz_oxide::deflate::compress_to_vec_zlib(&[1, 2, 3, 4, 10, 20, 30, 40], 6);
    for mark in 0..3 {
        let rgba = [(PHOTOMETRIC, &[2][..]), (SAMPLES, &[4]), (BITS, &[8; 4]), (338, &[mark])];
        let page =
            |more: &[(u16, &[u16])], strips: &[&[u8]]| tiff(&[(2, 1, &[&rgba, more].concat(), strips)]);
        let predicted = page(&[(259, &[8]), (317, &[2])], &[&differences]);
        let planar = page(&[(284, &[2])], &[&[1, 11], &[2, 22], &[3, 33], &[4, 44]]);
        let five = page(
            &[(SAMPLES, &[5]), (BITS, &[8; 5]), (338, &[mark, 0])],
            &[&[1, 2, 3, 4, 5, 11, 22, 33, 44, 55]],
        );
        for file in [predicted, planar, five] {
            assert_eq!(values(&file, Reading::Uint), expected, "mark {mark}");
        }
    }
}

#[test]
fn palettes_and_single_bits_are_expanded() {
    let map = [0x0101, 0x0202, 0x0303, 0x0404, 0x0505, 0x0606];
    let indexed = tiff(&[(2, 1, &[(BITS, &[1]), (PHOTOMETRIC, &[3]), (320, &map)], &[&[0b1000_0000]])]);
    assert_eq!(values(&indexed, Reading::Uint), [[2.0, 4.0, 6.0, 1.0], [1.0, 3.0, 5.0, 1.0]]);
    let grey = tiff(&[(3, 2, &[(BITS, &[2])], &[&[0b0001_1000, 0b1100_0100]])]);
    assert_eq!(reds(&read(&grey, Reading::Uint)), [0.0, 85.0, 170.0, 255.0, 0.0, 85.0]);
}

#[test]
fn pages_are_upright_layers_and_a_thumbnail_is_none() {
    let turned: &[(u16, &[u16])] = &[(274, &[8])];
    let file =
        tiff(&[(2, 1, turned, &[&[1, 2]]), (1, 1, &[(254, &[1])], &[&[9]]), (2, 1, turned, &[&[3, 4]])]);
    let texels = read(&file, Reading::Uint);
    assert_eq!((texels.size(), reds(&texels)), ([1, 2, 2], vec![2.0, 1.0, 4.0, 3.0]));
}

#[test]
fn bad_files_are_explained() {
    assert_error(decode(&tiff(&[(2, 1, &[], &[&[1, 2]]), (1, 1, &[], &[&[9]])])), "pages differ");
    assert_error(decode(&tiff(&[(60_000, 60_000, &[], &[&[0]])])), "60000 x 60000");
    assert_error(decode(&tiff(&[(99, 99, &[(279, &[9801])], &[&[0]])])), "ends before the picture does");
    let cmyk: &[(u16, &[u16])] = &[(PHOTOMETRIC, &[5]), (SAMPLES, &[4]), (BITS, &[8; 4])];
    assert_error(decode(&tiff(&[(1, 1, cmyk, &[&[0; 4]])])), "CMYK");
}
