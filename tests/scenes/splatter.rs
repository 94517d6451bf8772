//! Where the paint of the splatter scene goes. Alpha is its thickness, and the rest its pigments.

use simtex::glam::{DVec4, Vec2, Vec4};
use simtex::{Emitters, Requests, TextureSize, Zone, Zones};

use crate::rig::{Field, Rig, assert_below};

/// A wall too tall for the paint to leave, with two thick bands that touch its top and sides.
fn painted_wall() -> (Rig, Field) {
    let mut rig = Rig::open("splatter", &["wet", "dry"]);
    rig.resize("wet", TextureSize::D2(48, 192));
    rig.resize("dry", TextureSize::D2(48, 192));
    rig.get::<Emitters>("wet").0.clear();
    let start = Field::new([48, 192, 1], |_, y, _| match y {
        0..8 => DVec4::new(1.0, 0.0, 0.5, 1.0),
        8..16 => DVec4::new(0.0, 1.0, 0.5, 1.0),
        _ => DVec4::ZERO,
    });
    rig.start_from("wet", &start);
    (rig, start)
}

#[test]
fn paint_runs_down_and_mixes_and_none_is_lost() {
    let (mut rig, start) = painted_wall();
    rig.get::<Zones>("wet").list.retain(|zone| zone.pass.as_deref() != Some("evaporate"));
    rig.run(50);
    let wet = rig.read("wet");

    assert_below(
        "splatter: paint lost in flowing",
        (wet.sum() / start.sum() - 1.0).abs().max_element(),
        1e-5,
    );
    assert!(wet.texels.iter().all(|paint| paint.min_element() >= 0.0));
    let fallen: f64 = wet.iter().filter(|([_, y, _], _)| *y >= 16).map(|(_, paint)| paint.w).sum();
    assert!(fallen > 0.25 * start.sum().w, "only {fallen} has run down");
    assert!(wet.max(|_, paint| paint.x.min(paint.y)) > 0.1, "the colours have not mixed");
}

#[test]
fn what_leaves_the_wet_paint_arrives_in_the_dry() {
    let (mut rig, start) = painted_wall();
    rig.run(50);
    let (wet, dry) = (rig.read("wet").sum().w, rig.read("dry").sum().w);
    assert!(dry > 0.25 * start.sum().w, "only {dry} has dried");
    assert_below("splatter: paint lost in drying", ((wet + dry) / start.sum().w - 1.0).abs(), 1e-4);
}

#[test]
fn dry_paint_stays_while_wet_paint_runs_over_it() {
    let (mut rig, _) = painted_wall();
    rig.start_from("wet", &Field::new([48, 192, 1], |_, _, _| DVec4::ZERO));
    // Far thicker than the wall could hold wet.
    let old = Field::new([48, 192, 1], |_, y, _| DVec4::new(1.0, 2.0, 3.0, 4.0) * f64::from(y / 8 % 2));
    rig.start_from("dry", &old);
    let splat = Zone::new(Vec2::new(0.5, 0.2), Vec2::new(1.0, 0.25));
    rig.get::<Requests>("wet").stamp(splat.with_pass("splat").with_data(Vec4::splat(0.5)));
    rig.run(50);

    let (wet, dry) = (rig.read("wet"), rig.read("dry"));
    assert!(dry.sum().w > old.sum().w + 10.0, "the splat has left no coat");
    for ([x, y, _], paint) in dry.iter() {
        let before = old.at(x, y, 0);
        assert!(paint.w >= before.w, "dry paint has left ({x}, {y})");
        assert!(paint == before || wet.at(x, y, 0).w > 0.0, "({x}, {y}) has changed without getting wet");
    }
}
