use std::collections::BTreeSet;
use std::f64::consts::TAU;

use crate::rig::*;

const WAVE: &str = "
    const TAU = 6.283185307;
    @fragment fn mode(in: Fragment) -> @location(0) vec4f {
        return vec4f(cos(3.0 * TAU * in.uv.x) * cos(2.0 * TAU * in.uv.y));
    }
    @fragment fn leapfrog(in: Fragment) -> @location(0) vec4f {
        let here = previous_load(in, vec2i(0, 0));
        let around = previous_load(in, vec2i(1, 0)) + previous_load(in, vec2i(-1, 0))
            + previous_load(in, vec2i(0, 1)) + previous_load(in, vec2i(0, -1));
        return vec4f(2.0 * here.r - here.g + 0.25 * (around.r - 4.0 * here.r), here.r, 0.0, 0.0);
    }";

#[test]
fn a_standing_wave_keeps_the_frequency_of_the_dispersion_relation() {
    let mut rig = Rig::single(
        r#"size: D2(32, 24), format: Rg32Float, double_buffered: true, sampler: (wrap: Repeat),
           init: (material: (shader: "wave.wgsl")), material: (shader: "wave.wgsl", pass: "leapfrog")"#,
    )
    .with("wave.wgsl", WAVE);
    let (kx, ky) = (3.0 * TAU / 32.0, 2.0 * TAU / 24.0);
    let frequency = 2.0 * (0.5 * (kx / 2.0).sin().hypot((ky / 2.0).sin())).asin();
    let at_corner = (kx / 2.0).cos() * (ky / 2.0).cos();
    for step in 1..=120 {
        // Starting with two equal steps puts the crest half a step before the first.
        let expected = at_corner * (frequency * (f64::from(step) + 0.5)).cos() / (frequency / 2.0).cos();
        let found = rig.run(1).reds("t")[0];
        assert!((found - expected).abs() < 1e-3, "step {step}: {found}, expected {expected}");
    }
}

const LIFE: &str = "
    @fragment fn life(in: Fragment) -> @location(0) vec4u {
        var block = 0u;
        for (var y = -1; y <= 1; y++) {
            for (var x = -1; x <= 1; x++) {
                block += previous_load(in, vec2i(x, y)).r;
            }
        }
        return vec4u(u32(block == 3u || (block == 4u && previous_load(in, vec2i(0)).r == 1u)));
    }
    @fragment fn born(in: Fragment) -> @location(0) vec4u { return vec4u(1u); }";

#[test]
fn a_glider_crosses_a_wrapped_border() {
    use simtex::{Zone, glam::UVec2, glam::Vec2};
    let glider = [[1, 0], [2, 1], [0, 2], [1, 2], [2, 2]];
    let mut rig = Rig::single(
        r#"size: D2(9, 7), format: R8Uint, double_buffered: true, sampler: (wrap: Repeat), zone_space: Pixel,
           update: (steps: 4), material: (shader: "life.wgsl")"#,
    )
    .with("life.wgsl", LIFE);
    for cell in glider {
        rig.ask("t").stamp(Zone::new(UVec2::from(cell).as_vec2() + 0.5, Vec2::ONE).with_pass("born"));
    }
    for moved in 1..=20 {
        let alive = places([9, 7, 1]).zip(rig.run(1).reds("t")).filter(|(_, red)| *red == 1.0);
        let expected = glider.map(|[x, y]| [(x + moved) % 9, (y + moved) % 7, 0]);
        assert_eq!(alive.map(|(place, _)| place).collect::<BTreeSet<_>>(), expected.into());
    }
}
