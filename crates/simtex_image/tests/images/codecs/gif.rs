//! GIF colours and timing.

use std::fs;
use std::time::Duration;

use simtex_image::{FileFormat, GifWriter, Texels};
use wgpu_types::TextureFormat::{R8Unorm, Rgba8UnormSrgb};

use crate::support::{assert_error, noise};

/// Each frame's delay in hundredths of a second, and its RGBA bytes.
fn frames(file: &[u8]) -> Vec<(u16, Vec<u8>)> {
    let mut options = gif::DecodeOptions::new();
    options.set_color_output(gif::ColorOutput::RGBA);
    let decoder = options.read_info(file).unwrap();
    assert_eq!(decoder.repeat(), gif::Repeat::Infinite);
    decoder.into_iter().map(Result::unwrap).map(|frame| (frame.delay, frame.buffer.into_owned())).collect()
}

fn grey(width: u32, level: u8) -> Texels {
    Texels::new(R8Unorm, [width, 1, 1], vec![level; width as usize]).unwrap()
}

fn animation(delay: Duration, count: u8) -> Vec<(u16, Vec<u8>)> {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a.gif");
    let mut writer = GifWriter::create(&path, delay).unwrap();
    (0..count).for_each(|level| writer.push(&grey(1, level)).unwrap());
    assert!(!path.exists());
    writer.finish().unwrap();
    frames(&fs::read(path).unwrap())
}

#[test]
fn up_to_256_colours_are_exact_and_opaque() {
    let bytes = noise(256 * 4);
    let file =
        Texels::new(Rgba8UnormSrgb, [16, 16, 1], bytes.clone()).unwrap().encode(FileFormat::Gif).unwrap();
    let opaque: Vec<u8> = bytes.chunks(4).flat_map(|rgba| [rgba[0], rgba[1], rgba[2], 255]).collect();
    assert_eq!(frames(&file)[0].1, opaque);
}

#[test]
fn dithering_keeps_the_colour_of_each_patch_of_a_gradient() {
    let bytes: Vec<u8> =
        (0..128).flat_map(|y| (0..128).flat_map(move |x| [2 * x, 2 * y, x + y, 255])).collect();
    let file =
        Texels::new(Rgba8UnormSrgb, [128, 128, 1], bytes.clone()).unwrap().encode(FileFormat::Gif).unwrap();
    let shown = frames(&file).remove(0).1;
    // A palette lies inside the range of the colours, so the outermost patches cannot be matched.
    for (left, top) in (8..120).step_by(8).flat_map(|x| (8..120).step_by(8).map(move |y| (x, y))) {
        for channel in 0..3 {
            let places = (0..64).map(|at| ((top + at / 8) * 128 + left + at % 8) * 4 + channel);
            let error = places.map(|at| f64::from(shown[at]) - f64::from(bytes[at])).sum::<f64>() / 64.0;
            assert!(error.abs() < 1.5, "channel {channel} is off by {error} at {left}, {top}");
        }
    }
}

#[test]
fn frames_keep_their_order_and_average_pace() {
    let frames = animation(Duration::from_secs(1) / 30, 30);
    assert_eq!(frames.iter().map(|(delay, _)| delay).sum::<u16>(), 100);
    for (level, (delay, rgba)) in (0..).zip(frames) {
        assert!(matches!(delay, 3 | 4));
        assert_eq!(rgba, [level, level, level, 255]);
    }
}

#[test]
fn delays_stay_within_what_players_honour() {
    for (delay, stored) in [(Duration::ZERO, 2), (Duration::from_secs(1) / 60, 2), (Duration::MAX, u16::MAX)]
    {
        assert_eq!(animation(delay, 3).iter().map(|frame| frame.0).collect::<Vec<_>>(), [stored; 3]);
    }
}

#[test]
fn a_failed_animation_leaves_no_file() {
    let folder = tempfile::tempdir().unwrap();
    let create = || GifWriter::create(folder.path().join("a.gif"), Duration::ZERO).unwrap();
    assert_error(create().finish(), "no frames");

    let mut writer = create();
    assert_error(writer.push(&grey(65_536, 0)), "limit of 65535");
    writer.push(&grey(1, 0)).unwrap();
    assert_error(writer.push(&grey(2, 0)), "2 x 1 follows frames of 1 x 1");
    drop(writer);
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 0);
}
