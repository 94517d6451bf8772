//! `simtex::ocean`.

use std::f64::consts::TAU;

use simtex::glam::{DVec2, DVec4, Vec4Swizzles};

use super::effect;
use crate::rig::{Field, Rig, assert_below};

const GRAVITY: f64 = 9.81;

fn ocean(params: &str) -> Rig {
    effect("ocean", &format!("picture_size=(1,1) {params}"))
}

fn displacement(params: &str, seconds: f64, fps: f64) -> Field {
    let mut rig = ocean(params);
    rig.run_for(seconds, fps);
    rig.read("displacement")
}

#[test]
fn the_fft_gives_the_plain_sum_of_the_waves() {
    let (extent, period, time) = (50.0, 600.0, 1.5);
    let mut rig = ocean(&format!("size=32 extent={extent} period={period} choppiness=0.8"));
    rig.run_for(time, 2.0);
    let (spectrum, found) = (rig.read("_spectrum"), rig.read("displacement"));
    // Each wave's vector, and half its height and its phase now. Deep water gives its frequency.
    let waves: Vec<(DVec2, DVec2)> = spectrum
        .iter()
        .map(|([x, y, _], start)| {
            let vector = TAU / extent * DVec2::from([x, y].map(|count| f64::from((count + 16) % 32 - 16)));
            let cycles = ((GRAVITY * vector.length()).sqrt() * period / TAU).round();
            (vector, start.xy().rotate(DVec2::from_angle(-TAU * cycles * time / period)))
        })
        .collect();
    let expected = Field::new(found.size, |x, y, _| {
        let place = DVec2::new(x.into(), y.into()) * extent / 32.0;
        // Gerstner's wave: where the height is a cosine, the water has moved back by the sine.
        let moves = waves.iter().map(|&(vector, amplitude)| {
            let here = 2.0 * amplitude.rotate(DVec2::from_angle(vector.dot(place)));
            (-0.8 * here.y * vector.normalize_or_zero()).extend(here.x).extend(0.0)
        });
        moves.sum::<DVec4>() + DVec4::W
    });
    assert!(expected.max(|_, texel| texel.z) > 0.3, "the sea is flat");
    assert_below("ocean: error against the plain sum", found.distance(&expected), 2e-3);
}

#[test]
fn the_waves_are_as_high_as_the_jonswap_spectrum_says() {
    for (wind, fetch, extent) in [(6.0, 10.0, 60.0), (10.0, 30.0, 200.0), (20.0, 200.0, 1000.0_f64)] {
        let reach = GRAVITY * 1000.0 * fetch / (wind * wind);
        let (alpha, peak) = (0.076 * f64::powf(reach, -0.22), 22.0 * GRAVITY / (wind * f64::cbrt(reach)));
        // With the usual peak, the spectrum's area is 0.305 of this scale.
        let expected = 4.0 * (0.305 * alpha * GRAVITY.powi(2) / peak.powi(4)).sqrt();
        let sea = displacement(&format!("size=128 wind={wind} fetch={fetch} extent={extent}"), 1.0, 1.0);
        let significant = 4.0 * sea.rms(|_, texel| texel.z);
        assert_below("ocean: error of the significant height", (significant / expected - 1.0).abs(), 0.02);
    }
}

#[test]
fn the_sea_is_the_same_at_any_size_and_frame_rate_and_after_its_period() {
    let coarse = displacement("size=64 period=8", 1.0, 1.0);
    assert_below(
        "ocean: change after a period",
        coarse.distance(&displacement("size=64 period=8", 9.0, 2.0)),
        2e-3,
    );
    // More texels only add short waves.
    let fine = displacement("size=128 period=8", 1.0, 4.0);
    let added = coarse.rms(|[x, y, _], texel| texel.z - fine.at(2 * x, 2 * y, 0).z);
    assert_below("ocean: change with the size", added / coarse.rms(|_, texel| texel.z), 0.2);
}

#[test]
fn crests_foam_in_a_gale_and_not_in_a_calm() {
    let mut rig = ocean("size=64 wind=20 extent=60 whitecaps=0.8 foam_lifetime=1");
    rig.run_for(0.3, 10.0);
    let (foam, sea) = (rig.read("foam"), rig.read("displacement"));
    assert!(foam.max(|_, foam| foam.x) > 0.3, "there is no foam");
    let under_foam: f64 = foam.iter().map(|([x, y, _], foam)| foam.x * sea.at(x, y, 0).z).sum();
    assert!(under_foam > 0.0, "the foam lies in the troughs");

    rig.set("wind", 0);
    rig.run_for(1.1, 10.0);
    assert_eq!(rig.read("foam").max(|_, foam| foam.x), 0.0);
    assert_below("ocean: height without wind", rig.read("displacement").max(|_, texel| texel.z.abs()), 1e-6);
}
