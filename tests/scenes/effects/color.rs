//! `simtex::color`.

use std::f64::consts::TAU;

use simtex::glam::{DVec3, DVec4};

use super::{assert_model, points};
use crate::rig::Field;

#[test]
fn srgb_follows_the_standard_each_way() {
    let decode = |c: f64| if c <= 0.04045 { c / 12.92 } else { ((c + 0.055) / 1.055).powf(2.4) };
    let encode = |c: f64| if c <= 0.003_130_8 { c * 12.92 } else { 1.055 * c.powf(1.0 / 2.4) - 0.055 };
    // The second range lies around the ends of the straight parts.
    for colors in [points(16, 0.0, 1.0), points(16, -0.01, 0.05)] {
        assert_model(
            "color",
            "vec4f(lib::srgb_to_linear(a.rgb), lib::luminance(a.rgb))",
            &colors,
            1e-5,
            |a| a.map(decode).with_w(0.2126 * a.x + 0.7152 * a.y + 0.0722 * a.z),
        );
        assert_model("color", "vec4f(lib::linear_to_srgb(a.rgb), 0.0)", &colors, 1e-5, |a| {
            a.map(encode).with_w(0.0)
        });
    }
}

#[test]
fn hsv_goes_round_the_hexagon_and_back() {
    let colors = points(16, 0.05, 0.95);
    assert_model("color", "vec4f(lib::hsv_to_rgb(a.xyz), 0.0)", &colors, 1e-5, |a| {
        let corners = [[1, 0, 0], [1, 1, 0], [0, 1, 0], [0, 1, 1], [0, 0, 1], [1, 0, 1], [1, 0, 0]];
        let [from, to] = [0, 1].map(|next| DVec3::from(corners[(6.0 * a.x) as usize + next].map(f64::from)));
        (a.z * DVec3::ONE.lerp(from.lerp(to, (6.0 * a.x).fract()), a.y)).extend(0.0)
    });
    assert_model("color", "vec4f(lib::rgb_to_hsv(lib::hsv_to_rgb(a.xyz)), a.w)", &colors, 1e-5, |a| a);

    // Black, white and the pure colours, where channels tie.
    let ties = Field::new([8, 1, 1], |x, _, _| DVec4::from([x & 1, x >> 1 & 1, x >> 2, 0].map(f64::from)));
    assert_model("color", "vec4f(lib::hsv_to_rgb(lib::rgb_to_hsv(a.rgb)), 0.0)", &ties, 1e-5, |a| a);
}

#[test]
fn tonemap_follows_its_curve_from_black_to_white() {
    let curve = |x: f64| (x * (2.51 * x + 0.03) / (x * (2.43 * x + 0.59) + 0.14)).min(1.0);
    for light in [points(16, -1.0, 9.0), points(4, -1e30, 1e30)] {
        assert_model("color", "vec4f(lib::tonemap(a.rgb), 0.0)", &light, 1e-5, |a| {
            a.max(DVec4::ZERO).map(curve).with_w(0.0)
        });
    }
}

#[test]
fn cosine_palette_follows_its_formula() {
    let call = "vec4f(lib::cosine_palette(a.w, vec3f(0.5), vec3f(0.25), vec3f(2.0), a.xyz), 0.0)";
    assert_model("color", call, &points(16, 0.0, 1.0), 1e-3, |a| {
        a.map(|phase| 0.5 + 0.25 * (TAU * (2.0 * a.w + phase)).cos()).with_w(0.0)
    });
}
