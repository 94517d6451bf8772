//! PNG files of each kind, and what an export holds.

use std::io::Cursor;

use png::{BitDepth, ColorType, Encoder};
use simtex_image::{FileFormat, Reading, Texels, TextureAlpha, TextureData};
use wgpu_types::TextureFormat::{self, *};

use crate::support::{UPSIDE_DOWN, assert_error, decode, float_bytes, read, reds, values};

/// A file with one row.
fn row(color: ColorType, depth: BitDepth, width: u32, data: &[u8], transparency: Option<&[u8]>) -> Vec<u8> {
    let mut file = Vec::new();
    let mut encoder = Encoder::new(&mut file, width, 1);
    encoder.set_color(color);
    encoder.set_depth(depth);
    if color == ColorType::Indexed {
        encoder.set_palette(vec![1, 2, 3, 4, 5, 6]);
    }
    if let Some(transparency) = transparency {
        encoder.set_trns(transparency);
    }
    encoder.write_header().unwrap().write_image_data(data).unwrap();
    file
}

/// An 8-bit grey file whose rows, with their filter bytes, are taken as they are.
fn grey_from_stream(side: u32, interlaced: bool, rows: &[u8]) -> Vec<u8> {
    let (a, b) =
        rows.iter().fold((1u16, 0u16), |(a, b), &byte| (a + u16::from(byte), a + b + u16::from(byte)));
    let length = rows.len() as u8;
    // A zlib stream of one stored block, and its Adler checksum.
    let stream = [&[0x78, 1, 1, length, 0, !length, 0xff], rows, &b.to_be_bytes(), &a.to_be_bytes()].concat();
    let mut info = png::Info::with_size(side, side);
    info.interlaced = interlaced;
    let mut file = Vec::new();
    let encoder = Encoder::with_info(&mut file, info).unwrap();
    encoder.write_header().unwrap().write_chunk(png::chunk::IDAT, &stream).unwrap();
    file
}

fn export(format: TextureFormat, size: [u32; 3], bytes: &[u8]) -> (ColorType, BitDepth, Vec<u8>) {
    let file = Texels::new(format, size, bytes.to_vec()).unwrap().encode(FileFormat::Png).unwrap();
    let mut reader = png::Decoder::new(Cursor::new(file)).read_info().unwrap();
    let mut samples = vec![0; reader.output_buffer_size().unwrap()];
    let info = reader.next_frame(&mut samples).unwrap();
    (info.color_type, info.bit_depth, samples)
}

#[test]
fn every_colour_type_of_up_to_8_bits_becomes_rgba() {
    use {BitDepth::*, ColorType::*};
    for (file, rgba) in [
        (row(Grayscale, One, 2, &[0b1000_0000], None), [255, 255, 255, 255, 0, 0, 0, 255]),
        (row(Grayscale, Two, 2, &[0b0110_0000], None), [85, 85, 85, 255, 170, 170, 170, 255]),
        (row(Grayscale, Four, 2, &[0x1f], Some(&[0, 1])), [17, 17, 17, 0, 255, 255, 255, 255]),
        (row(GrayscaleAlpha, Eight, 2, &[1, 2, 3, 4], None), [1, 1, 1, 2, 3, 3, 3, 4]),
        (row(Rgb, Eight, 2, &[1, 2, 3, 4, 5, 6], Some(&[0, 4, 0, 5, 0, 6])), [1, 2, 3, 255, 4, 5, 6, 0]),
        (row(Indexed, One, 2, &[0b1000_0000], None), [4, 5, 6, 255, 1, 2, 3, 255]),
        (row(Indexed, Eight, 2, &[0, 1], Some(&[9])), [1, 2, 3, 9, 4, 5, 6, 255]),
    ] {
        assert_eq!(read(&file, Reading::Raw), Texels::new(Rgba8Unorm, [2, 1, 1], rgba.to_vec()).unwrap());
        assert_eq!(
            read(&file, Reading::Color),
            Texels::new(Rgba8UnormSrgb, [2, 1, 1], rgba.to_vec()).unwrap()
        );
    }
}

#[test]
fn sixteen_bits_stay_sixteen_bits() {
    let file = row(ColorType::GrayscaleAlpha, BitDepth::Sixteen, 1, &[0x80, 0x01, 0x33, 0x33], None);
    assert_eq!(values(&file, Reading::Uint), [[32769.0, 32769.0, 32769.0, 13107.0]]);
    let stored = 32769.0f64 / 65535.0;
    for (reading, grey) in [(Reading::Raw, stored), (Reading::Color, ((stored + 0.055) / 1.055).powf(2.4))] {
        assert_eq!(read(&file, reading).bytes(), float_bytes(&[grey as f32, grey as f32, grey as f32, 0.2]));
    }
}

