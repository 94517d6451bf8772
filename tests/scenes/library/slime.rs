//! `simtex::slime`. An agent is its place, from 0 to 1, and its heading in turns.

use std::f32::consts::TAU;

use simtex::Zone;
use simtex::glam::{DVec4, Vec2, vec2};

use super::{effect, paint_input};
use crate::rig::{Field, Rig, assert_below};

fn slime(params: &str) -> Rig {
    effect("slime", &format!("size=(64,32) count=3001 picture_scale=0 {params}"))
}

#[test]
fn no_agent_is_lost_and_each_leaves_its_share_of_the_trail() {
    let mut rig = slime("speed=1 lifetime=0.5");
    rig.run_for(0.5, 10.0);
    let agents = rig.read_elements("agents");
    assert_eq!(agents.len(), 3001);
    assert!(agents.iter().flatten().all(|number| (0.0..=1.0).contains(number)));
    // After one lifetime, a trail that tends to a mean of 1 has come this far.
    let error = rig.read("trail").mean().x - (1.0 - (-1.0_f64).exp());
    assert_below("slime: error of the mean trail", error.abs(), 2e-3);

    // A trail that is gone at once is the count of the agents in each texel.
    rig.set("lifetime", 0);
    rig.run_for(0.1, 10.0);
    let mut counts = Field::by_uv([64, 32], |_| DVec4::ZERO);
    for [u, v, ..] in rig.read_elements("agents") {
        counts.texels[((32.0 * v) as usize).min(31) * 64 + ((64.0 * u) as usize).min(63)].x += 1.0;
    }
    let error =
        rig.read("trail").max(|[x, y, _], trail| (trail.x * 3001.0 / 2048.0 - counts.at(x, y, 0).x).abs());
    assert_below("slime: error of a texel's count", error, 0.05);
}

#[test]
fn agents_that_cannot_turn_go_straight_at_their_speed_and_across_the_edges() {
    let mut rig = slime("speed=0.6 agility=0");
    rig.run(1);
    let before = rig.read_elements("agents");
    rig.run_for(0.5, 24.0);
    let errors = before.iter().zip(rig.read_elements("agents")).map(|(&[u, v, heading, _], [x, y, ..])| {
        let off = vec2(u, v) + 0.3 * Vec2::from_angle(TAU * heading) * vec2(1.0, 2.0) - vec2(x, y);
        f64::from((off - off.round()).length())
    });
    assert_below("slime: error of a place", errors.fold(0.0, f64::max), 1e-3);
}

#[test]
fn a_network_forms_alike_at_any_size_and_frame_rate() {
    let trail = |side: i32, fps: f64| {
        let mut rig = slime(&format!("size=({side},{side}) count=10000 sight=0.08 variety=0"));
        rig.run_for(1.0, fps);
        rig.read("trail")
    };
    // Agents that spread evenly would leave next to no contrast.
    let contrast = |trail: &Field| trail.rms(|_, trail| trail.x - 1.0);
    let coarse = trail(64, 10.0);
    assert!(contrast(&coarse) > 1.0, "the contrast is only {}", contrast(&coarse));
    assert!(coarse == trail(64, 75.0));
    assert_below(
        "slime: change with the size",
        (contrast(&trail(128, 10.0)) / contrast(&coarse) - 1.0).abs(),
        0.2,
    );
}

#[test]
fn food_and_the_brush_draw_the_agents() {
    let share_in_middle = |rig: &mut Rig| {
        rig.read_elements("agents").iter().filter(|agent| (agent[0] - 0.5).abs() < 0.15).count() as f64
            / 3001.0
    };
    let mut fed = slime("sight=0.1 speed=0.5 variety=0");
    paint_input(&mut fed, "food", [32, 1], |uv| DVec4::X * -40.0 * (uv.x - 0.5).abs());
    fed.run_for(1.0, 10.0);
    assert!(share_in_middle(&mut fed) > 0.9);

    let mut lured = slime("sight=0.2 speed=0.3 variety=0 crowding=50 lifetime=5");
    lured.stamp(Zone::new(Vec2::splat(0.5), vec2(0.5, 1.0)));
    lured.run_for(1.0, 10.0);
    assert!(share_in_middle(&mut lured) > 0.6);
}
