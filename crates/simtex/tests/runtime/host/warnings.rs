//! Likely mistakes: each is told once, stops nothing, and has a neighbour that is not told.

use simtex::bevy_ecs::prelude::*;
use simtex::glam::Vec2;
use simtex::*;

use crate::rig::*;

fn warnings_of(scene: &str) -> Vec<Warning> {
    Rig::without_gpu(scene).run(4).0.take_warnings()
}

#[track_caller]
pub fn assert_one(warnings: &[Warning], kind: WarningKind, words: &[&str]) {
    let [warning] = warnings else { panic!("not one warning: {warnings:#?}") };
    assert_eq!(warning.kind(), kind);
    for word in ["test.ron:1: texture"].iter().chain(words) {
        assert!(warning.to_string().contains(word), "`{word}` is not in: {warning}");
    }
}

#[test]
fn likely_mistakes_in_settings() {
    use WarningKind::*;
    let cases: [(&str, WarningKind, &[&str]); 4] = [
        ("update: (period: 0.004, max_catch_up: 2)", DroppedTicks, &["48%", "`max_catch_up` to 5"]),
        ("emitters: [(rate: 9), (rate: 1, seed: 1), (rate: 2)]", SameSeed, &["emitters[0]", "emitters[2]"]),
        ("zones: [(), (center: (2, 2), size: (1, 1))]", ZoneOutside, &["zones[1]", "(2, 2)", "`Pixel`"]),
        ("zone_space: Pixel, zones: [(center: (2, -1), size: (2, 2))]", ZoneOutside, &["D2(4, 4)"]),
    ];
    for (fields, kind, words) in cases {
        assert_one(&warnings_of(&single(&format!("{COUNTER}, {fields}"))), kind, words);
    }
    for fields in [
        "update: (period: 0.01666)",
        "update: (period: 0.004, max_catch_up: 5)",
        "update: (period: 0.004, mode: OnDemand)",
        "emitters: [(rate: 9), (rate: 0), (rate: 9, seed: 1)]",
        "zones: [(center: (1.2, 0.5), size: (1, 1)), (size: (0, 0)), (size: (0.01, 0.01))]",
        "wrap_zones: true, zones: [(center: (2, 2), size: (1, 1))]",
    ] {
        assert_eq!(warnings_of(&single(&format!("{COUNTER}, {fields}"))), [], "{fields}");
    }
}

#[test]
fn a_warning_stands_until_it_is_fixed_and_is_not_told_again() {
    let mut rig = Rig::without_gpu(&single(COUNTER));
    for (x, standing, told) in [(5.0, 1, 1), (6.0, 1, 0), (0.5, 0, 0), (7.0, 1, 0)] {
        rig.edit::<Zones>("t").list = vec![Zone::new(Vec2::splat(x), Vec2::ONE)];
        assert_eq!(rig.run(1).0.take_warnings().len(), told, "at {x}");
        assert_eq!(rig.get::<Status>("t").warnings().len(), standing, "at {x}");
    }
}

#[test]
fn stamps_may_leave_a_texture_that_they_have_been_on() {
    for (places, told) in [([5.0, 6.0], 1), ([0.5, 6.0], 0)] {
        let mut rig = Rig::without_gpu(&single(COUNTER));
        for place in places {
            rig.run(1).ask("t").stamp(Zone::new(Vec2::splat(place), Vec2::ONE));
        }
        assert_eq!(rig.run(1).0.take_warnings().len(), told);
    }
}

