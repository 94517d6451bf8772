//! `simtex::snow`. Lengths are in metres.

use simtex::glam::{IVec2, Vec2, Vec4, vec2};
use simtex::{Requests, Zone};

use super::{assert_sleeps, effect};
use crate::rig::{Field, Rig, assert_below};

const DEPTH: f64 = 0.125;

fn field(side: i32, params: &str) -> Rig {
    effect(
        "snow",
        &format!("size=({side},{side}) extent=2 depth={DEPTH} drifts=0 refill=0 picture_scale=0 {params}"),
    )
}

/// Two tracks that cross, one of which runs off the edge.
fn trodden(side: i32, params: &str, fps: f64) -> Field {
    let mut rig = field(side, params);
    for (from, to) in [(vec2(0.2, 0.5), vec2(0.8, 0.5)), (vec2(0.4, 0.25), vec2(0.6, 1.1))] {
        rig.stamp(Zone::line(from, to, 0.25).with_data(0.1 * Vec4::X));
        rig.run_for(0.5, fps);
    }
    rig.read("height")
}

#[test]
fn what_a_track_pushes_aside_goes_into_its_rim() {
    let height = trodden(64, "packing=0", 10.0);
    assert_below("snow: error of a track's depth", (height.at(18, 32, 0).x - (DEPTH - 0.1)).abs(), 2e-3);
    assert!(height.at(18, 26, 0).x > DEPTH + 0.01, "there is no rim");
    let dug: f64 = height.texels.iter().map(|texel| (DEPTH - texel.x).max(0.0)).sum();
    assert_below(
        "snow: share of the moved volume that is lost",
        (height.sum().x - 4096.0 * DEPTH).abs() / dug,
        1e-3,
    );
}

#[test]
fn packing_keeps_its_share_out_of_the_rim() {
    let [half, all] = [0.5, 1.0].map(|packing| {
        let mut rig = field(64, &format!("packing={packing}"));
        rig.stamp(Zone::new(Vec2::splat(0.5), Vec2::splat(0.4)));
        rig.run_for(0.5, 10.0);
        DEPTH - rig.read("height").mean().x
    });
    assert_below("snow: error of the packed share", (half / all - 0.5).abs(), 0.01);
}

#[test]
fn tracks_are_alike_at_any_size_and_frame_rate() {
    let coarse = trodden(48, "", 10.0);
    assert!(coarse == trodden(48, "", 120.0));
    let fine = trodden(96, "", 10.0).halved();
    let change = coarse.rms(|[x, y, _], texel| texel.x - fine.at(x, y, 0).x);
    assert_below("snow: change with the size", change / coarse.rms(|_, texel| texel.x - DEPTH), 0.15);
}

#[test]
fn tracks_refill_at_their_rate_and_then_cost_nothing() {
    let mut rig = field(256, "packing=1 refill=0.2 picture_scale=0.25");
    rig.stamp(Zone::new(Vec2::splat(0.5), Vec2::splat(0.1)).with_data(0.1 * Vec4::X));
    rig.run_for(0.3, 10.0);
    assert_below(
        "snow: error of the refill",
        (rig.read("height").at(128, 128, 0).x - (DEPTH - 0.04)).abs(),
        1e-3,
    );
    rig.run_for(4.0, 10.0);
    assert_eq!(rig.read("height").max(|_, texel| (texel.x - DEPTH).abs()), 0.0);
    assert_sleeps(&mut rig);
}

#[test]
fn tracks_and_drifts_stay_with_the_ground_as_it_scrolls() {
    let mut rig = field(32, "drifts=1 packing=1");
    rig.run(1);
    let untouched = rig.read("height");
    rig.stamp(Zone::new(vec2(0.7, 0.5), Vec2::splat(0.3)));
    rig.run_for(1.0, 10.0);
    let before = rig.read("height");
    let mut scroll = |by: i32| {
        rig.get::<Requests>("tracks").scroll(IVec2::new(by, 0));
        rig.run(1);
        rig.read("height")
    };
    let moved = scroll(10);
    let error =
        moved.max(|[x, y, _], texel| if x < 22 { (texel.x - before.at(x + 10, y, 0).x).abs() } else { 0.0 });
    assert_below("snow: change in scrolling", error, 1e-3);
    // What has left the window comes back with the same drifts, and without its tracks.
    scroll(40);
    assert!(scroll(-50) == untouched && untouched != before);
}
