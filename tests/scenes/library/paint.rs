//! `simtex::paint`. In its wet and dry paint alpha is the thickness, and the rest the pigments.

use simtex::Zone;
use simtex::glam::{DVec4, Vec2, Vec4, dvec4, vec2};

use super::{assert_sleeps, centroid, effect};
use crate::rig::{Field, Rig, assert_below};

/// A wall too tall for the paint to leave, with two thick bands that touch its top and sides.
fn painted_wall(width: i32, params: &str) -> (Rig, Field) {
    let size = [width, 4 * width];
    let mut rig =
        effect("paint", &format!("size=({width},{}) extent=0.2 rate=0 picture_scale=0 {params}", size[1]));
    let start = Field::by_uv(size, |uv| match (24.0 * uv.y) as i32 {
        0 => dvec4(1.0, 0.0, 0.5, 1.0) * 2.0,
        1 => dvec4(0.0, 1.0, 0.5, 1.0) * 2.0,
        _ => DVec4::ZERO,
    });
    rig.start_from("_wet", &start);
    (rig, start)
}

fn all_paint(rig: &mut Rig) -> Field {
    let (wet, dry) = (rig.read("_wet"), rig.read("_dry"));
    Field::new(wet.size, |x, y, _| wet.at(x, y, 0) + dry.at(x, y, 0))
}

#[test]
fn paint_runs_down_mixes_and_dries_and_none_is_lost() {
    let (mut rig, start) = painted_wall(48, "drying_time=5");
    rig.run_for(1.0, 10.0);
    let (all, wet, total) = (all_paint(&mut rig), rig.read("_wet"), start.sum().w);
    assert_below("paint: share lost", (all.sum().w / total - 1.0).abs(), 1e-4);
    assert!(all.texels.iter().all(|paint| paint.min_element() >= -1e-6));
    let fallen: f64 = all.iter().filter(|([_, y, _], _)| *y >= 16).map(|(_, paint)| paint.w).sum();
    assert!(fallen > 0.25 * total, "only {fallen} of {total} has run down");
    assert!(wet.max(|_, paint| paint.x.min(paint.y)) > 0.1, "the colours have not mixed");
    assert!(wet.sum().w < 0.75 * total, "too little has dried");
}

#[test]
fn paint_runs_as_far_at_any_size_and_frame_rate() {
    let fallen = |width: i32, fps: f64| {
        let (mut rig, start) = painted_wall(width, "");
        rig.run_for(1.0, fps);
        centroid(&all_paint(&mut rig), |paint| paint.w).y - centroid(&start, |paint| paint.w).y
    };
    let coarse = fallen(30, 10.0);
    assert_eq!(fallen(30, 144.0), coarse);
    assert_below("paint: change with the size", (fallen(60, 10.0) / coarse - 1.0).abs(), 0.15);
}

#[test]
fn wet_colours_mix_as_pigments_and_a_dry_one_is_covered() {
    let (yellow, cyan) = (Vec4::new(0.9, 0.9, 0.1, 0.0), Vec4::new(0.1, 0.9, 0.9, 0.0));
    let mut rig = effect("paint", "size=(32,32) rate=0 run_speed=0 drying_time=0.2 picture_scale=0");
    let mut splat = |colors: &[Vec4]| {
        colors
            .iter()
            .for_each(|&color| rig.stamp(Zone::new(Vec2::splat(0.5), Vec2::splat(4.0)).with_data(color)));
        rig.run_for(0.5, 10.0);
        assert_eq!(rig.read("wetness").max(|_, wetness| wetness.x), 0.0);
        rig.read("coat").at(16, 16, 0)
    };
    // Equal parts absorb the mean, so they reflect the geometric mean.
    assert_below(
        "paint: error of a mixture",
        splat(&[yellow, cyan]).distance(dvec4(0.3, 0.9, 0.3, 1.0)),
        0.02,
    );
    assert_below("paint: error of a top coat", splat(&[yellow]).distance(yellow.as_dvec4() + DVec4::W), 0.02);
}

#[test]
fn dry_paint_costs_nothing() {
    let mut rig = effect("paint", "size=(256,256) rate=0 drying_time=0.3 picture_scale=0.25");
    rig.stamp(Zone::new(vec2(0.5, 0.3), Vec2::splat(0.3)));
    rig.run(2);
    assert!(rig.read("wetness").max(|_, wetness| wetness.x) == 1.0 && rig.shaded() > 0);
    rig.run_for(0.6, 10.0);
    assert_sleeps(&mut rig);
    assert_eq!(rig.read("coat").at(128, 77, 0).w, 1.0);
}
