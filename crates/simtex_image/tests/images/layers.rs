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
            // A cube that shrinks takes each pixel as flat, which is off by up to an eighth of one.
            let blur = if side == 15 { 0.006 } else { 0.003 };
            let tolerance = if expected[0].hypot(expected[2]) < 0.03 { 0.03 } else { blur };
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

#[test]
fn a_sun_of_one_pixel_keeps_its_light_wherever_it_stands() {
    // The solid angle between the middle of a face and the point (s, t).
    let corner = |s: f64, t: f64| (s * t).atan2((s * s + t * t + 1.0).sqrt());
    // A cube that grows interpolates, which spreads a sun on the pole over larger circles.
    for (side, tolerance) in [(1, 0.02), (3, 0.02), (8, 0.02), (11, 0.12)] {
        let edge = |index: usize| 2.0 * index as f64 / side as f64 - 1.0;
        let solid_angle = |at: usize| {
            let ([left, right], [top, bottom]) =
                ([0, 1].map(|end| edge(at % side + end)), [0, 1].map(|end| edge(at / side % side + end)));
            corner(right, bottom) - corner(left, bottom) - corner(right, top) + corner(left, top)
        };
        for (column, row) in (0..16).map(|row| (row * 7 % 32, row)) {
            let sun = |x, y, _| [if (x, y) == (column, row) { 1000.0 } else { 0.0 }; 4];
            let cube = Texels::from_fn(TextureFormat::R32Float, [32, 16, 1], sun)
                .unwrap()
                .panorama_to_cube(side as u32);
            let found: f64 = reds(&cube).iter().enumerate().map(|(at, red)| red * solid_angle(at)).sum();
            let height = |row: u32| (f64::from(row) / 16.0 * PI).cos();
            let light = 1000.0 * (height(row) - height(row + 1)) * TAU / 32.0;
            assert!((found / light - 1.0).abs() < tolerance, "side {side}, row {row}: {found} of {light}");
        }
    }
}
