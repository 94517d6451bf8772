//! The waves of the rain scene.

use std::f64::consts::TAU;

use simtex::glam::{DVec4, Vec2, dvec3};
use simtex::{Emitters, Mode, SimTexture, TextureFormat, TextureSize, Updates};

use crate::rig::{Field, Rig, assert_below};

#[test]
fn stays_finite_and_bounded_for_ten_thousand_frames() {
    let mut rig = Rig::open("rain", &["height"]);
    rig.resize("height", TextureSize::D2(52, 52));
    // Drops keep their size in texels, so this little pool gets all the rain of the large one.
    rig.get::<Emitters>("height").0[0].zone.size = Some(Vec2::ONE);

    let mut highest: f64 = 0.0;
    for _ in 0..20 {
        rig.run(500);
        let peak = rig.read("height").max(|_, texel| texel.x.abs());
        assert!(peak > 0.1, "the rain has stopped");
        highest = highest.max(peak);
    }
    // As if all the drops, 2 deep and 16 a second, fell on one place and were only damped.
    let pile = 2.0 * (16.0 / 60.0) / (1.0 - 0.993_f64.powi(2));
    assert_below("rain: highest wave", highest, pile);
}

#[test]
fn a_standing_wave_follows_the_dispersion_relation() {
    let (speed, wavenumber) = (0.6, TAU / 8.0);
    let turn = 2.0 * (speed * (wavenumber / 2.0).sin()).asin();
    // So high that `settle` leaves it alone where it passes through zero.
    let height = |x: i32, step: f64| 1e3 * (wavenumber * f64::from(x)).cos() * (turn * step).cos();

    let mut rig = Rig::open("rain", &["height"]);
    rig.resize("height", TextureSize::D2(32, 4));
    // Rounding to 16 bits would hide a small error in the frequency.
    rig.get::<SimTexture>("height").format = TextureFormat::Rg32Float;
    rig.get::<Emitters>("height").0.clear();
    rig.get::<Updates>("height").steps = 1;
    for (param, value) in [("speed", speed), ("damping", 1.0), ("viscosity", 0.0), ("friction", 0.0)] {
        rig.set_param("height", param, value);
    }
    let start = |x, _, _| DVec4::new(height(x, 0.0), height(x, 0.0) - height(x, -1.0), 0.0, 0.0);
    rig.start_from("height", &Field::new([32, 4, 1], start));
    rig.run(200);

    let error = rig.read("height").max(|[x, ..], texel| (texel.x - height(x, 200.0)).abs() / 1e3);
    assert_below("rain: error of a standing wave after 200 steps", error, 1e-4);
}

#[test]
fn normals_follow_the_slope_across_the_border() {
    let wavenumber = TAU / 16.0;
    let phase = |x: i32, y: i32| wavenumber * f64::from(x + 2 * y);
    let mut rig = Rig::open("rain", &["height", "normals"]);
    rig.resize("height", TextureSize::D2(16, 16));
    rig.resize("normals", TextureSize::D2(16, 16));
    rig.get::<Emitters>("height").0.clear();
    rig.get::<Updates>("height").mode = Mode::OnDemand;
    rig.start_from("height", &Field::new([16, 16, 1], |x, y, _| DVec4::X * phase(x, y).sin()));
    rig.run(1);

    let error = rig.read("normals").max(|[x, y, _], normal| {
        // A central difference of sin(kx) is sin(k) cos(kx).
        let slope = [wavenumber, 2.0 * wavenumber].map(|k| k.sin() * phase(x, y).cos());
        normal.truncate().distance(dvec3(-slope[0], -slope[1], 1.0).normalize())
    });
    assert_below("rain: error of a normal", error, 2e-3);
}
