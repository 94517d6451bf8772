//! WebP files.

use image_webp::{ColorType, WebPEncoder};
use simtex_image::Reading;

use crate::support::{UPSIDE_DOWN, assert_error, decode, noise, read, reds, words};

pub fn webp(pixels: &[u8], [width, height]: [u32; 2], color: ColorType, exif: &[u8]) -> Vec<u8> {
    let mut file = Vec::new();
    let mut encoder = WebPEncoder::new(&mut file);
    encoder.set_exif_metadata(exif.to_vec());
    encoder.encode(pixels, width, height, color).unwrap();
    file
}

#[test]
fn a_lossless_file_keeps_its_bytes() {
    let pixels = noise(5 * 3 * 4);
    assert_eq!(read(&webp(&pixels, [5, 3], ColorType::Rgba8, &[]), Reading::Raw).bytes(), pixels);
}

#[test]
fn it_is_stood_upright() {
    let file = webp(&[1, 2, 3, 4], [2, 2], ColorType::L8, UPSIDE_DOWN);
    assert_eq!(reds(&read(&file, Reading::Uint)), [4.0, 3.0, 2.0, 1.0]);
}

#[test]
fn the_frames_of_an_animation_are_layers() {
    let chunk = |name: &[u8], data: &[u8]| [name, &words(&[data.len() as u32]), data].concat();
    // After a place, a size and a duration, the flag that the frame replaces the one before.
    let frame = |grey| {
        chunk(b"ANMF", &[&[0; 15][..], &[2], &webp(&[grey], [1, 1], ColorType::L8, &[])[12..]].concat())
    };
    let header = chunk(b"VP8X", &[2, 0, 0, 0, 0, 0, 0, 0, 0, 0]);
    let file =
        chunk(b"RIFF", &[b"WEBP".to_vec(), header, chunk(b"ANIM", &[0; 6]), frame(7), frame(9)].concat());
    let texels = read(&file, Reading::Uint);
    assert_eq!((texels.size(), reds(&texels)), ([1, 1, 2], vec![7.0, 9.0]));
}

#[test]
fn a_cut_file_is_refused() {
    let file = webp(&noise(64), [8, 8], ColorType::L8, &[]);
    assert_error(decode(&file[..file.len() - 2]), "ends before the picture does");
}
