use simtex::glam::Vec2;
use simtex::*;

use crate::rig::*;

fn canvas(fields: &str) -> Rig {
    Rig::without_gpu(&single(&format!(
        r#"size: D2(1000, 1000), double_buffered: true, zone_space: Pixel, init: (color: (1, 1, 1, 1)),
           material: (shader: "basic.wgsl", pass: "blur"), {fields}"#
    )))
}

fn square(x: u32, y: u32, side: f32) -> Zone {
    Zone::new(Vec2::new(x as f32, y as f32), Vec2::splat(side))
}

fn work(rig: &mut Rig, name: &str) -> (u64, u64, u64) {
    let counts = rig.run(1).counts(name);
    (counts.render_passes, counts.draws, counts.copied_texels)
}

#[test]
fn a_pass_over_everything_exchanges_where_reference_mode_copies() {
    let mut rig = canvas("update: (steps: 3)");
    assert_eq!(work(rig.run(1), "t"), (3, 3, 0));
    rig.world().resource_mut::<Options>().reference = true;
    assert_eq!(work(&mut rig, "t"), (3, 3, 3_000_000));
}

#[test]
fn a_bound_texture_costs_at_most_one_copy_a_frame() {
    for (steps, copied) in [(1, 1_000_000), (2, 0), (3, 1_000_000), (4, 0)] {
        let mut rig = canvas(&format!("update: (steps: {steps})"));
        let texture = rig.entity("t");
        rig.world().entity_mut(texture).insert(Output::default());
        rig.run(2);
        assert!((0..3).all(|_| work(&mut rig, "t").2 <= copied), "{steps} steps");
    }
}

#[test]
fn a_dab_copies_about_its_own_area() {
    let mut rig = canvas("update: (mode: OnDemand)");
    for step in 0..200 {
        rig.ask("t").stamp(square(100 + step * 37 % 800, 100 + step * 91 % 800, 20.0));
        let (.., copied) = work(&mut rig, "t");
        assert!(copied <= 22 * 22, "dab {step} copied {copied}");
    }
}

#[test]
fn stamps_that_do_not_touch_share_a_draw_and_those_that_do_take_turns() {
    let mut rig = canvas("update: (mode: OnDemand)");
    rig.run(1);
    places([40, 40, 1]).for_each(|[x, y, _]| rig.ask("t").stamp(square(12 + 24 * x, 12 + 24 * y, 10.0)));
    assert!(matches!(work(&mut rig, "t"), (1, 1, _)));
    (0..5).for_each(|step| rig.ask("t").stamp(square(100 + step, 100, 10.0)));
    assert!(matches!(work(&mut rig, "t"), (5, 5, _)));
    (0..5).for_each(|step| rig.ask("t").stamp(square(100 + step, 100, 10.0).with_pass("fill")));
    assert_eq!(work(&mut rig, "t"), (1, 1, 0));
}

#[test]
fn swapping_tiles_go_by_diagonals_and_copy_only_their_borders() {
    let mut rig = canvas("");
    let tiles =
        places([5, 5, 1]).map(|[x, y, _]| square(100 + 200 * x, 100 + 200 * y, 200.0).with_swap(true));
    rig.edit::<Zones>("t").list = tiles.collect();
    let (passes, _, copied) = work(rig.run(2), "t");
    assert_eq!(passes, 9);
    assert!(copied <= 2 * 4 * 1000, "{copied}");
    // One line for each pass, and one for the copies between two.
    assert_eq!(inspect::plan(rig.0.world()).matches("\n  ").count(), 9 + 8);
}

#[test]
fn work_whose_result_cannot_change_is_skipped_and_still_counted() {
    let reader = follower(r#"Texture("a")"#);
    let mut rig = Rig::without_gpu(&format!(
        r#"(textures: {{"a": ({COUNTER}, update: (mode: OnDemand)), "b": ({reader}, mips: Auto),
            "ticking": (size: D2(4, 4), material: (shader: "basic.wgsl", pass: "clock"))}})"#
    ));
    let state = |rig: &mut Rig| (work(rig, "b").0, rig.counts("b").mip_chains, rig.counts("b").updates);
    assert_eq!(state(rig.run(1)), (0, 0, 1));
    assert_eq!(rig.counts("ticking").render_passes, 1);
    rig.ask("a").update(1);
    assert_eq!([state(&mut rig), state(&mut rig)], [(1, 1, 1), (0, 0, 1)]);
}

