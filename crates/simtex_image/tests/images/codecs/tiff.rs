//! TIFF files, written tag by tag.

use simtex_image::Reading;

use crate::support::{assert_error, decode, float_bytes, noise, read, reds, straight, values};

const BITS: u16 = 258;
const PHOTOMETRIC: u16 = 262;
const SAMPLES: u16 = 277;
const SAMPLE_FORMAT: u16 = 339;
const COMPRESSION: u16 = 259;
const PREDICTOR: u16 = 317;
const TILE_WIDTH: u16 = 322;
const EXTRA_SAMPLES: u16 = 338;

/// A width, a height, more tags, and the bytes of each strip or tile.
pub type Page<'a> = (u16, u16, &'a [(u16, &'a [u16])], &'a [&'a [u8]]);

/// A little-endian file in which every tag holds 16-bit values.
pub fn tiff(pages: &[Page<'_>]) -> Vec<u8> {
    let (mut file, mut link) = (b"II*\0\0\0\0\0".to_vec(), 4);
    for &(width, height, more, strips) in pages {
        let mut tags = std::collections::BTreeMap::from([(256, vec![width]), (257, vec![height])]);
        tags.extend([(BITS, vec![8]), (PHOTOMETRIC, vec![1])]);
        let [offsets, lengths] =
            if more.iter().any(|tag| tag.0 == TILE_WIDTH) { [324, 325] } else { [273, 279] };
        for strip in strips {
            tags.entry(offsets).or_default().push(if strip.is_empty() { 0 } else { file.len() as u16 });
            tags.entry(lengths).or_default().push(strip.len() as u16);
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

/// Packs a row of samples, the highest bit first.
fn bit_stream(samples: &[u64], bits: u16) -> Vec<u8> {
    let stream: Vec<u8> =
        samples.iter().flat_map(|value| (0..bits).rev().map(move |bit| (value >> bit & 1) as u8)).collect();
    stream
        .chunks(8)
        .map(|byte| byte.iter().zip((0..8).rev()).map(|(bit, place)| bit << place).sum())
        .collect()
}

#[test]
fn samples_may_have_any_depth() {
    for bits in (3..32).filter(|bits| ![4, 8, 16, 24].contains(bits)) {
        let max = (1 << bits) - 1;
        let data = [bit_stream(&[0, 1, max], bits), bit_stream(&[max - 1, 2, 3], bits)].concat();
        let file = |format| tiff(&[(3, 2, &[(BITS, &[bits]), (SAMPLE_FORMAT, &[format])], &[&data])]);
        let stored = [0, 1, max, max - 1, 2, 3].map(|value| value as f64);
        assert_eq!(reds(&read(&file(1), Reading::Uint)), stored, "{bits} bits");
        assert_eq!(reds(&read(&file(2), Reading::Sint)), [0.0, 1.0, -1.0, -2.0, 2.0, 3.0], "{bits} bits");
        if bits < 16 {
            let fractions = stored.map(|value| f64::from((value / max as f64) as f32));
            assert_eq!(
                values(&file(1), Reading::Raw),
                fractions.map(|grey| [grey, grey, grey, 1.0]),
                "{bits} bits"
            );
        }
    }
    let three_bytes =
        |format, data: &[u8]| tiff(&[(1, 1, &[(BITS, &[24]), (SAMPLE_FORMAT, &[format])], &[data])]);
    assert_eq!(reds(&read(&three_bytes(1, &[1, 2, 3]), Reading::Uint)), [197_121.0]);
    assert_eq!(reds(&read(&three_bytes(3, &[0, 0x80, 0x80 | 64]), Reading::Raw)), [-3.0]);
}

/// The code of each compression, and `rows` in it.
fn compressions(rows: &[u8]) -> [(u16, Vec<u8>); 6] {
    use weezl::{BitOrder, encode::Encoder};
    let pack_bits =
        rows.chunk_by(|a, b| a == b).flat_map(|run| [0x80, 1u8.wrapping_sub(run.len() as u8), run[0]]);
    [
        (1, rows.to_vec()),
        (5, Encoder::with_tiff_size_switch(BitOrder::Msb, 8).encode(rows).unwrap()),
        (5, Encoder::new(BitOrder::Lsb, 8).encode(rows).unwrap()),
        (8, miniz_oxide::deflate::compress_to_vec_zlib(rows, 6)),
        (32773, pack_bits.collect()),
        (50000, ruzstd::encoding::compress_to_vec(rows, ruzstd::encoding::CompressionLevel::Fastest)),
    ]
}

#[test]
fn each_compression_is_undone_in_either_fill_order() {
    // The last run goes on past the picture's 40 rows of 30.
    let rows = [noise(1150), vec![7; 110]].concat();
    for (code, packed) in compressions(&rows) {
        let reversed: Vec<u8> = packed.iter().map(|byte| byte.reverse_bits()).collect();
        let file =
            |height, order, data| tiff(&[(30, height, &[(COMPRESSION, &[code]), (266, &[order])], &[data])]);
        for (order, data) in [(1, &packed), (2, &reversed)] {
            let found = reds(&read(&file(40, order, data), Reading::Uint));
            assert!(
                found.iter().map(|&red| red as u8).eq(rows[..1200].iter().copied()),
                "{code}, order {order}"
            );
            assert_error(decode(&file(43, order, data)), "damaged");
        }
    }
}

#[test]
fn tiles_may_reach_past_both_edges_in_planes_or_not() {
    let sample = |x: usize, y: usize, channel: usize| (x + 7 * y + 50 * channel) as u8;
    let expected: Vec<_> = (0..18 * 19)
        .map(|at| [0, 1, 2].map(|channel| f64::from(sample(at % 19, at / 19, channel))))
        .collect();
    for (configuration, planes) in [(1, vec![vec![0, 1, 2]]), (2, vec![vec![0], vec![1], vec![2]])] {
        let mut tiles: Vec<Vec<u8>> = Vec::new();
        for channels in planes {
            for [left, top] in [[0, 0], [16, 0], [0, 16], [16, 16]] {
                let pixel =
                    |at: usize| channels.iter().map(move |&c| sample(left + at % 16, top + at / 16, c));
                tiles.push((0..256).flat_map(pixel).collect());
            }
        }
        let rgb = [
            (PHOTOMETRIC, &[2][..]),
            (SAMPLES, &[3]),
            (284, &[configuration]),
            (TILE_WIDTH, &[16]),
            (323, &[16]),
        ];
        let file = tiff(&[(19, 18, &rgb, &tiles.iter().map(Vec::as_slice).collect::<Vec<_>>())]);
        assert!(
            values(&file, Reading::Uint).iter().map(|texel| &texel[..3]).eq(&expected),
            "{configuration}"
        );
    }
}

#[test]
fn a_strip_that_a_sparse_file_leaves_out_is_zero() {
    let file = tiff(&[(2, 2, &[(278, &[1])], &[&[], &[3, 4]])]);
    assert_eq!(reds(&read(&file, Reading::Uint)), [0.0, 0.0, 3.0, 4.0]);
}

#[test]
fn predictors_are_undone_across_bytes() {
    let wide = tiff(&[(3, 1, &[(BITS, &[16]), (PREDICTOR, &[2])], &[&shorts(&[255, 1, 0xffff])])]);
    assert_eq!(reds(&read(&wide, Reading::Uint)), [255.0, 256.0, 255.0]);
    // 1 and -2.5 are 3f800000 and c0200000, so the bytes are the differences of 3f c0 80 20 0 0 0 0.
    let tags = [(BITS, &[32][..]), (SAMPLE_FORMAT, &[3]), (PREDICTOR, &[3])];
    let floats = tiff(&[(2, 1, &tags, &[&[0x3f, 0x81, 0xc0, 0xa0, 0xe0, 0, 0, 0]])]);
    assert_eq!(reds(&read(&floats, Reading::Raw)), [1.0, -2.5]);
}

#[test]
fn the_marked_sample_is_the_alpha_and_may_be_premultiplied() {
    for (mark, grey) in [(1, 85.0), (2, 17.0)] {
        let tags = [(PHOTOMETRIC, &[2][..]), (SAMPLES, &[5]), (EXTRA_SAMPLES, &[0, mark])];
        let colored = tiff(&[(1, 1, &tags, &[&[17, 17, 17, 99, 51]])]);
        let inverted =
            tiff(&[(1, 1, &[(PHOTOMETRIC, &[0]), (SAMPLES, &[2]), (EXTRA_SAMPLES, &[mark])], &[&[238, 51]])]);
        for file in [colored, inverted] {
            assert_eq!(values(&file, Reading::Uint), [[17.0, 17.0, 17.0, 51.0]]);
            assert_eq!(straight(&file, Reading::Uint), [[grey, grey, grey, 51.0]]);
        }
    }
}

#[test]
fn a_leading_thumbnail_is_passed_over() {
    let thumbnail: Page<'_> = (1, 1, &[(254, &[1])], &[&[9]]);
    assert_eq!(reds(&read(&tiff(&[thumbnail, (2, 1, &[], &[&[1, 2]])]), Reading::Uint)), [1.0, 2.0]);
    assert_eq!(reds(&read(&tiff(&[thumbnail]), Reading::Uint)), [9.0]);
}

#[test]
fn bad_files_are_explained() {
    assert_error(decode(&tiff(&[(2, 1, &[], &[&[1, 2]]), (1, 1, &[], &[&[9]])])), "pages differ");
    assert_error(decode(&tiff(&[(60_000, 60_000, &[], &[&[0]])])), "60000 x 60000");
    assert_error(decode(&tiff(&[(99, 99, &[(279, &[9801])], &[&[0]])])), "ends before the picture does");
    let cmyk: &[(u16, &[u16])] = &[(PHOTOMETRIC, &[5]), (SAMPLES, &[4]), (BITS, &[8; 4])];
    assert_error(decode(&tiff(&[(1, 1, cmyk, &[&[0; 4]])])), "CMYK");
}
