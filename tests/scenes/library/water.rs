//! `simtex::water`. Lengths are in metres.

use std::f64::consts::TAU;

use simtex::glam::{DVec3, DVec4, Vec2, Vec4, dvec4, vec2};
use simtex::{Mode, Updates, Zone};

use super::{assert_sleeps, effect, mask, paint_input};
use crate::rig::{Field, Rig, assert_below};

const UNLIT: &str = "caustics_scale=0 picture_scale=0";
const LIFETIME: f64 = 10.0;

fn calm(params: &str) -> Rig {
    effect("water", &format!("rain=0 swell=0 {UNLIT} {params}"))
}

fn hump(x: f64) -> f64 {
    0.1 * (-((x - 1.5) / 0.25).powi(2)).exp()
}

/// A channel 4 m long in which waves run at 1 m/s, with a hump of water at rest. Where it has no depth it has a wall.
fn channel(width: i32, params: &str, depth: impl Fn(f64) -> f64) -> Rig {
    let mut rig = calm(&format!("size=({width},16) extent=4 speed=1 lifetime={LIFETIME} {params}"));
    paint_input(&mut rig, "depth_map", [1, 1], |_| DVec4::splat(depth(0.0)));
    paint_input(&mut rig, "walls", [width, 1], |uv| mask(depth(4.0 * uv.x) == 0.0));
    rig.restart_from(
        "_waves",
        &Field::by_uv([width, 16], |uv| dvec4(hump(4.0 * uv.x), 0.0, 0.0, depth(4.0 * uv.x))),
    );
    rig
}

/// By d'Alembert, half of a shape runs each way. The error is a share of the height of such a half.
fn error_after(rig: &mut Rig, seconds: f64, fps: f64, speed: f64, shape: impl Fn(f64) -> f64) -> f64 {
    rig.run_for(seconds, fps);
    let (height, way, left) = (rig.read("height"), speed * seconds, (-seconds / LIFETIME).exp());
    let expected = Field::by_uv([height.size[0], 16], |uv| {
        DVec4::X * (shape(4.0 * uv.x - way) + shape(4.0 * uv.x + way))
    });
    height.max(|[x, y, _], texel| (texel.x - 0.5 * left * expected.at(x, y, 0).x).abs()) / (0.05 * left)
}

#[test]
fn waves_run_at_their_speed_at_any_size_and_frame_rate() {
    for (width, fps) in [(128, 60.0), (256, 12.0), (192, 144.0)] {
        let error = error_after(&mut channel(width, "", |_| 1.0), 0.75, fps, 1.0, hump);
        assert_below("water: error of a running wave", error, 0.03);
    }
}

#[test]
fn waves_are_half_as_fast_in_a_quarter_of_the_depth() {
    let mut rig = channel(256, "", |_| 0.25);
    assert_below("water: error in the shallows", error_after(&mut rig, 1.0, 10.0, 0.5, hump), 0.03);
}

#[test]
fn a_wall_sends_back_the_mirror_image_of_a_wave_and_lets_none_through() {
    let mut rig = channel(256, "", |x| mask(!(2.5..2.625).contains(&x)).x);
    rig.run_for(1.8, 10.0);
    let left = 0.5 * (-1.8 / LIFETIME).exp();
    // The edge at 0 is a mirror too.
    let images = |x: f64| hump(x) + hump(5.0 - x) + hump(-x);
    let expected = Field::by_uv([256, 16], |uv| {
        mask(uv.x < 0.625) * left * (images(4.0 * uv.x - 1.8) + images(4.0 * uv.x + 1.8))
    });
    let error = rig.read("height").max(|[x, y, _], texel| (texel.x - expected.at(x, y, 0).x).abs());
    assert_below("water: error of a reflection", error / (0.1 * left), 0.05);
}

#[test]
fn a_wave_comes_in_again_through_an_edge_that_repeats() {
    let error =
        error_after(&mut channel(256, "edges=2", |_| 1.0), 2.0, 10.0, 1.0, |x| hump(x.rem_euclid(4.0)));
    assert_below("water: error across the seam", error, 0.05);
}

#[test]
fn an_edge_that_absorbs_sends_little_back() {
    let [reflected, absorbed] = [0, 1].map(|edges| {
        let mut rig = calm(&format!("size=(96,96) extent=2 speed=1 lifetime=30 edges={edges}"));
        rig.stamp(Zone::new(Vec2::splat(0.5), Vec2::splat(0.5)));
        rig.run_for(2.5, 10.0);
        rig.read("normals").rms(|_, normal| normal.x - 0.5)
    });
    assert_below("water: share of the slope that comes back", absorbed / reflected, 0.15);
}

