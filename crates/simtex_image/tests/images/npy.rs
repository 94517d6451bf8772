//! NPY files, and through them what holds for every picture: layers, readings and limits.

use simtex_image::{DecodeLimits, FileFormat, Picture, Reading, Texels};
use wgpu_types::TextureFormat::*;

use crate::support::{assert_error, decode, float_bytes, npy, npy_with_header, read, reds, values};

#[test]
fn an_export_is_version_1_with_four_axes() {
    let file = Texels::new(Rg8Sint, [3, 2, 1], vec![0xff; 12]).unwrap().encode(FileFormat::Npy).unwrap();
    let header = "{'descr': '<i4', 'fortran_order': False, 'shape': (1, 2, 3, 2), }";
    assert_eq!(file, npy_with_header(&format!("{header:<117}\n"), &[0xff; 48]));
}

#[test]
fn every_element_type_is_read_in_both_byte_orders() {
    let cases: [(&str, &[u8], f64); 12] = [
        ("b1", &[1], 1.0),
        ("u1", &[51], 0.2),
        ("i1", &[0xfe], -2.0),
        ("u2", &[0xff, 0], f64::from(255.0f32 / 65535.0)),
        ("i2", &(-300i16).to_le_bytes(), -300.0),
        ("u4", &70_000u32.to_le_bytes(), 70_000.0),
        ("i4", &(-70_000i32).to_le_bytes(), -70_000.0),
        ("u8", &7u64.to_le_bytes(), 7.0),
        ("i8", &(-7i64).to_le_bytes(), -7.0),
        ("f2", &[0x00, 0x3e], 1.5),
        ("f4", &0.1f32.to_le_bytes(), f64::from(0.1f32)),
        ("f8", &0.1f64.to_le_bytes(), f64::from(0.1f32)),
    ];
    for (code, little, value) in cases {
        let big: Vec<u8> = little.iter().rev().copied().collect();
        for (order, data) in [('<', little), ('>', &big)] {
            let file = npy(&format!("{order}{code}"), "(1, 1)", data);
            assert_eq!(values(&file, Reading::Raw), [[value, value, value, 1.0]], "{order}{code}");
        }
    }
}

#[test]
fn later_versions_and_other_writers_spellings_are_read() {
    let header = br#"{"shape":(1L,2L),"fortran_order":False,"descr":"|u1"}"#;
    for version in [2, 3] {
        let length = (header.len() as u32).to_le_bytes();
        let file = [&b"\x93NUMPY"[..], &[version, 0], &length, header, &[4, 5]].concat();
        assert_eq!(reds(&read(&file, Reading::Uint)), [4.0, 5.0]);
    }
}

#[test]
fn the_shape_gives_size_and_channels() {
    let data: Vec<u8> = (1..=30).collect();
    for (shape, size, first) in [
        ("(2, 3)", [3, 2, 1], [1.0, 1.0, 1.0, 1.0]),
        ("(2, 3, 2)", [3, 2, 1], [1.0, 2.0, 0.0, 1.0]),
        ("(2, 3, 4)", [3, 2, 1], [1.0, 2.0, 3.0, 4.0]),
        ("(2, 3, 5)", [5, 3, 2], [1.0, 1.0, 1.0, 1.0]),
        ("(5, 1, 2, 3)", [2, 1, 5], [1.0, 2.0, 3.0, 1.0]),
    ] {
        let texels = read(&npy("|u1", shape, &data), Reading::Uint);
        assert_eq!((texels.size(), texels.get(0, 0, 0)), (size, Some(first)), "{shape}");
    }
}

#[test]
fn in_fortran_order_the_first_axis_varies_fastest() {
    let header = "{'descr': '|u1', 'fortran_order': True, 'shape': (2, 3, 5, 4)}";
    let texels = read(&npy_with_header(header, &(0..120).collect::<Vec<_>>()), Reading::Uint);
    // The strides of layer, y, x and channel are 1, 2, 6 and 30.
    assert_eq!(texels.get(3, 2, 1), Some([23.0, 53.0, 83.0, 113.0]));
}

#[test]
fn the_smallest_lossless_format_is_chosen() {
    for (value, reading, format) in [
        (0.5, Reading::Color, Rgba16Float),
        (f32::NAN, Reading::Raw, Rgba16Float),
        (0.1, Reading::Raw, Rgba32Float),
        (1e5, Reading::Raw, Rgba32Float),
        (255.0, Reading::Uint, Rgba8Uint),
        (256.0, Reading::Uint, Rgba16Uint),
        (65_536.0, Reading::Uint, Rgba32Uint),
        (-128.0, Reading::Sint, Rgba8Sint),
        (128.0, Reading::Sint, Rgba16Sint),
        (-32_769.0, Reading::Sint, Rgba32Sint),
    ] {
        let texels = read(&npy("<f4", "(1, 2)", &float_bytes(&[value, 0.0])), reading);
        assert_eq!(texels.format(), format, "{value}");
        assert_eq!((reds(&texels)[0] as f32).to_bits(), value.to_bits());
    }
}

#[test]
fn integer_readings_refuse_other_numbers() {
    for (value, reading) in
        [(0.5, Reading::Sint), (-1.0, Reading::Uint), (3e9, Reading::Sint), (f32::NAN, Reading::Uint)]
    {
        let picture = decode(&npy("<f4", "(1, 1)", &float_bytes(&[value]))).unwrap();
        assert_error(picture.to_texels(reading), &format!("holds {value}"));
    }
}

#[test]
fn limits_are_inclusive_and_count_rgba_texels() {
    let file = npy("<f4", "(2, 3)", &[0; 24]);
    let limits = DecodeLimits { max_width: 3, max_height: 2, max_bytes: 96 };
    assert!(Picture::decode(&file, limits).is_ok());
    assert_error(Picture::decode(&file, DecodeLimits { max_width: 2, ..limits }), "limit of 2 x 2");
    assert_error(Picture::decode(&file, DecodeLimits { max_height: 1, ..limits }), "limit of 3 x 1");
    assert_error(Picture::decode(&file, DecodeLimits { max_bytes: 95, ..limits }), "take 96 bytes");
}

#[test]
fn bad_files_are_explained() {
    assert_error(decode(&npy("<c8", "(1, 1)", &[0; 8])), "astype");
    assert_error(decode(&npy("<f4", "(4,)", &[0; 16])), "shape is [4]");
    assert_error(decode(&npy("<f4", "(1, 1, 1, 5)", &[0; 20])), "1 to 4 channels");
    assert_error(decode(&npy("<f4", "(0, 1)", &[])), "empty");
    assert_error(decode(&npy("<f4", "(16384, 16384)", &[0; 4])), "but 4 follow");
    assert_error(decode(&npy("<f4", "(18446744073709551615, 9, 9, 4)", &[])), "over the limit");
    assert_error(decode(&npy_with_header("{'descr': [('a', '<f4')]}", &[])), "named fields");
    assert_error(decode(&npy_with_header("{'descr': '<f4'}", &[])), "`fortran_order`");
    assert_error(decode(b"\x93NUMPY\x04\x00"), "version 4.0");
}
