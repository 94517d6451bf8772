use simtex::glam::{DVec2, Vec2, Vec4};
use simtex::*;

use crate::rig::*;

const SIZE: DVec2 = DVec2::new(37.0, 22.0);

/// The local coordinates of each copy of the zone that lies near this texel.
fn locals(zone: &Zone, texel: DVec2, wrap: bool) -> Vec<DVec2> {
    let (center, size) = (zone.center.unwrap().as_dvec2() * SIZE, zone.size.unwrap().as_dvec2() * SIZE);
    let back = DVec2::from_angle(-f64::from(zone.rotation).to_radians());
    let turns = if wrap { -2..=2 } else { 0..=0 };
    let shifts =
        turns.clone().flat_map(|y| turns.clone().map(move |x| DVec2::new(x.into(), y.into()) * SIZE));
    shifts.map(|shift| back.rotate(texel + 0.5 - center - shift) / size + 0.5).collect()
}

#[test]
fn a_zone_covers_the_texel_centres_inside_it_however_it_is_turned_and_wrapped() {
    let mut rig = Rig::single(
        r#"size: D2(37, 22), format: Rgba32Float, init: (mode: Realtime), material: (shader: "basic.wgsl", pass: "local")"#,
    );
    let mut random = fastrand::Rng::with_seed(1);
    for case in 0..60 {
        let mut pair = |low: f32, span: f32| Vec2::new(random.f32(), random.f32()) * span + low;
        let zone = Zone::new(pair(-0.2, 1.4), pair(0.15, 0.3));
        let zone = zone.with_rotation([0.0, 90.0, 720.0 * random.f32() - 360.0][case % 3]);
        let wrap = case % 2 == 0;
        *rig.edit("t") = Zones::new([zone.clone()]).with_wrap(wrap);
        for ([x, y, _], found) in places([37, 22, 1]).zip(rig.run(1).texels("t").iter()) {
            let depth = |local: &DVec2| local.min(1.0 - *local).min_element();
            let locals = locals(&zone, DVec2::new(x.into(), y.into()), wrap);
            let nearest = locals.into_iter().max_by(|a, b| depth(a).total_cmp(&depth(b))).unwrap();
            // A rasteriser may decide either way for a centre that lies on a turned edge.
            if depth(&nearest).abs() > 0.003 {
                let expected =
                    if depth(&nearest) > 0.0 { [nearest.x, nearest.y, 0.0, 1.0] } else { [0.0; 4] };
                assert_near(found, expected, 0.003, (&zone, wrap, x, y));
            }
        }
    }
}

#[test]
fn a_zone_sees_earlier_zones_only_after_a_swap() {
    for (zones, expected) in [
        ("[(), (), ()]", 1.0),
        ("[(), (swap: true), ()]", 2.0),
        ("[(), (size: (0, 0), swap: true), ()]", 2.0),
    ] {
        assert_eq!(Rig::single(&format!("{COUNTER}, zones: {zones}")).run(1).red("t"), expected, "{zones}");
    }
}

#[test]
fn stamps_see_each_other_and_come_before_updates() {
    let mut rig = Rig::single(COUNTER);
    rig.ask("t").stamp(Zone::default().with_pass("data").with_data(Vec4::splat(10.0)));
    rig.ask("t").stamp(Zone::default());
    rig.ask("t").stamp(Zone::default());
    assert_eq!(rig.run(1).red("t"), 13.0);
    assert_eq!(rig.counts("t").updates, 1);
    assert_eq!(rig.run(1).red("t"), 14.0);
}

#[test]
fn each_blend_mode_follows_its_formula_in_the_chosen_channels() {
    let (source, old) = (Vec4::new(0.5, 0.25, 1.0, 0.25), Vec4::new(0.25, 1.0, 0.5, 0.5));
    let modes = [
        ("Replace", source),
        ("Alpha", source.with_w(1.0) * source.w + old * (1.0 - source.w)),
        ("Premultiplied", source + old * (1.0 - source.w)),
        ("Add", source + old),
        ("Subtract", old - source),
        ("Multiply", source * old),
        ("Min", source.min(old)),
        ("Max", source.max(old)),
    ];
    for (mode, blended) in modes {
        for (channels, expected) in [("rgba", blended), ("ga", blended.with_x(old.x).with_z(old.z))] {
            let mut rig = Rig::single(&format!(
                r#"size: D2(2, 2), format: Rgba32Float, init: (color: {old}), material: (shader: "basic.wgsl",
                   params: {{"value": {source}}}, passes: {{"fill": (blend: {mode}, channels: "{channels}")}})"#
            ));
            assert_near(
                rig.run(1).texels("t").get(1, 1, 0).unwrap(),
                expected.as_dvec4().into(),
                1e-6,
                (mode, channels),
            );
        }
    }
}

#[test]
fn zones_choose_slices_and_the_mask_chooses_faces() {
    let shader =
        "@fragment fn depth(in: Fragment) -> @location(0) vec4f { return vec4f(in.local_uvw.z + 1.0); }";
    let in_depth = "zone_space: Pixel, zones: [(center: (0.5, 0.5, 3), size: (1, 1, 2))]";
    let cases = [
        (format!("size: D3(1, 1, 6), {in_depth}"), [0.0, 0.0, 1.25, 1.75, 0.0, 0.0]),
        (format!("size: Array(1, 1, 6), {in_depth}"), [0.0, 0.0, 1.25, 1.75, 0.0, 0.0]),
    ];
    for (fields, expected) in cases {
        let mut rig =
            Rig::single(&format!(r#"{fields}, material: (shader: "s.wgsl")"#)).with("s.wgsl", shader);
        assert_eq!(rig.run(1).reds("t"), expected, "{fields}");
    }
    let mut rig = Rig::single(
        r#"size: Cube(1), faces: [NegX, PosZ], material: (shader: "basic.wgsl", params: {"value": (1, 1, 1, 1)})"#,
    );
    assert_eq!(rig.run(1).reds("t"), [0.0, 1.0, 0.0, 0.0, 1.0, 0.0]);
}
