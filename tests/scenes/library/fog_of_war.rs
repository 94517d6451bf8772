//! `simtex::fog_of_war`. The map has a texel for each metre.

use simtex::glam::{DVec2, IVec2, Vec2, dvec2};
use simtex::{Requests, Zone};

use super::{assert_sleeps, effect, layout_of, mask};
use crate::rig::{Field, Rig};

const SIZE: IVec2 = IVec2::new(48, 32);

/// A wall with a door, a slanted wall whose texels touch only at their corners, and some posts.
fn is_wall(x: i32, y: i32) -> bool {
    (x == 20 && !(12..15).contains(&y)) || (x - y == 22 && y > 9) || (x % 9 == 4 && y % 7 == 3)
}

fn map(params: &str) -> Rig {
    let mut rig = effect("fog_of_war", &format!("size=(48,32) extent=48 softness=0 {params}"));
    let walls = Field::new([SIZE.x, SIZE.y, 1], |x, y, _| mask(is_wall(x, y)));
    rig.fill("walls", layout_of(&walls), &walls);
    rig
}

/// Whether the line between two places passes through a texel.
fn crosses(from: DVec2, to: DVec2, texel: IVec2) -> bool {
    let [low, high] = [texel, texel + 1].map(|corner| (corner.as_dvec2() - from) / (to - from));
    low.min(high).max_element().max(0.0) < low.max(high).min_element().min(1.0)
}

fn seen_from(eye: DVec2, range: f64) -> Field {
    let all = (0..SIZE.x * SIZE.y).map(|index| IVec2::new(index % SIZE.x, index / SIZE.x));
    let walls: Vec<_> = all.filter(|texel| is_wall(texel.x, texel.y)).collect();
    Field::new([SIZE.x, SIZE.y, 1], |x, y, _| {
        let texel = IVec2::new(x, y);
        let center = texel.as_dvec2() + 0.5;
        mask(
            center.distance(eye) < range
                && !walls.iter().any(|&wall| wall != texel && crosses(center, eye, wall)),
        )
    })
}

#[track_caller]
fn assert_shows(rig: &mut Rig, texture: &str, views: &[&Field]) {
    for ([x, y, _], texel) in rig.read(texture).iter() {
        let expected = views.iter().map(|view| view.at(x, y, 0).x).fold(0.0, f64::max);
        assert_eq!(texel.x, expected, "{texture} at ({x}, {y})");
    }
}

#[test]
fn walls_block_each_line_of_sight_and_what_was_seen_is_remembered() {
    let mut rig = map("sight=26");
    let (first, second) = (dvec2(11.317, 14.871), dvec2(40.713, 7.139));
    let (from_first, from_second) = (seen_from(first, 26.0), seen_from(second, 26.0));
    assert!(
        from_first.at(25, 13, 0).x == 1.0 && from_first.at(25, 20, 0).x == 0.0,
        "the door does not count"
    );

    rig.set("eye", (first / SIZE.as_dvec2()).to_array());
    rig.run(1);
    assert_shows(&mut rig, "visible", &[&from_first]);
    rig.set("eye", (second / SIZE.as_dvec2()).to_array());
    rig.run(1);
    assert_shows(&mut rig, "visible", &[&from_second]);
    assert_shows(&mut rig, "explored", &[&from_first, &from_second]);
    rig.get::<Requests>("explored").initialize();
    rig.run(1);
    assert_shows(&mut rig, "explored", &[&from_second]);
}

#[test]
fn each_stamp_is_a_viewer_for_one_frame() {
    let mut rig = map("sight=0");
    let eyes = [dvec2(15.317, 10.871), dvec2(33.713, 19.139)];
    for eye in eyes {
        rig.stamp(Zone::new((eye / SIZE.as_dvec2()).as_vec2(), Vec2::splat(18.0) / SIZE.as_vec2()));
    }
    let views = eyes.map(|eye| seen_from(eye, 9.0));
    rig.run(1);
    assert_shows(&mut rig, "visible", &views.each_ref());
    rig.run(1);
    assert_shows(&mut rig, "visible", &[]);
    assert_shows(&mut rig, "explored", &views.each_ref());
}

#[test]
fn a_viewer_who_stands_still_costs_nothing() {
    assert_sleeps(&mut effect("fog_of_war", "picture_scale=0.25"));
}
