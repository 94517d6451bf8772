use simtex::glam::{UVec2, Vec4};
use simtex::*;

use crate::rig::*;

#[test]
fn texture_reads_this_frame_and_previous_the_one_before() {
    let (now, before) = (follower(r#"Texture("a")"#), follower(r#"Previous("a")"#));
    let mut rig =
        Rig::new(&format!(r#"(textures: {{"now": ({now}), "a": ({COUNTER}), "before": ({before})}})"#));
    for frame in [1.0, 2.0, 3.0] {
        rig.run(1);
        assert_eq!([rig.red("now"), rig.red("before")], [frame, frame - 1.0]);
    }
}

#[test]
fn two_simulations_feed_each_other_through_previous() {
    let side = |other: &str, start: u32| {
        format!(
            r#"size: D2(4, 4), init: (color: ({start}, 0, 0, 0)),
               material: (shader: "basic.wgsl", pass: "follow_plus_one", inputs: {{"source": Previous("{other}")}})"#
        )
    };
    let mut rig = Rig::new(&format!(r#"(textures: {{"a": ({}), "b": ({})}})"#, side("b", 100), side("a", 0)));
    let (mut a, mut b) = (100.0, 0.0);
    for _ in 0..4 {
        (a, b) = (b + 1.0, a + 1.0);
        assert_eq!([rig.run(1).red("a"), rig.red("b")], [a, b]);
    }
}

#[test]
fn copies_run_in_the_order_asked_before_all_other_work() {
    let mut rig = Rig::new(&format!(
        r#"(textures: {{"a": ({COUNTER}), "b": (size: D2(4, 4)), "c": (size: D3(2, 1, 2))}})"#
    ));
    let [a, b] = ["a", "b"].map(|name| rig.entity(name));
    rig.run(3).ask("b").copy(TextureCopy::new(a, Region::texel(UVec2::ZERO)).with_origin(UVec2::new(3, 2)));
    rig.ask("c").copy(TextureCopy::new(b, Region::new(UVec2::new(2, 2), UVec2::new(2, 1))).with_layer(1));
    assert_eq!(rig.run(1).reds("c"), [0.0, 0.0, 0.0, 3.0]);
}

#[test]
fn a_shader_sees_the_clock_and_the_count_since_initialising() {
    let mut rig = Rig::single(
        r#"size: D2(1, 1), format: Rgba32Float, update: (period: 0.5, steps: 2), material: (shader: "basic.wgsl", pass: "clock")"#,
    );
    rig.world().resource_mut::<Clock>().delta = 0.25;
    assert_eq!(rig.run(4).texels("t").get(0, 0, 0), Some([1.0, 0.25, 3.0, 3.0]));
    rig.ask("t").initialize();
    assert_eq!(rig.run(2).texels("t").get(0, 0, 0), Some([1.5, 0.25, 5.0, 1.0]));
}

#[test]
fn an_init_texture_is_resampled_and_tinted() {
    let mut rig = Rig::new(
        r#"(textures: {
            "small": (size: D2(2, 1), material: (shader: "basic.wgsl", pass: "place")),
            "large": (size: D2(4, 1), init: (texture: Texture("small"), color: (8, 1, 1, 1))),
        })"#,
    );
    assert_eq!(rig.run(1).reds("large"), [0.0, 2.0, 6.0, 8.0]);
    *rig.edit("large") = Initialization::from_color(Vec4::ONE);
    assert_eq!(rig.run(1).reds("large"), [0.0, 2.0, 6.0, 8.0], "a change of setting ran `OnLoad` work again");
}

#[test]
fn the_same_scene_gives_the_same_bytes_twice() {
    let texture = r#"size: D2(64, 64), double_buffered: true, material: (shader: "basic.wgsl", pass: "blur"),
        emitters: [(rate: 300, seed: 5, vary_rotation: 90, zone: (size: (0.1, 0.1), pass: "count"))]"#;
    let [first, second] = [(); 2].map(|()| Rig::single(texture).run(20).texels("t"));
    assert!(first.iter().any(|texel| texel[0] > 0.0));
    assert_eq!(first, second);
}