#[test]
fn interlaced_rows_find_their_place() {
    // Of Adam7's passes, 2 x 2 pixels use the first, the sixth and the seventh.
    let interlaced = grey_from_stream(2, true, &[0, 1, 0, 2, 0, 3, 4]);
    assert_eq!(
        decode(&interlaced).unwrap(),
        decode(&grey_from_stream(2, false, &[0, 1, 2, 0, 3, 4])).unwrap()
    );
}

#[test]
fn a_small_file_cannot_declare_a_huge_picture() {
    assert_error(decode(&grey_from_stream(1_000_000, false, &[0])), "1000000 x 1000000");
    assert_error(decode(&grey_from_stream(16_384, true, &[0])), "too small for the size");
    assert_error(decode(&grey_from_stream(4, false, &[0])), "cut short");
}

#[test]
fn layers_are_written_side_by_side() {
    let (color, depth, samples) = export(R8Unorm, [1, 2, 3], &[1, 2, 3, 4, 5, 6]);
    assert_eq!((color, depth, samples), (ColorType::Grayscale, BitDepth::Eight, vec![1, 3, 5, 2, 4, 6]));
}

#[test]
fn floats_are_clamped_and_srgb_encoded() {
    let floats = float_bytes(&[0.5, -1.0, 7.0, 0.5, f32::NAN, f32::INFINITY, 0.001, 2.0]);
    assert_eq!(export(Rgba32Float, [2, 1, 1], &floats).2, [188, 0, 255, 128, 0, 255, 3, 255]);
}

#[test]
fn negative_fractions_become_black() {
    assert_eq!(
        export(Rg8Snorm, [1, 1, 1], &[0x90, 0x7f]),
        (ColorType::Rgb, BitDepth::Eight, vec![0, 255, 0])
    );
}

#[test]
fn integers_are_stored_if_they_fit() {
    assert_eq!(
        export(R32Sint, [1, 1, 1], &[2, 1, 0, 0]),
        (ColorType::Grayscale, BitDepth::Sixteen, vec![1, 2])
    );
    for (format, bytes, words) in [(R32Uint, [0, 0, 1, 0], "holds 65536"), (R32Sint, [0xff; 4], "NPY or EXR")]
    {
        assert_error(Texels::new(format, [1, 1, 1], bytes.to_vec()).unwrap().encode(FileFormat::Png), words);
    }
}

#[test]
fn it_is_stood_upright_wherever_its_exif_chunk_lies() {
    for is_first in [true, false] {
        let mut file = Vec::new();
        let mut writer = Encoder::new(&mut file, 2, 2).write_header().unwrap();
        for is_exif in [is_first, !is_first] {
            let written = match is_exif {
                true => writer.write_chunk(png::chunk::eXIf, UPSIDE_DOWN),
                false => writer.write_image_data(&[1, 2, 3, 4]),
            };
            written.unwrap();
        }
        drop(writer);
        assert_eq!(reds(&read(&file, Reading::Uint)), [4.0, 3.0, 2.0, 1.0]);
    }
}

#[test]
fn an_export_says_whether_it_is_srgb() {
    for (format, is_srgb) in
        [(Rgba8UnormSrgb, true), (R32Float, true), (Rgba8Unorm, false), (Rgba8Uint, false)]
    {
        let file = Texels::new(format, [1, 1, 1], vec![0; 4]).unwrap().encode(FileFormat::Png).unwrap();
        assert_eq!(png::Decoder::new(Cursor::new(file)).read_info().unwrap().info().srgb.is_some(), is_srgb);
    }
}

#[test]
fn premultiplied_colours_are_divided_in_linear_light() {
    // 124 is a fifth of the light in sRGB.
    for (format, stored) in [(Rgba8Unorm, 51), (Rgba8UnormSrgb, 124)] {
        let texels = Texels::new(format, [2, 1, 1], vec![stored, 0, 0, 51, 0, 0, 0, 0]).unwrap();
        let data = TextureData::new(wgpu_types::TextureViewDimension::D2, vec![texels]).unwrap();
        let file = data.with_alpha(TextureAlpha::Premultiplied).encode(FileFormat::Png).unwrap();
        assert_eq!(read(&file, Reading::Raw).bytes(), [255, 0, 0, 51, 0, 0, 0, 0]);
    }
}
