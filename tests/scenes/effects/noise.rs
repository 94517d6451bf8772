//! `simtex::noise`, at negative coordinates too.

use simtex::glam::{DVec3, DVec4, IVec3, dvec4};

use super::hash::{direction, direction_3d, random3};
use super::{apply, assert_model, points};
use crate::rig::{Field, assert_below};

/// Blends what the corners of the cell around `p` give, with Perlin's quintic.
fn blend(p: DVec3, corner_value: impl Fn(IVec3) -> f64) -> f64 {
    let weight = |gap: f64| 1.0 - (6.0 * gap.powi(5) - 15.0 * gap.powi(4) + 10.0 * gap.powi(3));
    let corners = (0..8).map(|i| p.floor().as_ivec3() + IVec3::new(i % 2, i / 2 % 2, i / 4));
    corners
        .map(|corner| (p - corner.as_dvec3()).abs().map(weight).element_product() * corner_value(corner))
        .sum()
}

pub fn gradient_2d(p: DVec3) -> f64 {
    2_f64.sqrt() * blend(p.with_z(0.0), |corner| direction(corner).dot(p - corner.as_dvec3()))
}

fn gradient_3d(p: DVec3) -> f64 {
    2.0 / 3_f64.sqrt() * blend(p, |corner| direction_3d(corner).dot(p - corner.as_dvec3()))
}

#[test]
fn value_and_gradient_noise_match_cpu_models() {
    let all = "vec4f(lib::value_noise(a.xy), lib::value_noise_3d(a.xyz), lib::gradient_noise(a.xy), lib::gradient_noise_3d(a.xyz))";
    assert_model("noise", all, &points(24, -20.0, 20.0), 1e-3, |a| {
        let (p, value) = (a.truncate(), |corner| random3(corner).x);
        dvec4(blend(p.with_z(0.0), value), blend(p, value), gradient_2d(p), gradient_3d(p))
    });
}

#[test]
fn fbm_is_a_weighted_mean_of_octaves() {
    let all = "vec4f(lib::fbm(a.xy, 3u), lib::fbm_3d(a.xyz, 3u), lib::fbm(a.xy, 0u), lib::fbm(a.xy, 4000000000u) - lib::fbm(a.xy, 16u))";
    assert_model("noise", all, &points(16, -20.0, 20.0), 1e-3, |a| {
        let octave = |i: i32| a.truncate() * 2_f64.powi(i) + f64::from(i) * DVec3::new(17.31, 5.73, 11.19);
        let layers = |noise: fn(DVec3) -> f64| {
            (4.0 * noise(octave(0)) + 2.0 * noise(octave(1)) + noise(octave(2))) / 7.0
        };
        dvec4(layers(gradient_2d), layers(gradient_3d), 0.0, 0.0)
    });
}

#[test]
fn tiling_noise_repeats_on_the_axes_that_have_a_period() {
    let all = "vec4f(lib::tiling_noise(a.xy, vec2i(3, 0)), lib::tiling_fbm(a.xy, vec2i(3, 0), 3u),
        lib::tiling_noise_3d(a.xyz, vec3i(3, 0, 5)), lib::tiling_fbm_3d(a.xyz, vec3i(3, 0, 5), 3u))";
    let places = points(24, -8.0, 8.0);
    let shifted = |shift: DVec4| {
        let [noise] = apply("noise", [all], &Field::new(places.size, |x, y, z| places.at(x, y, z) + shift));
        noise
    };
    let noise = shifted(DVec4::ZERO);
    assert_below("tiling noise: magnitude", noise.max(|_, value| value.abs().max_element()), 1.0);

    let repeated = shifted(dvec4(3.0, 0.0, -5.0, 0.0));
    let error = noise.max(|[x, y, z], value| value.distance(repeated.at(x, y, z)));
    assert_below("tiling noise: change over a period", error, 1e-4);
    let moved = shifted(dvec4(0.0, 3.0, 0.0, 0.0));
    let change = Field::new(noise.size, |x, y, z| (noise.at(x, y, z) - moved.at(x, y, z)).abs()).mean();
    assert!(change.min_element() > 0.05, "an axis without a period repeats: {change}");
}

#[test]
fn cellular_finds_the_two_nearest_points() {
    let nearest = |p: DVec3, flat: bool| {
        let offsets =
            (0..27).map(|i| IVec3::new(i % 3, i / 3 % 3, i / 9) - 1).filter(|offset| !flat || offset.z == 0);
        let mut sites: Vec<(f64, f64)> = offsets
            .map(|offset| {
                let cell = p.floor().as_ivec3() + offset;
                let site = cell.as_dvec3() + random3(cell);
                if flat {
                    (p.distance(site.with_z(0.0)), site.z)
                } else {
                    (p.distance(site), random3(!cell).x)
                }
            })
            .collect();
        sites.sort_by(|a, b| a.0.total_cmp(&b.0));
        dvec4(sites[0].0, sites[1].0, sites[0].1, 0.0)
    };
    let places = points(16, -20.0, 20.0);
    assert_model("noise", "vec4f(lib::cellular(a.xy), 0.0)", &places, 1e-5, |a| {
        nearest(a.truncate().with_z(0.0), true)
    });
    assert_model("noise", "vec4f(lib::cellular_3d(a.xyz), 0.0)", &places, 1e-5, |a| {
        nearest(a.truncate(), false)
    });
}

#[test]
fn a_seed_gives_another_pattern_that_tiles_too() {
    let all = |place: &str, seed: u32| {
        format!(
            "vec4f(lib::seeded_fbm(({place}).xy, vec2i(3, 4), 2u, {seed}u), lib::seeded_fbm_3d({place}, vec3i(3, 4, 5), 2u, {seed}u),
            lib::seeded_cellular(({place}).xy, vec2i(3, 4), {seed}u).x, lib::seeded_cellular_3d({place}, vec3i(3, 4, 5), {seed}u).x)"
        )
    };
    let unseeded =
        "vec4f(lib::tiling_fbm(a.xy, vec2i(3, 4), 2u), lib::tiling_fbm_3d(a.xyz, vec3i(3, 4, 5), 2u),
        lib::tiling_cellular(a.xy, vec2i(3, 4)).x, lib::tiling_cellular_3d(a.xyz, vec3i(3, 4, 5)).x)";
    let calls = [unseeded, &all("a.xyz", 0), &all("a.xyz", 7), &all("a.xyz + vec3f(-3, 8, 5)", 7)];
    let [unseeded, zero, seven, shifted] = apply("noise", calls, &points(16, -8.0, 8.0));
    assert_below("seeded noise: a seed of 0 against none", zero.distance(&unseeded), 1e-6);
    assert_below("seeded noise: change over a period", seven.distance(&shifted), 1e-4);
    let change = Field::new(zero.size, |x, y, z| (zero.at(x, y, z) - seven.at(x, y, z)).abs()).mean();
    assert!(change.min_element() > 0.05, "the seed changes too little: {change}");
}
