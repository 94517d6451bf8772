//! How a pass's colour is stored in 8 and 16 bits.

use simtex::*;

use crate::rig::*;

const SHADER: &str = "
    struct Params { base: f32, spacing: f32 }
    @group(1) @binding(0) var<uniform> params: Params;
    // Eighths of the way from one stored value to the next, by turns above and below zero.
    @fragment fn between(in: Fragment) -> @location(0) vec4f {
        let texel = vec2f(crt_texel(in).xy);
        return vec4f((params.base + params.spacing * (texel.x + 0.25) / 8.0) * (1.0 - 2.0 * texel.y));
    }
    @fragment fn flat(in: Fragment) -> @location(0) vec4f { return vec4f(params.base); }
    @fragment fn change(in: Fragment) -> @location(0) vec4f { return previous_load(in, vec2i(0)) + params.base; }
    @fragment fn extremes(in: Fragment) -> @location(0) vec4f {
        let infinity = bitcast<f32>(0x7f800000 + u32(params.base));
        return vec4f(1e9, -1e9, infinity, bitcast<f32>(0x7fc00000 + u32(params.base)));
    }";

fn rig(fields: &str, pass: &str, base: f64, spacing: f64) -> Rig {
    let params = format!(r#"{{"base": {base:?}, "spacing": {spacing:?}}}"#);
    Rig::single(&format!(r#"{fields}, material: (shader: "s.wgsl", pass: "{pass}", params: {params})"#))
        .with("s.wgsl", SHADER)
}

fn mean(values: &[f64]) -> f64 {
    values.iter().sum::<f64>() / values.len() as f64
}

#[test]
fn a_result_goes_to_the_nearest_stored_value() {
    use TextureFormat::*;
    let cases = [
        (R16Float, 1.0, 2f64.powi(-10), true),
        (Rgba16Float, 4096.0, 4.0, true),
        (Rg16Float, 2f64.powi(-20), 2f64.powi(-24), true),
        (Rg11b10Ufloat, 1.0, 2f64.powi(-6), false),
        (R8Unorm, 100.0 / 255.0, 1.0 / 255.0, false),
        (R8Snorm, 100.0 / 127.0, 1.0 / 127.0, true),
        (R16Unorm, 100.0 / 65_535.0, 1.0 / 65_535.0, false),
        (Rgb10a2Unorm, 100.0 / 1023.0, 1.0 / 1023.0, false),
    ];
    for (format, base, spacing, signed) in
        cases.into_iter().filter(|case| GPU.supports(case.0, FormatUse::Render))
    {
        let fields = format!("size: D2(8, {}), format: {format:?}", 1 + u32::from(signed));
        for (index, found) in rig(&fields, "between", base, spacing).run(1).reds("t").into_iter().enumerate()
        {
            let expected = (base + spacing * (index % 8 / 4) as f64) * if index < 8 { 1.0 } else { -1.0 };
            assert!(
                (found - expected).abs() < spacing / 8.0,
                "{format:?}, texel {index}: {found}, not {expected}"
            );
        }
    }
}

#[test]
fn a_half_float_saturates_and_keeps_what_is_not_finite() {
    for rounding in ["Nearest", "Dither"] {
        let mut rig = rig(&format!("size: D2(1, 1), rounding: {rounding}"), "extremes", 0.0, 0.0);
        let [high, low, infinity, nan] = rig.run(1).texels("t").iter().next().unwrap();
        assert_eq!(([high, low, infinity], nan.is_nan()), ([65_504.0, -65_504.0, f64::INFINITY], true));
    }
}

#[test]
fn a_slow_fade_sticks_unless_it_is_dithered() {
    for (format, change) in [("R8Unorm", -1e-3), ("Rgba8UnormSrgb", -1e-3), ("R16Float", -1e-4)] {
        for (rounding, expected) in [("Nearest", 1.0), ("Dither", 1.0 + 100.0 * change)] {
            let fields = format!(
                "size: D2(32, 32), format: {format}, rounding: {rounding}, double_buffered: true, \
                 init: (color: (1, 1, 1)), update: (steps: 100)"
            );
            let found = mean(&rig(&fields, "change", change, 0.0).run(1).reds("t"));
            assert!(
                (found - expected).abs() < -5.0 * change,
                "{format}, {rounding}: {found}, not {expected}"
            );
        }
    }
}

#[test]
fn dithering_leaves_a_stored_value_alone() {
    for format in ["Rgba8Unorm", "Rgba8UnormSrgb", "Rgba16Float"] {
        let mut rig = Rig::single(&format!(
            r#"size: D2(256, 1), format: {format}, rounding: Dither, double_buffered: true, update: (steps: 50),
               init: (material: (shader: "s.wgsl", pass: "between", params: {{"spacing": 0.03125}})),
               material: (shader: "s.wgsl", pass: "change")"#
        ))
        .with("s.wgsl", SHADER);
        let first = rig.run(1).reds("t");
        assert_eq!(rig.run(4).reds("t"), first, "{format}");
    }
}

#[test]
fn the_chance_is_fixed_by_the_texel_and_the_update() {
    let fields = "size: D2(32, 32), format: R8Unorm, rounding: Dither";
    let after = |frames| rig(fields, "flat", 10.25 / 255.0, 0.0).run(frames).reds("t");
    assert_eq!(after(2), after(2));
    assert_ne!(after(2), after(3));
    assert!((255.0 * mean(&after(3)) - 10.25).abs() < 0.05);
}

#[test]
fn changing_the_rounding_keeps_the_texels_and_takes_effect() {
    let fields = "size: D2(32, 32), format: R8Unorm, double_buffered: true, init: (color: (1, 1, 1))";
    let mut rig = rig(fields, "change", -1e-3, 0.0);
    assert_eq!(rig.run(10).red("t"), 1.0);
    rig.edit::<SimTexture>("t").rounding = Rounding::Dither;
    assert!((mean(&rig.run(10).reds("t")) - 0.99).abs() < 1e-3);
}
