//! Sheets, crosses and panoramas.

use std::f64::consts::{PI, TAU};

use simtex_image::{Picture, Reading, Texels};
use wgpu_types::TextureFormat;

use crate::support::{assert_error, decode, float_bytes, npy, reds};

/// The direction of a point of a face, from the table of Vulkan's specification.
fn direction(face: usize, s: f64, t: f64) -> [f64; 3] {
    [[1.0, -t, -s], [-1.0, -t, s], [s, 1.0, t], [s, -1.0, -t], [s, -t, 1.0], [-s, -t, -1.0]][face]
}

/// Each pixel holds its own index.
fn numbered(width: u8, height: u8) -> Picture {
    decode(&npy("|u1", &format!("({height}, {width})"), &Vec::from_iter(0..width * height))).unwrap()
}

fn numbers(picture: &Picture) -> Vec<u8> {
    reds(&picture.to_texels(Reading::Uint).unwrap()).into_iter().map(|red| red as u8).collect()
}

#[test]
fn a_sheet_is_cut_in_reading_order() {
    let layers = numbered(4, 2).cut_grid(2, 2).unwrap();
    assert_eq!((layers.size(), numbers(&layers)), ([2, 1, 4], (0..8).collect()));
    let layers = numbered(4, 2).cut_grid(2, 1).unwrap();
    assert_eq!(numbers(&layers), [0, 1, 4, 5, 2, 3, 6, 7]);
    assert_eq!(numbers(&layers.clone().take_layers(1)), [0, 1, 4, 5]);
    assert_eq!(numbers(&numbered(2, 1).take_layers(3)), [0, 1, 0, 1, 0, 1]);

    assert_error(layers.cut_grid(1, 1), "2 x 2 x 2 texels cannot be cut");
    assert_error(numbered(4, 2).cut_grid(3, 1), "into 3 by 1 cells");
    assert_error(numbered(4, 2).cut_grid(1, 0), "into 1 by 0 cells");
}

#[test]
fn a_cross_is_cut_into_faces_and_a_standing_one_has_its_back_turned() {
    let corners = |picture: Picture| numbers(&picture.cut_cross().unwrap());
    assert_eq!(corners(numbered(4, 3)), [6, 4, 1, 9, 5, 7]);
    assert_eq!(corners(numbered(3, 4)), [5, 3, 1, 7, 4, 10]);
    assert_eq!(corners(numbered(6, 8))[16..], [14, 15, 20, 21, 45, 44, 39, 38]);
}

#[test]
fn a_panorama_of_directions_gives_each_texel_its_own() {
    let pixels = (0..64 * 128).flat_map(|at| {
        let (longitude, polar) =
            ((f64::from(at % 128) - 63.5) / 128.0 * TAU, (f64::from(at / 128) + 0.5) / 64.0 * PI);
        [polar.sin() * longitude.sin(), polar.cos(), polar.sin() * longitude.cos(), 1.0]
            .map(|value| value as f32)
    });
    let panorama =
        Texels::new(TextureFormat::Rgba32Float, [128, 64, 1], float_bytes(&Vec::from_iter(pixels))).unwrap();
    // An odd side puts texels on the seam and the poles.
    for side in [15, 65] {
        let cube = panorama.panorama_to_cube(side as u32);
        assert_eq!(cube.size(), [side as u32, side as u32, 6]);
        for (at, texel) in cube.iter().enumerate() {
            let place = |texel: usize| (2 * (texel % side) + 1) as f64 / side as f64 - 1.0;
            let expected = direction(at / (side * side), place(at), place(at / side));
            let length = expected.iter().map(|value| value * value).sum::<f64>().sqrt();
            let tolerance = if expected[0].hypot(expected[2]) < 0.03 { 0.03 } else { 0.003 };
            assert!(
                (0..3).all(|axis| (texel[axis] - expected[axis] / length).abs() < tolerance),
                "{at}: {texel:?}"
            );
        }
    }
}

#[test]
fn a_small_cube_misses_no_part_of_a_panorama_and_integers_are_not_blended() {
    let stripes: Vec<u8> = (0..64 * 128).map(|at| if at % 2 == 0 { 200 } else { 0 }).collect();
    let cube = |format, side| {
        reds(&Texels::new(format, [128, 64, 1], stripes.clone()).unwrap().panorama_to_cube(side))
    };
    assert!(cube(TextureFormat::R8Unorm, 1).iter().all(|red| (red * 255.0 - 100.0).abs() < 10.0));
    assert!(cube(TextureFormat::R8Uint, 9).iter().all(|red| [0.0, 200.0].contains(red)));
}
