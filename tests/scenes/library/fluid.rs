//! `simtex::fluid`. Red flows through a cell's left side, and green through its top.

use simtex::Zone;
use simtex::glam::{DVec2, DVec4, vec2};

use super::{centroid, effect, mask, paint_input};
use crate::rig::{Field, assert_below};

/// The root mean square of the outflow of all but the outermost cells.
fn divergence(flow: &Field) -> f64 {
    let [width, height, _] = flow.size;
    flow.rms(|[x, y, _], own| {
        let is_inner = (1..width - 1).contains(&x) && (1..height - 1).contains(&y);
        mask(is_inner).x * (flow.at(x + 1, y, 0).x - own.x + flow.at(x, y + 1, 0).y - own.y)
    })
}

#[test]
fn projection_cuts_the_divergence_tenfold() {
    let mut rig = effect("fluid", "size=(64,64) detail=1");
    for _ in 0..3 {
        rig.run_for(0.4, 10.0);
        let share = divergence(&rig.read("velocity")) / divergence(&rig.read("_pushed"));
        assert_below("fluid: share of the divergence left", share, 0.1);
    }
}

#[test]
fn a_lid_drives_the_known_eddy_in_a_cavity() {
    // Ghia, Ghia and Shin (1982), at a Reynolds number of 100: heights on the middle line, and the flow across it.
    const PROFILE: [(f64, f64); 7] = [
        (0.9531, 0.68717),
        (0.8516, 0.23151),
        (0.7344, 0.00332),
        (0.6172, -0.13641),
        (0.4531, -0.21090),
        (0.2813, -0.15662),
        (0.1016, -0.06434),
    ];
    // The walls take one cell on each side, which leaves 32 cells and one metre.
    let params =
        "size=(34,34) extent=1.0625 detail=1 quality=8 open=false plume=0 swirl=0 drag=0 viscosity=0.01";
    let mut rig = effect("fluid", params);
    paint_input(&mut rig, "wall_velocity", [34, 34], |uv| mask(uv.y < 1.0 / 34.0) * DVec4::X);
    rig.run_for(8.0, 10.0);
    let flow = rig.read("velocity");
    for (height, expected) in PROFILE {
        let row = 0.5 + 32.0 * (1.0 - height);
        let found = flow.at(17, row as i32, 0).lerp(flow.at(17, row as i32 + 1, 0), row.fract()).x;
        assert_below(
            &format!("fluid: error of the cavity's flow at {height}"),
            (found - expected).abs(),
            0.02,
        );
    }
}

#[test]
fn wind_carries_dye_round_an_obstacle() {
    let mut rig = effect("fluid", "size=(48,48) detail=1 wind=(1,0) buoyancy=0 swirl=0 plume_at=(0.15,0.48)");
    let apart = |uv: DVec2| uv.distance(DVec2::new(0.45, 0.5));
    paint_input(&mut rig, "walls", [48, 48], |uv| mask(apart(uv) < 0.12));
    rig.run_for(2.0, 10.0);
    let (flow, dye) = (rig.read("velocity"), rig.read("dye"));
    for ([x, y, _], _) in
        Field::by_uv([48, 48], |uv| mask(apart(uv) < 0.12)).iter().filter(|(_, wall)| wall.x > 0.0)
    {
        assert_eq!((flow.at(x, y, 0).x, flow.at(x, y, 0).y, dye.at(x, y, 0).w), (0.0, 0.0, 0.0));
    }
    assert!(flow.at(21, 16, 0).x > 1.05, "the wind does not speed up beside it");
    assert!(dye.max(|[x, ..], dye| mask(x > 32).x * dye.w) > 0.05, "no dye has passed it");
}

#[test]
fn a_plume_rises_alike_at_any_size_and_frame_rate() {
    let risen = |side: i32, fps: f64| {
        let mut rig = effect("fluid", &format!("size=({side},{side}) detail=1"));
        rig.run_for(2.0, fps);
        0.9 - centroid(&rig.read("dye"), |dye| dye.w).y
    };
    let coarse = risen(40, 10.0);
    assert!(coarse > 0.05, "it has only risen by {coarse}");
    assert_below("fluid: change with the frame rate", (risen(40, 75.0) / coarse - 1.0).abs(), 0.01);
    assert_below("fluid: change with the size", (risen(80, 10.0) / coarse - 1.0).abs(), 0.2);
}

#[test]
fn a_stroke_stirs_the_fluid_which_then_comes_to_rest() {
    let mut rig =
        effect("fluid", "size=(24,24) detail=1 quality=6 plume=0 buoyancy=0 swirl=0 drag=5 lifetime=0.2");
    rig.stamp(Zone::line(vec2(0.3, 0.5), vec2(0.7, 0.5), 0.25));
    rig.run(2);
    assert!(rig.read("velocity").at(12, 12, 0).x > 0.3 && rig.read("dye").at(12, 12, 0).w > 0.5);
    rig.run_for(3.0, 10.0);
    assert_eq!(rig.read("dye").max(|_, dye| dye.abs().max_element()), 0.0);
    assert_eq!(rig.read("velocity").max(|_, flow| flow.x.hypot(flow.y)), 0.0);
}
