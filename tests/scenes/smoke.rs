//! The smoke scene's solver, at the size that it ships with.

use simtex::TextureSize;
use simtex::glam::DVec4;

use crate::rig::{Field, Rig, assert_below};

/// The root mean square of each texel's outflow. Red flows through its left side, and green through its top.
fn divergence(flow: &Field) -> f64 {
    root_mean_square(flow, |[x, y, _], own| flow.at(x + 1, y, 0).x - own.x + flow.at(x, y + 1, 0).y - own.y)
}

fn root_mean_square(field: &Field, measure: impl Fn([i32; 3], DVec4) -> f64) -> f64 {
    let squares = field.iter().map(|(place, texel)| measure(place, texel).powi(2));
    (squares.sum::<f64>() / field.texels.len() as f64).sqrt()
}

#[test]
fn projection_cuts_the_divergence_tenfold_and_the_smoke_rises() {
    let mut rig = Rig::open("smoke", &["air", "pressure", "smoke"]);
    rig.resize("smoke", TextureSize::D2(192, 108));
    for _ in 0..4 {
        rig.run(20);
        let air = rig.read("air");
        // Blue keeps the divergence from before the projection.
        let (before, after) = (root_mean_square(&air, |_, own| own.z), divergence(&air));
        assert_below("smoke: share of the divergence left", after / before, 0.1);
    }
    // The sources are in the bottom eighth.
    let risen = rig.read("smoke").max(|[_, y, _], smoke| if y < 54 { smoke.max_element() } else { 0.0 });
    assert!(risen > 0.1, "no smoke has reached the upper half");
}
