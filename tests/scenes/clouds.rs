//! Diffusion in the clouds scene's volume.

use simtex::TextureSize;
use simtex::glam::{DVec4, IVec3};

use crate::rig::{Field, Rig, assert_below};

const DIFFUSION: f64 = 0.15;

fn still_air() -> Rig {
    let mut rig = Rig::open("clouds", &["source", "vapor"]);
    rig.resize("source", TextureSize::D3(32, 32, 24));
    rig.resize("vapor", TextureSize::D3(32, 32, 24));
    rig.set_param("vapor", "renewal", 0.0);
    rig.set_param("vapor", "diffusion", DIFFUSION);
    rig
}

#[test]
fn diffusion_evens_the_clouds_out_and_keeps_their_mass() {
    let mut rig = still_air();
    rig.run(60);
    let (start, end) = (rig.read("source"), rig.read("vapor"));
    let peak = |field: &Field| field.max(|_, texel| texel.x);
    assert!(peak(&end) < 0.8 * peak(&start), "the vapour has not spread");
    assert_below("clouds: mass lost or gained", (end.sum().x / start.sum().x - 1.0).abs(), 1e-5);
}

#[test]
fn a_speck_spreads_as_a_random_walk_does() {
    let speck = IVec3::new(16, 16, 12);
    let mut rig = still_air();
    rig.start_from(
        "vapor",
        &Field::new([32, 32, 24], |x, y, z| DVec4::X * f64::from(speck == IVec3::new(x, y, z))),
    );
    rig.run(10);

    let vapor = rig.read("vapor");
    for axis in 0..3 {
        let variance: f64 =
            vapor.iter().map(|(at, texel)| texel.x * f64::from(at[axis] - speck[axis]).powi(2)).sum();
        assert_below("clouds: error of the variance", (variance - 2.0 * DIFFUSION * 10.0).abs(), 1e-4);
    }
}