#[test]
fn a_wake_is_the_same_however_its_path_is_cut_and_its_foam_goes() {
    let [mut whole, mut cut] = [1, 4].map(|parts| {
        let mut rig = calm("size=(64,64) foam_lifetime=0.5");
        let place = |part: i32| vec2(0.3, 0.4).lerp(vec2(0.7, 0.6), part as f32 / parts as f32);
        for part in 0..parts {
            rig.stamp(
                Zone::line(place(part), place(part + 1), 0.2).with_pass("wake").with_data(0.05 * Vec4::X),
            );
        }
        rig.run(1);
        rig
    });
    let height = whole.read("height");
    assert_below("water: a cut wake against a whole one", height.distance(&cut.read("height")), 5e-4);
    assert!(
        height.at(45, 38, 0).x > 0.04 && height.at(19, 25, 0).x < -0.04,
        "there is no bow wave and hollow"
    );
    assert_below("water: mean level after a wake", height.mean().x.abs(), 1e-5);
    assert!(whole.read("foam").at(32, 32, 0).x > 0.9);
    whole.run_for(0.6, 10.0);
    assert_eq!(whole.read("foam").max(|_, foam| foam.x), 0.0);
}

#[test]
fn a_breeze_keeps_up_the_slope_of_the_swell() {
    let mut rig =
        effect("water", &format!("size=(64,64) rain=0 swell=0.1 swell_length=1 lifetime=1 edges=2 {UNLIT}"));
    let mut squares = 0.0;
    for _ in 0..8 {
        rig.run_for(0.5, 10.0);
        squares += rig.read("_slopes").rms(|_, slope| slope.x.hypot(slope.y)).powi(2) / 8.0;
    }
    assert_below("water: error of the swell's slope", (squares.sqrt() / 0.1 - 1.0).abs(), 0.25);
}

#[test]
fn calm_water_costs_nothing() {
    let mut rig =
        effect("water", "size=(256,256) rain=0 swell=0 lifetime=0.1 caustics_scale=0.25 picture_scale=0.25");
    rig.run(1);
    let flat = rig.read("picture");
    rig.stamp(Zone::new(Vec2::splat(0.5), Vec2::splat(0.2)));
    rig.run(1);
    assert!(rig.read("picture") != flat, "the drop does not show");
    rig.run_for(1.5, 10.0);
    assert!(rig.read("picture") == flat);
    assert_sleeps(&mut rig);
}

/// A pool 4 m wide whose surface is frozen, with this height at each x.
fn frozen(height: impl Fn(f64) -> f64) -> Rig {
    let mut rig = calm("size=(320,16) extent=4 edges=2 depth=1.2 sun=(0,0,1) caustics_scale=1");
    rig.get::<Updates>("_waves").mode = Mode::OnDemand;
    rig.start_from("_waves", &Field::by_uv([320, 16], |uv| dvec4(height(4.0 * uv.x), 0.0, 0.0, 1.0)));
    rig
}

#[test]
fn flat_water_lights_the_floor_evenly_wherever_the_sun_is() {
    let mut rig = frozen(|_| 0.0);
    for sun in [[0.0, 0.0, 1.0], [0.45, -0.4, 0.8], [-1.0, 0.7, 0.1]] {
        rig.set("sun", sun);
        rig.run(1);
        let error = rig.read("caustics").max(|_, light| (light.truncate() - 1.0).abs().max_element());
        assert_below("water: unevenness of the light under a flat surface", error, 0.01);
    }
}

#[test]
fn waves_move_the_light_and_keep_its_total() {
    let mut rig = effect("water", "size=(160,160) extent=2 rain=0 swell=0.1 edges=2 picture_scale=0");
    rig.run(3);
    let light = rig.read("caustics");
    assert!(light.max(|_, texel| texel.y) > 5.0, "there are no bright filaments");
    assert_below("water: light lost or gained", (light.mean().truncate() - 1.0).abs().max_element(), 0.02);
}

#[test]
fn a_shallow_sine_wave_is_a_row_of_lenses() {
    let (amplitude, wavenumber) = (0.025, TAU);
    let mut rig = frozen(|x| amplitude * (wavenumber * x).cos());
    rig.run(1);
    let light = rig.read("caustics");

    // A ray that enters at x lands at x + bend h'(x), where the brightness is 1 / (1 + bend h''(x)).
    let bends = 1.2 * (1.0 - 1.0 / DVec3::new(1.3311, 1.3345, 1.3371));
    let lens = |landing: f64, bend: f64| {
        let entry =
            (0..30).fold(landing, |x, _| landing + bend * amplitude * wavenumber * (wavenumber * x).sin());
        1.0 / (1.0 - bend * amplitude * wavenumber.powi(2) * (wavenumber * entry).cos())
    };
    let row = Field::by_uv([320, 1], |uv| bends.map(|bend| lens(4.0 * uv.x, bend)).extend(1.0));
    let error = light.max(|[x, ..], texel| (texel / row.at(x, 0, 0) - 1.0).truncate().abs().max_element());
    assert_below("water: error against the lens formula", error, 0.04);

    // Blue bends more than red, so its brightness swings further.
    let swing: DVec4 =
        light.iter().map(|([x, ..], texel)| texel * (wavenumber * (f64::from(x) + 0.5) / 80.0).cos()).sum();
    let dispersion = (swing.z / swing.x - 1.0) / (bends.z / bends.x - 1.0);
    assert_below("water: error of the dispersion", (dispersion - 1.0).abs(), 0.2);
}
