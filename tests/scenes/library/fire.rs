//! `simtex::fire`. Its volume holds fuel, heat and smoke.

use simtex::Zone;
use simtex::glam::{DVec4, Vec2};

use super::{centroid, effect, mask, paint_input};
use crate::rig::{Field, assert_below};

/// The root mean square of the outflow of all but the outermost cells, whose slices lie side by side.
fn divergence(air: &Field, side: i32) -> f64 {
    air.rms(|[x, y, _], own| {
        let is_inner = [x % side, x / side].iter().all(|at| (1..side - 1).contains(at))
            && (1..air.size[1] - 1).contains(&y);
        let leaving = air.at(x + 1, y, 0).x + air.at(x, y + 1, 0).y + air.at(x + side, y, 0).z;
        mask(is_inner).x * (leaving - own.truncate().element_sum())
    })
}

#[test]
fn projection_cuts_the_divergence_tenfold() {
    let mut rig = effect("fire", "size=20 picture_scale=0");
    for _ in 0..3 {
        rig.run_for(0.3, 10.0);
        let share = divergence(&rig.read("_air"), 20) / divergence(&rig.read("_pushed"), 20);
        assert_below("fire: share of the divergence left", share, 0.1);
    }
}

#[test]
fn it_dies_without_fuel() {
    let mut rig =
        effect("fire", "size=16 quality=4 burn_time=0.3 smoke=1 picture_scale=2 background=(0,0,0,0)");
    rig.run_for(0.5, 10.0);
    let volume = rig.read("volume");
    assert!(volume.max(|_, gas| gas.y) > 0.8 && volume.max(|_, gas| gas.z) > 0.01, "it does not burn");
    assert!(rig.read("picture").max(|_, light| light.x) > 0.5, "it does not shine");

    rig.set("fuel", 0);
    rig.run_for(0.4, 10.0);
    assert_eq!(rig.read("volume").max(|_, gas| gas.x), 0.0, "fuel outlasts `burn_time`");
    rig.run_for(3.5, 10.0);
    assert_eq!(rig.read("volume").max(|_, gas| gas.truncate().max_element()), 0.0);
    assert_eq!(rig.read("picture").max(|_, light| light.max_element()), 0.0);
}

#[test]
fn it_burns_where_the_map_or_the_brush_gives_fuel() {
    let mut rig = effect("fire", "size=16 quality=4 radius=0.45 picture_scale=0");
    paint_input(&mut rig, "fuel_map", [16, 1], |uv| mask(uv.x < 0.5));
    rig.run(2);
    let hottest = |volume: &Field, is_right: bool| {
        volume.max(|[x, ..], gas: DVec4| mask((x > 9) == is_right).x * gas.y)
    };
    let volume = rig.read("volume");
    assert!(hottest(&volume, false) > 0.5 && hottest(&volume, true) == 0.0);
    rig.stamp(Zone::new(Vec2::new(0.75, 0.5), Vec2::splat(0.2)));
    rig.run(2);
    assert!(rig.read("volume").at(12, 12, 8).y > 0.5);
}

#[test]
fn heat_rises_alike_at_any_size_and_frame_rate() {
    let risen = |side: i32, fps: f64| {
        let mut rig = effect("fire", &format!("size={side} quality=6 picture_scale=0"));
        rig.run_for(1.2, fps);
        1.0 - centroid(&rig.read("volume"), |gas| gas.y).y
    };
    let coarse = risen(24, 10.0);
    assert!(coarse > 0.1, "it has only risen by {coarse}");
    assert_below("fire: change with the frame rate", (risen(24, 75.0) / coarse - 1.0).abs(), 0.01);
    assert_below("fire: change with the size", (risen(32, 10.0) / coarse - 1.0).abs(), 0.2);
}