#[test]
fn memory_is_one_copy_two_when_double_buffered_and_one_more_only_for_a_late_reader() {
    let [early, first, second] =
        [r#"Previous("double")"#, r#"Previous("second")"#, r#"Previous("first")"#].map(follower);
    let mut rig = Rig::without_gpu(&format!(
        r#"(textures: {{"double": ({COUNTER}), "early": ({early}), "first": ({first}), "second": ({second})}})"#
    ));
    rig.run(1);
    let copies =
        ["double", "early", "first", "second"].map(|name| rig.get::<Stats>(name).memory / (4 * 4 * 8));
    assert_eq!([copies[0], copies[1], copies[2] + copies[3]], [2, 1, 3]);
}

#[test]
fn the_plan_says_why_each_copy_is_there() {
    let mut rig = canvas("update: (mode: OnDemand)");
    for (pass, reason) in [("count", "its own texel"), ("blur", "up to 1 texel away"), ("flip", "anywhere")] {
        rig.ask("t").initialize();
        rig.ask("t").stamp(square(500, 500, 10.0).with_pass(pass));
        rig.ask("t").stamp(square(500, 500, 10.0).with_pass(pass));
        let plan = inspect::plan(rig.run(1).0.world());
        assert!(plan.contains(reason) && plan.contains(&format!("`{pass}` on 1 area")), "{plan}");
    }
}

#[test]
fn tiles_become_one_quad_unless_their_pass_can_tell_them_apart() {
    for (pass, drawn) in
        [("blur", "on 1 area"), ("local", "on 25 areas"), ("data", "on 25 areas"), ("flip", "on 1 area")]
    {
        let mut rig = canvas("");
        let tiles =
            places([5, 5, 1]).map(|[x, y, _]| square(100 + 200 * x, 100 + 200 * y, 200.0).with_pass(pass));
        rig.edit::<Zones>("t").list = tiles.collect();
        let plan = inspect::plan(rig.run(1).0.world());
        assert!(plan.contains(drawn), "{plan}");
    }
}

fn with_model(mut rig: Rig, model: CostModel) -> Rig {
    rig.world().resource_mut::<Options>().cost_model = Some(model);
    rig
}

#[test]
fn on_a_card_the_boxes_of_a_swap_are_copied_in_one_draw() {
    for (format, is_drawn) in [(TextureFormat::Rg32Float, true), (TextureFormat::Rgba8UnormSrgb, false)] {
        let mut rig = with_model(canvas(""), CostModel::Card);
        rig.edit::<SimTexture>("t").format = format;
        rig.run(1);
        places([16, 16, 1]).for_each(|[x, y, _]| {
            rig.ask("t").stamp(square(30 + 60 * x, 30 + 60 * y, 16.0).with_pass("count"))
        });
        let plan = inspect::plan(rig.run(1).0.world());
        assert_eq!(plan.matches("\n  copy").count(), 1, "{plan}");
        // A shader cannot copy sRGB bit for bit, so there one large copy stands in for 256 barriers.
        assert_eq!(plan.contains("65536 texels in 256 areas, in one draw"), is_drawn, "{plan}");
    }
}

#[test]
fn a_clear_is_part_of_the_pass_that_follows_it_unless_something_sees_it() {
    let cleared = r#"size: Array(4, 4, 3), init: (mode: Realtime), zones: [(size: (0.5, 0.5))], material: (shader: "basic.wgsl""#;
    let mut rig = Rig::without_gpu(&format!(
        r#"(textures: {{"alone": ({cleared})), "read": ({cleared}, pass: "count"), double_buffered: true)}})"#
    ));
    assert_eq!([work(&mut rig, "alone").0, rig.counts("read").render_passes], [3, 6]);
}
