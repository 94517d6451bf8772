//! Groups, and passes with several outputs.

use simtex::glam::Vec2;
use simtex::*;

use crate::rig::{COUNTER, Rig, follower};

const SPRING: &str = "
@group(1) @binding(0) var other: texture_2d<f32>;
fn own(in: Fragment) -> vec4f { return previous_load(in, vec2i(0, 0)); }
@fragment fn pull(in: Fragment) -> @location(0) vec4f { return own(in) - crt.delta * textureLoad(other, vec2i(0), 0); }
@fragment fn glide(in: Fragment) -> @location(0) vec4f { return own(in) + crt.delta * textureLoad(other, vec2i(0), 0); }
@fragment fn kick(in: Fragment) -> @location(0) vec4f { return own(in) + 1.0; }
@fragment fn add(in: Fragment) -> @location(0) vec4f { return own(in) + textureLoad(other, vec2i(0), 0); }
@fragment fn add_mip(in: Fragment) -> @location(0) vec4f { return own(in) + textureLoad(other, vec2i(0), 1); }
@fragment fn when(in: Fragment) -> @location(0) vec4f {
    return vec4f(own(in).g, crt.step_time, f32(crt.step), f32(crt.steps));
}";

const FIBONACCI: &str = "
struct Next { @location(0) low: vec4f, @location(1) high: vec4f, @location(2) turns: vec4u }
struct High { @location(5) high: vec4f }
@fragment fn turn(in: Fragment) -> Next {
    let high = previous_high_load(in, vec2i(0, 0));
    return Next(high, high + previous_load(in, vec2i(0, 0)), vec4u(crt.update + 1u));
}
@fragment fn double(in: Fragment) -> High { return High(2.0 * previous_high_load(in, vec2i(0, 0))); }";

fn field(pass: &str, other: &str, rest: &str) -> String {
    format!(
        r#"size: D2(4, 4), format: Rgba32Float, double_buffered: true, {rest}
           material: (shader: "spring.wgsl", pass: "{pass}", inputs: {{"other": {other}}})"#
    )
}