#[test]
fn several_steps_on_both_sides_of_a_loop() {
    let ring = |[a, b, c]: [u32; 3], last: &str| {
        let texture = |steps, input: &str| format!("({}, update: (steps: {steps}))", follower(input));
        let (a, b, c) = (texture(a, last), texture(b, r#"Texture("a")"#), texture(c, r#"Texture("b")"#));
        warnings_of(&format!(r#"(textures: {{"a": {a}, "b": {b}, "c": {c}}})"#))
    };
    assert_one(
        &ring([4, 1, 2], r#"Previous("c")"#),
        WarningKind::CoupledSteps,
        &["\"a\"", "\"c\"", "4 `steps`", "one group"],
    );
    assert_eq!(ring([4, 1, 1], r#"Previous("c")"#), []);
    assert_eq!(ring([4, 4, 4], r#"Previous("a")"#), []);
}

#[test]
fn a_group_steps_and_ticks_as_one() {
    let warnings = |a: u32, group: &str| {
        let texture = |steps, input: &str| format!("({}, update: (steps: {steps}))", follower(input));
        let (a, b) = (texture(a, r#"Previous("b")"#), texture(3, r#"Texture("a")"#));
        warnings_of(&format!(r#"(textures: {{"a": {a}, "b": {b}}}, groups: {{"g": ({group})}})"#))
    };
    assert_eq!(warnings(2, r#"textures: ["a", "b"], update: (steps: 4)"#), []);
    assert_one(
        &warnings(1, r#"textures: ["a"], update: (steps: 4)"#),
        WarningKind::CoupledSteps,
        &["4 `steps`"],
    );

    let told = warnings(1, r#"textures: ["a", "b"], update: (period: 0.004)"#);
    let [warning] = &told[..] else { panic!("not one warning: {told:#?}") };
    assert!(warning.to_string().starts_with("test.ron:1: group \"g\": `period: 0.004`"), "{warning}");
}

#[test]
fn a_copy_out_of_a_texture_that_has_not_initialised() {
    let copy_at = |frame: u32, mode: &str| {
        let textures = format!(
            r#""seed": (size: D2(2, 2), init: (mode: {mode}, color: (1, 1, 1))), "t": (size: D2(2, 2))"#
        );
        let copy = r#"Copy(from: (texture: "seed"), to: (texture: "t"))"#;
        warnings_of(&format!("(textures: {{{textures}}}, timeline: {{{frame}: [{copy}]}})"))
    };
    assert_one(&copy_at(0, "OnLoad"), WarningKind::CopyBeforeInit, &["\"seed\"", "a frame later"]);
    assert_one(&copy_at(2, "OnDemand"), WarningKind::CopyBeforeInit, &["\"seed\"", "initialise it"]);
    assert_eq!(copy_at(1, "OnLoad"), []);
}

#[test]
fn texels_that_are_not_finite_in_a_read_or_a_readback() {
    let shader = "@fragment fn f(in: Fragment) -> @location(0) vec4f { return vec4f(1.0 / f32(crt_texel(in).y ^ 2)); }";
    for (format, blocking) in [("R32Float", true), ("Rgba16Float", true), ("Rg32Float", false)] {
        let texture = format!(r#"size: D2(2, 4), format: {format}, material: (shader: "s.wgsl")"#);
        let mut rig = Rig::single(&texture).with("s.wgsl", shader);
        let entity = rig.run(1).entity("t");
        rig.0.read_region(entity, Region::texel([0, 0].into())).unwrap();
        assert_eq!(rig.0.take_warnings(), []);
        if blocking {
            rig.texels("t");
        } else {
            rig.ask("t").read(Region::default());
            rig.run(8);
        }
        assert_one(&rig.0.take_warnings(), WarningKind::NotFinite, &["2 of the 8", "x 0, y 2"]);
    }
}

#[test]
fn a_game_is_told_of_slow_frames_but_not_of_a_hitch() {
    let mut world = World::new();
    install(&mut world, &GPU);
    world.resource_mut::<Library>().insert("basic.wgsl", BASIC);
    Scene::parse(single(&format!("{COUNTER}, update: (period: 0.02)")), "test.ron")
        .unwrap()
        .spawn(&mut world);
    let mut schedule = Schedule::default();
    schedule.add_systems(systems());
    let mut told_in = |deltas: Vec<f64>| {
        let told = deltas.into_iter().flat_map(|delta| {
            world.resource_mut::<Clock>().delta = delta;
            schedule.run(&mut world);
            world.resource_mut::<Messages<Warning>>().drain().collect::<Vec<_>>()
        });
        told.collect::<Vec<_>>()
    };
    assert_eq!(told_in([vec![0.5; 5], vec![0.016; 115]].concat()), []);
    assert_one(&told_in(vec![0.04; 240]), WarningKind::DroppedTicks, &["25 frames a second"]);
}

#[test]
fn a_sample_under_a_branch_where_there_are_mips() {
    let warnings = |mips: &str, body: &str| {
        let shader = format!(
            "@group(1) @binding(0) var source: texture_2d<f32>;
            @group(1) @binding(1) var by: sampler;
            fn at(uv: vec2f) -> vec4f {{ return textureSample(source, by, uv); }}
            @fragment fn f(in: Fragment) -> @location(0) vec4f {{ var sum = vec4f(); {body} return sum; }}"
        );
        let reader = r#"size: D2(4, 4), material: (shader: "s.wgsl", inputs: {"source": Texture("a")})"#;
        let scene = format!(r#"(textures: {{"a": (size: D2(4, 4), mips: {mips}), "t": ({reader})}})"#);
        Rig::without_gpu(&scene).with("s.wgsl", shader).run(3).0.take_warnings()
    };
    for body in [
        "if in.uv.x > 0.5 { sum = at(in.uv); }",
        "if in.uv.x > 0.5 { return sum; } sum = at(in.uv);",
        "for (var i = 0; i < 4; i++) { sum += at(in.uv); if sum.x > 1.0 { break; } }",
        "if in.uv.x > 0.5 && at(in.uv).x > 0.0 { sum.x = 1.0; }",
    ] {
        assert_one(&warnings("Auto", body), WarningKind::Shader, &["s.wgsl:3", "`textureSampleLevel`"]);
        assert_eq!(warnings("Off", body), [], "{body}");
    }
    for body in [
        "for (var i = 0; i < 4; i++) { sum += at(in.uv); }",
        "if crt.time > 1.0 && in.data.x > 0.0 { sum = at(in.uv); }",
        "if in.uv.x > 0.5 { sum.x = 1.0; } sum += at(in.uv);",
        "if in.uv.x > 0.5 { discard; } sum = at(in.uv);",
    ] {
        assert_eq!(warnings("Auto", body), [], "{body}");
    }
}

#[test]
fn a_misspelt_feature() {
    let warnings = |features: &str| {
        let shader = "@if(ROUND) const a = 1; @if(DEBUG) fn b() { @if(LIGHT_1 || LIGHT_2) {} }
            @if(Debug) const c = 1;
            @fragment fn f(in: Fragment) -> @location(0) vec4f { return in.data; }";
        let texture = format!(r#"size: D2(4, 4), material: (shader: "s.wgsl", features: {{{features}}})"#);
        Rig::without_gpu(&single(&texture)).with("s.wgsl", shader).run(3).0.take_warnings()
    };
    assert_one(&warnings(r#""RONUD": true"#), WarningKind::Shader, &["`RONUD`", "did you mean `ROUND`?"]);
    assert_one(&warnings(r#""DEBUG": true"#), WarningKind::Shader, &["s.wgsl:2", "`Debug`", "`DEBUG`?"]);
    assert_eq!(warnings(r#""ROUND": false, "LIGHT_1": true"#), []);
}

const KNOBS: &str = "
struct Knobs { used: f32, other: f32, tint: vec4f }
@group(1) @binding(0) var<uniform> knobs: Knobs;
fn helper() -> f32 { return knobs.used; }
@fragment fn first(in: Fragment) -> @location(0) vec4f { return vec4f(helper()); }
@fragment fn second(in: Fragment) -> @location(0) vec4f { return vec4f(knobs.other * knobs.tint.x); }
@fragment fn whole(in: Fragment) -> @location(0) vec4f { let all = knobs; return all.tint; }";

#[test]
fn only_an_unset_param_that_a_running_pass_reads_is_told() {
    let cases: [(&str, &str, &[&str]); 8] = [
        ("", "", &["used"]),
        (r#"params: {"used": 0}"#, "", &[]),
        ("", r#"zones: [(params: {"used": 1})]"#, &[]),
        (r#"params: {"tint": (0, 0, 0, 0)}"#, r#"zones: [(pass: "second")]"#, &["other"]),
        (r#"pass: "whole", params: {"used": 1}"#, "", &["other", "tint"]),
        ("", "update: (mode: OnDemand)", &[]),
        (
            "",
            r#"update: (mode: OnDemand), emitters: [(rate: 0.1, zone: (pass: "second"))]"#,
            &["other", "tint"],
        ),
        (r#"params: {"used": 1}"#, r#"init: (material: (shader: "knobs.wgsl"))"#, &["used"]),
    ];
    for (material, fields, expected) in cases {
        let scene =
            single(&format!(r#"size: D2(4, 4), material: (shader: "knobs.wgsl", {material}), {fields}"#));
        let told = Rig::without_gpu(&scene).with("knobs.wgsl", KNOBS).run(2).0.take_warnings();
        let names: Vec<_> =
            told.iter().map(|it| it.to_string().split('`').nth(1).unwrap().to_owned()).collect();
        assert_eq!(names, expected, "{scene}");
        assert!(told.iter().all(|warning| warning.kind() == WarningKind::UnsetParam));
    }

    let scene = single(r#"size: D2(4, 4), material: (shader: "knobs.wgsl"), update: (mode: OnDemand)"#);
    let mut rig = Rig::without_gpu(&scene).with("knobs.wgsl", KNOBS);
    rig.run(1).ask("t").update(1);
    assert_one(
        &rig.run(1).0.take_warnings(),
        WarningKind::UnsetParam,
        &["`used`", "`first`", "knobs.wgsl:2"],
    );
    rig.edit::<SimMaterial>("t").set_param("used", 0.0);
    assert_eq!(rig.run(1).get::<Status>("t").warnings(), []);
}

#[test]
fn a_member_that_blends_in_several_rounds_of_a_frame_is_told_to_start_in_each() {
    let scene = |mode, blend, steps| {
        format!(
            r#"(textures: {{"t": (size: D2(4, 4), init: (mode: {mode}), material: (shader: "basic.wgsl", pass: "place", passes: {{"place": (blend: {blend})}}))}},
                groups: {{"all": (textures: ["t"], update: (steps: {steps}))}})"#
        )
    };
    assert_one(&warnings_of(&scene("Realtime", "Add", 4)), WarningKind::PilingUp, &["\"all\"", "EachRound"]);
    for (mode, blend, steps) in
        [("EachRound", "Add", 4), ("OnLoad", "Add", 4), ("Realtime", "Replace", 4), ("Realtime", "Add", 1)]
    {
        assert_eq!(warnings_of(&scene(mode, blend, steps)), [], "{mode}, {blend}, {steps}");
    }
}

#[test]
fn check_tells_of_a_manual_mip_that_is_read_and_never_filled() {
    let undrawn = |zones: &str, level: &str, timeline: &str| {
        let scene = format!(
            r#"(textures: {{
                "pyramid": (size: D2(8, 8), mips: Manual, material: (shader: "basic.wgsl", pass: "place"), zones: [(), {zones}]),
                "top": (size: D2(1, 1), material: (shader: "top.wgsl", inputs: {{"source": Texture("pyramid")}})),
            }}, timeline: {{{timeline}}})"#
        );
        let mut library = Library::default();
        library.insert("basic.wgsl", BASIC);
        let top = "@group(1) @binding(0) var source: texture_2d<f32>;
            @fragment fn top(in: Fragment) -> @location(0) vec4f { return textureLoad(source, vec2i(0), LEVEL); }";
        library.insert("top.wgsl", top.replace("LEVEL", level));
        let Checked { errors, warnings, .. } = Scene::parse(scene, "test.ron").unwrap().check_with(library);
        assert_eq!(errors, []);
        warnings
            .iter()
            .map(|text| text.split("may read mip ").nth(1).unwrap()[..1].to_owned())
            .collect::<String>()
    };
    let (last, two) = ("textureNumLevels(source) - 1u", "(mip: 1), (mip: 2)");
    assert_eq!([undrawn("", "2", ""), undrawn(two, last, ""), undrawn(two, "9", "")], ["2", "3", "3"]);
    assert_eq!(
        [undrawn("", "0", ""), undrawn(two, "2", ""), undrawn("(mip: 1), (mip: 2), (mip: 3)", last, "")],
        ["", "", ""]
    );
    assert_eq!(undrawn("", last, r#"9: [GenerateMips("pyramid")]"#), "");
}
