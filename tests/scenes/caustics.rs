//! The light that the caustics scene scatters on the floor, where 1 is that under flat water.

use std::f64::consts::TAU;

use simtex::glam::{DVec3, DVec4};
use simtex::{Emitters, Mode, TextureSize, Updates};

use crate::rig::{Field, Rig, assert_below};

const WIDTH: i32 = 320;
const HEIGHT: i32 = 180;

fn pool() -> Rig {
    Rig::open("caustics", &["height", "normals", "light"])
}

/// A pool whose surface is frozen, with this height at each x. Both are in texels.
fn frozen_pool(height: impl Fn(f64) -> f64) -> Rig {
    let mut rig = pool();
    for texture in ["height", "normals", "light"] {
        rig.resize(texture, TextureSize::D2(WIDTH as u32, HEIGHT as u32));
    }
    rig.get::<Emitters>("height").0.clear();
    rig.get::<Updates>("height").mode = Mode::OnDemand;
    rig.start_from(
        "height",
        &Field::new([WIDTH, HEIGHT, 1], |x, _, _| DVec4::X * height(f64::from(x) + 0.5)),
    );
    rig
}

#[test]
fn flat_water_lights_the_floor_evenly_wherever_the_sun_is() {
    let mut rig = frozen_pool(|_| 0.0);
    for sun in [[0.0, 0.0, 1.0], [0.45, -0.4, 0.8], [-1.0, 0.7, 0.1]] {
        rig.set_param("light", "sun", sun);
        rig.run(1);
        let error = rig.read("light").max(|_, light| (light.truncate() - 1.0).abs().max_element());
        assert_below("caustics: unevenness under flat water", error, 0.01);
    }
}

#[test]
fn waves_move_the_light_and_keep_its_total() {
    let mut rig = pool();
    for _ in 0..2 {
        rig.run(3);
        let light = rig.read("light");
        assert!(light.max(|_, texel| texel.y) > 5.0, "there are no bright filaments");
        assert_below(
            "caustics: light lost or gained",
            (light.mean().truncate() - 1.0).abs().max_element(),
            0.02,
        );
    }
}

#[test]
fn a_shallow_sine_wave_is_a_row_of_lenses() {
    let (amplitude, wavenumber, depth) = (2.0, TAU / 80.0, 0.6);
    let mut rig = frozen_pool(|x| amplitude * (wavenumber * x).cos());
    rig.set_param("light", "sun", [0.0, 0.0, 1.0]);
    rig.set_param("light", "depth", depth);
    rig.run(1);
    let light = rig.read("light");

    // A ray that enters at x lands at x + bend h'(x), where the brightness is 1 / (1 + bend h''(x)).
    let bends = depth * f64::from(HEIGHT) * (1.0 - 1.0 / DVec3::new(1.3311, 1.3345, 1.3371));
    let lens = |landing: f64, bend: f64| {
        let entry =
            (0..30).fold(landing, |x, _| landing + bend * amplitude * wavenumber * (wavenumber * x).sin());
        1.0 / (1.0 - bend * amplitude * wavenumber.powi(2) * (wavenumber * entry).cos())
    };
    let row: Vec<DVec3> = (0..WIDTH).map(|x| bends.map(|bend| lens(f64::from(x) + 0.5, bend))).collect();
    let error = light.max(|[x, ..], texel| (texel.truncate() / row[x as usize] - 1.0).abs().max_element());
    assert_below("caustics: error against the lens formula", error, 0.03);

    // Blue bends more than red, so its brightness swings further.
    let swing: DVec4 =
        light.iter().map(|([x, ..], texel)| texel * (wavenumber * (f64::from(x) + 0.5)).cos()).sum();
    let dispersion = (swing.z / swing.x - 1.0) / (bends.z / bends.x - 1.0);
    assert_below("caustics: error of the dispersion", (dispersion - 1.0).abs(), 0.2);
}