fn spring(place: &str, group: &str) -> Rig {
    let place = field("glide", r#"Texture("speed")"#, &format!("init: (color: (1, 1, 1)), {place}"));
    let (speed, [after, before]) = (
        field("pull", r#"Previous("place")"#, ""),
        [r#"Texture("place")"#, r#"Previous("place")"#].map(follower),
    );
    let scene = format!(
        r#"(textures: {{"after": ({after}, format: R32Float), "place": ({place}), "speed": ({speed}), "before": ({before}, format: R32Float)}},
            groups: {{"spring": (textures: ["place", "speed"], update: ({group}))}})"#
    );
    Rig::new(&scene).with("spring.wgsl", SPRING)
}

/// The place after so many steps of the semi-implicit Euler method.
fn euler(steps: u32, delta: f64) -> f64 {
    (0..steps)
        .fold((1.0, 0.0), |(place, speed), _| {
            (place + delta * (speed - delta * place), speed - delta * place)
        })
        .0
}

#[test]
fn rounds_follow_the_groups_period_and_outsiders_see_whole_frames() {
    for place in ["", "update: (steps: 2),"] {
        let mut rig = spring(place, "period: 0.1, steps: 2, max_catch_up: 8");
        rig.world().resource_mut::<Clock>().delta = 0.25;
        rig.run(2);
        assert_eq!(rig.counts("spring").updates, 6);
        for (name, rounds) in [("place", 10), ("after", 10), ("before", 4)] {
            assert!((rig.red(name) - euler(rounds, 0.05)).abs() < 1e-5, "{name}");
        }
    }
}

#[test]
fn a_member_sees_the_mips_of_another_in_every_round() {
    let reader = field("add_mip", r#"Texture("read")"#, "");
    let drawn = field("kick", r#"Previous("reader")"#, "init: (color: (5, 0, 0)), mips: Manual,");
    let still = "size: D2(4, 4), init: (color: (5, 0, 0)), mips: Auto";
    // Manual mips are made once, after a frame whose two rounds have added 2 to the base.
    for (read, expected) in [(drawn.as_str(), 2.0 * 7.0), (still, 4.0 * 5.0)] {
        for reference in [false, true] {
            let scene = format!(
                r#"(textures: {{"read": ({read}), "reader": ({reader})}}, timeline: {{1: [GenerateMips("read")]}},
                    groups: {{"both": (textures: ["read", "reader"], update: (steps: 2))}})"#
            );
            let mut rig = Rig::new(&scene).with("spring.wgsl", SPRING);
            rig.world().resource_mut::<Options>().reference = reference;
            assert_eq!(rig.run(2).red("reader"), expected, "{read}");
        }
    }
}

#[test]
fn stamps_are_a_round_of_their_own_whose_previous_is_from_before_them() {
    for reference in [false, true] {
        let mut rig = spring("", "mode: OnDemand");
        rig.world().resource_mut::<Options>().reference = reference;
        let speed = Input::Previous(rig.entity("speed"));
        rig.edit::<SimMaterial>("place").inputs.insert("other".into(), speed);
        rig.run(1);
        for name in ["place", "speed", "speed"] {
            rig.ask(name).stamp(Zone::default().with_pass("kick"));
        }
        ["place", "speed"].into_iter().for_each(|name| rig.ask(name).stamp(Zone::default().with_pass("add")));
        assert_eq!([rig.run(1).red("place"), rig.red("speed")], [2.0, 3.0]);
    }
}

#[test]
fn a_round_is_a_members_tick() {
    let member = field("when", r#"Previous("t")"#, "update: (steps: 4),");
    let scene = format!(
        r#"(textures: {{"t": ({member})}}, groups: {{"g": (textures: ["t"], update: (period: 1, steps: 2))}})"#
    );
    let mut rig = Rig::new(&scene).with("spring.wgsl", SPRING);
    rig.world().resource_mut::<Clock>().delta = 1.25;
    let end = rig.run(1).0.world().resource::<Clock>().time() - 0.25;
    assert_eq!(rig.texels("t").get(0, 0, 0), Some([end - 0.125, end, 3.0, 4.0]));
}

#[test]
fn a_ring_of_three_takes_a_pass_for_each_update_and_no_copy() {
    let [a, b, c] = ["b", "c", "a"].map(|next| field("add", &format!(r#"Previous("{next}")"#), ""));
    let scene = format!(
        r#"(textures: {{"a": ({a}), "b": ({b}), "c": ({c})}}, groups: {{"g": (textures: ["a", "b", "c"], update: (steps: 100))}})"#
    );
    let mut rig = Rig::without_gpu(&scene).with("spring.wgsl", SPRING);
    assert!(!inspect::plan(rig.run(2).0.world()).contains("copy "));
    for name in ["a", "b", "c"] {
        assert_eq!((rig.counts(name).render_passes, rig.get::<Stats>(name).memory), (100, 2 * 16 * 16));
    }
}

#[test]
fn a_broken_member_pauses_its_group_which_loses_nothing() {
    let mut rig = spring("", "mode: OnDemand");
    rig.world().resource_mut::<Clock>().delta = 0.125;
    rig.run(1).edit::<SimMaterial>("speed").pass = Some("push".into());
    rig.ask("spring").update(3);
    rig.ask("place").stamp(Zone::default().with_pass("kick"));
    assert_eq!(rig.fail(&["\"speed\"", "push"]).len(), 1);
    assert!(rig.run(2).get::<Status>("place").is_waiting() && rig.get::<Status>("after").is_running());
    assert_eq!(rig.red("place"), 1.0);
    rig.edit::<SimMaterial>("speed").pass = Some("pull".into());
    assert!((rig.run(1).red("place") - 2.0 * euler(3, 0.125)).abs() < 1e-6);
}

#[test]
fn a_group_that_cannot_run_says_why_and_what_to_do() {
    type Change = fn(&mut Rig);
    let changes: [(Change, &[&str]); 8] = [
        (|rig| rig.ask("place").update(1), &["\"place\"", "member of the group \"spring\""]),
        (|rig| rig.ask("spring").update(70_000), &["group \"spring\"", "70001 rounds", "65536"]),
        (|rig| rig.ask("spring").stamp(Zone::default()), &["group \"spring\"", "no texels"]),
        (|rig| rig.edit::<Updates>("speed").period = 0.5, &["\"speed\"", "only `steps`", "\"spring\""]),
        (|rig| rig.edit::<Updates>("spring").period = -1.0, &["group \"spring\"", "`period` is -1"]),
        (|rig| list(rig, "place"), &["\"place\" is listed twice"]),
        (|rig| list(rig, "spring"), &["do not nest"]),
        (
            |rig| {
                let after = Input::Texture(rig.entity("after"));
                rig.edit::<SimMaterial>("speed").inputs.insert("other".into(), after);
            },
            &["\"after\" would have to run in the middle of the group \"spring\"", "make it a member"],
        ),
    ];
    for (change, words) in changes {
        let mut rig = spring("", "");
        change(rig.run(1));
        assert_eq!(rig.fail(words).len(), 1);
    }
}

fn list(rig: &mut Rig, name: &str) {
    let member = rig.entity(name);
    rig.edit::<SimGroup>("spring").textures.push(member);
}

fn fibonacci(high: &str) -> String {
    format!(
        r#"(textures: {{
            "seen": ({}),
            "low": (size: D2(4, 4), format: R32Float, double_buffered: true, update: (steps: 5),
                    material: (shader: "fibonacci.wgsl", outputs: {{"high": "high", "turns": "turns"}})),
            "high": (init: (color: (1, 0, 0)), {high}),
            "turns": (size: D2(4, 4), format: R8Uint),
            "other": ({COUNTER}),
        }})"#,
        follower(r#"Texture("high")"#)
    )
}

#[test]
fn one_pass_fills_three_textures_and_a_stamp_only_those_that_it_returns() {
    let mut rig = Rig::new(&fibonacci("size: D2(4, 4), double_buffered: true, mips: Auto"))
        .with("fibonacci.wgsl", FIBONACCI);
    rig.run(2);
    assert_eq!(["low", "high", "seen", "turns"].map(|name| rig.red(name)), [55.0, 89.0, 89.0, 10.0]);
    assert_eq!(rig.counts("low").render_passes, 5);
    let high = rig.entity("high");
    assert_eq!(
        rig.0.read_region(high, Region::default().with_mip(2)).unwrap().get(0, 0, 0).unwrap()[0],
        89.0
    );

    rig.edit::<Updates>("low").mode = Mode::OnDemand;
    rig.ask("low").stamp(Zone::new(Vec2::new(0.25, 0.5), Vec2::new(0.5, 1.0)).with_pass("double"));
    assert_eq!(rig.run(1).reds("high")[..4], [178.0, 178.0, 89.0, 89.0]);
    assert_eq!(rig.red("low"), 55.0);
}

#[test]
fn an_output_that_cannot_be_one_says_why_and_what_to_do() {
    for (high, words) in [
        (
            "size: D2(5, 4), double_buffered: true",
            &["\"low\"", "\"high\" is D2(5, 4)", "make it D2(4, 4)"][..],
        ),
        ("size: D2(4, 4)", &["previous_high", "double_buffered"]),
        ("size: D2(4, 4), double_buffered: true, format: R32Uint", &["\"low\"", "u32"]),
        (COUNTER, &["\"high\"", "output of \"low\"", "`material`"]),
    ] {
        Rig::without_gpu(&fibonacci(high)).with("fibonacci.wgsl", FIBONACCI).fail(words);
    }
    let mut rig = Rig::without_gpu(&fibonacci("size: D2(4, 4), double_buffered: true"))
        .with("fibonacci.wgsl", FIBONACCI);
    let high = rig.run(1).entity("high");
    rig.ask("high").update(1);
    rig.fail(&["\"high\"", "output of \"low\""]);
    rig.edit::<SimMaterial>("other").outputs.insert("more".into(), high);
    rig.fail(&["\"other\"", "\"high\" is an output of \"low\" already"]);
    assert!(rig.get::<Status>("low").is_running());
}

#[test]
fn more_outputs_than_the_adapter_takes_is_an_error_with_both_numbers() {
    let all = |text: &dyn Fn(u32) -> String| (1..9).map(text).collect::<String>();
    let shader = format!(
        "struct All {{ @location(0) own: vec4f, {} }} @fragment fn fill() -> All {{ return All(); }}",
        all(&|n| format!("@location({n}) o{n}: vec4f,"))
    );
    let scene = format!(
        r#"(textures: {{"t": (size: D2(4, 4), material: (shader: "all.wgsl", outputs: {{{}}})), {}}})"#,
        all(&|n| format!(r#""o{n}": "o{n}","#)),
        all(&|n| format!(r#""o{n}": (size: D2(4, 4)),"#))
    );
    Rig::without_gpu(&scene).with("all.wgsl", shader).fail(&["9", "8"]);
}

#[test]
fn a_sum_that_starts_in_each_round_holds_one_round_and_the_stamps_of_the_first() {
    let sum = |mode, steps, update| {
        let scene = format!(
            r#"(textures: {{"sum": (size: D2(4, 4), format: R16Float, init: (mode: {mode}, color: (10, 0, 0)),
                    material: (shader: "basic.wgsl", params: {{"value": (1, 0, 0, 0)}}, passes: {{"fill": (blend: Add)}}))}},
                groups: {{"all": (textures: ["sum"], update: (mode: {update}, steps: {steps}))}})"#
        );
        let [planned, literal] = [false, true].map(|reference| {
            let mut rig = Rig::new(&scene);
            rig.world().resource_mut::<Options>().reference = reference;
            rig.run(2).ask("sum").stamp(Zone::default());
            rig.run(1).red("sum")
        });
        assert_eq!(planned, literal);
        planned
    };
    assert_eq!(sum("Realtime", 4, "Realtime"), 10.0 + 1.0 + 4.0);
    assert_eq!(sum("EachRound", 4, "Realtime"), 10.0 + 1.0);
    assert_eq!(sum("EachRound", 1, "Realtime"), 10.0 + 1.0 + 1.0);
    assert_eq!(sum("EachRound", 4, "OnDemand"), 10.0 + 1.0);
}

#[test]
fn outside_a_group_each_frame_that_updates_is_a_round() {
    let mut rig = Rig::single(&format!("{COUNTER}, init: (mode: EachRound), update: (mode: OnDemand)"));
    for asked in [3, 2] {
        rig.ask("t").update(asked);
        assert_eq!(rig.run(2).red("t"), f64::from(asked));
    }
    Rig::single(&format!("{COUNTER}, update: (mode: EachRound)")).fail(&["update:", "a mode of `init`"]);
}
