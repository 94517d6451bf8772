//! `simtex::reaction_diffusion` against the Gray-Scott equations.

use simtex::glam::{DVec4, dvec4};

use super::{effect, mask, paint_input};
use crate::rig::{Field, assert_below};

/// A unit of the model's time, in which a texel is a unit of length. The right half is fed less.
fn step(old: &Field) -> Field {
    Field::new(old.size, |x, y, _| {
        let (feed, kill) = (0.05 - mask(x >= 11).x / 64.0, 0.06);
        let ([u, v, ..], spread) = (old.at(x, y, 0).to_array(), old.laplacian9(x, y));
        let du = 0.16 * spread.x - u * v * v + feed * (1.0 - u);
        let dv = 0.08 * spread.y + u * v * v - (feed + kill) * v;
        dvec4(u + du, v + dv, 0.0, 1.0)
    })
}

#[test]
fn matches_a_cpu_model_at_any_frame_rate() {
    // The patch lies in a corner, so it grows across both borders.
    let start =
        Field::new([22, 16, 1], |x, y, _| if x < 9 && y < 6 { dvec4(0.5, 0.25, 0.0, 0.0) } else { DVec4::X });
    let model = (0..240).fold(start.clone(), |field, _| step(&field));
    assert!(model.max(|[x, ..], texel| mask(x > 18).x * texel.y) > 0.1, "nothing has crossed the border");
    for fps in [20.0, 150.0] {
        let mut rig = effect(
            "reaction_diffusion",
            "size=(22,16) stripes=2 feed=0.05 kill=0.06 speed=1200 picture_scale=0",
        );
        paint_input(&mut rig, "shift", [22, 1], |uv| -mask(uv.x > 0.5) * DVec4::X / 64.0);
        rig.restart_from("chemicals", &start);
        rig.run_for(0.2, fps);
        assert_below(
            "reaction-diffusion: error against the model",
            rig.read("chemicals").distance(&model),
            1e-4,
        );
    }
}

#[test]
fn a_finer_grid_grows_the_same_pattern() {
    let [coarse, fine] = [44, 88].map(|side| {
        let mut rig =
            effect("reaction_diffusion", &format!("size=({side},{side}) stripes=4 picture_scale=0"));
        rig.run_for(0.2, 15.0);
        rig.read("height")
    });
    let fine = fine.halved();
    let change = coarse.rms(|[x, y, _], texel| texel.x - fine.at(x, y, 0).x);
    assert_below("reaction-diffusion: change with the size", change / coarse.rms(|_, texel| texel.x), 0.2);
}

#[test]
fn each_preset_grows_a_pattern() {
    for preset in super::open("reaction_diffusion").presets().keys() {
        let mut rig = effect("reaction_diffusion", "size=(66,66) stripes=6 picture_scale=0");
        rig.instance().set_preset(preset).unwrap();
        rig.run_for(0.6, 15.0);
        let height = rig.read("height");
        let mean = height.mean().x;
        assert!(height.rms(|_, texel| texel.x - mean) > 0.1, "{preset} is even");
    }
}
