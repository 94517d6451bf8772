//! A texture as a window over an endless plane.

use simtex::glam::IVec2;
use simtex::*;

use crate::rig::*;

const WORLD: &str = "
@fragment fn ground(in: Fragment) -> @location(0) vec4f {
    return vec4f(vec2f(crt.origin + crt_texel(in).xy), 64.0 * in.local_uv.x, 0.0);
}
@fragment fn holes(in: Fragment) -> @location(0) vec4f {
    if ((crt.origin.x + crt_texel(in).x) & 1) == 1 { discard; }
    return vec4f(1.0, 1.0, 1.0, 0.0);
}
@fragment fn age(in: Fragment) -> @location(0) vec4f { return vec4f(0.0, 0.0, 0.0, 1.0); }
@fragment fn origin(in: Fragment) -> @location(0) vec4f { return vec4f(vec2f(crt.origin), 0.0, 0.0); }";

const AGING: &str = r#"material: (shader: "world.wgsl", pass: "age", passes: {"age": (blend: Add)})"#;
const WALK: [[i32; 2]; 6] = [[2, 1], [-3, 0], [0, -2], [7, 3], [-8, 1], [1, 400]];

/// What an init gives a texel, from its place in the window and the window's origin.
type Ground = fn(IVec2, IVec2) -> [f64; 3];

fn rig(fields: &str, reference: bool) -> Rig {
    let source = r#"size: D2(8, 4), init: (material: (shader: "basic.wgsl", pass: "place"))"#;
    let mut rig = Rig::new(&format!(r#"(textures: {{"source": ({source}), "t": ({fields})}})"#))
        .with("world.wgsl", WORLD);
    rig.world().resource_mut::<Options>().reference = reference;
    rig
}

/// Walks, and compares each frame with a model in which each texel has its init's colour, and its age in alpha.
fn walk(mut rig: Rig, ground: Ground, first_age: f64) {
    let size = rig.run(1).texels("t").size();
    let new = |at, origin| {
        let [r, g, b] = ground(at, origin);
        [r, g, b, first_age]
    };
    let plane = || places([8, 4, 1]).map(|[x, y, _]| IVec2::new(x as i32, y as i32));
    let older = |[r, g, b, age]: [f64; 4]| [r, g, b, age + 1.0];
    let (mut model, mut origin): (Vec<_>, _) =
        (plane().map(|at| older(new(at, IVec2::ZERO))).collect(), IVec2::ZERO);
    for by in WALK.map(IVec2::from) {
        origin += by;
        let scrolled = |at: IVec2| match at + by {
            IVec2 { x: x @ 0..8, y: y @ 0..4 } => model[(x + 8 * y) as usize],
            _ => new(at, origin),
        };
        model = plane().map(scrolled).map(older).collect();
        rig.ask("t").scroll(by);
        for (index, found) in rig.run(1).texels("t").iter().enumerate() {
            assert_near(found, model[index % 32], 0.01, (size, by, index));
        }
    }
}

#[test]
fn texels_move_and_what_comes_into_view_is_initialised_in_every_way() {
    let inits: [(&str, Ground, f64); 4] = [
        ("color: (3, 4, 5, 6)", |_, _| [3.0, 4.0, 5.0], 6.0),
        (r#"texture: Previous("source")"#, |at, _| [at.x.into(), at.y.into(), 0.0], 1.0),
        (
            r#"material: (shader: "world.wgsl", pass: "ground")"#,
            |at, origin| [at.x + origin.x, at.y + origin.y, 8 * at.x + 4].map(f64::from),
            0.0,
        ),
        (
            r#"material: (shader: "world.wgsl", pass: "holes")"#,
            |at, origin| [f64::from(1 - ((at.x + origin.x) & 1)); 3],
            0.0,
        ),
    ];
    for (init, ground, age) in inits {
        for (storage, reference) in [
            ("size: D2(8, 4)", false),
            ("size: D2(8, 4), double_buffered: true", false),
            ("size: D2(8, 4), double_buffered: true", true),
            ("size: D3(8, 4, 2), double_buffered: true, mips: Auto", false),
            ("size: Array(8, 4, 2), double_buffered: true", false),
        ] {
            walk(rig(&format!("{storage}, init: ({init}), {AGING}"), reference), ground, age);
        }
    }
}

#[test]
fn the_origin_is_the_sum_of_all_scrolls_and_wakes_a_texture_that_was_skipped() {
    let mut rig = Rig::new(
        r#"(textures: {"t": (size: D2(2, 2), material: (shader: "world.wgsl", pass: "origin"))},
            timeline: {0: [Scroll("t", (1, 0))], 3: [Scroll("t", (-5, 2)), Scroll("t", (0, 1))], 4: [Initialize("t")]})"#,
    )
    .with("world.wgsl", WORLD);
    assert_eq!(rig.run(3).red("t"), 1.0);
    for _ in 0..2 {
        assert!(rig.run(1).texels("t").iter().all(|texel| texel == [-4.0, 3.0, 0.0, 0.0]));
    }
}

#[test]
fn a_scroll_moves_each_texel_once_and_the_plan_says_so() {
    let mut rig = Rig::without_gpu(&single(COUNTER));
    rig.run(1).ask("t").scroll(IVec2::new(1, -2));
    let plan = inspect::plan(rig.run(1).world());
    assert!(
        plan.contains("move 3 x 2 x 1 texels from [1, 0, 0] to [0, 2, 0], into its other buffer"),
        "{plan}"
    );
    assert_eq!((plan.matches("come into view").count(), rig.counts("t").copied_texels), (2, 0), "{plan}");
}

#[test]
fn a_scroll_by_the_largest_offsets_initialises_everything() {
    let mut rig = Rig::single(COUNTER);
    rig.run(3).ask("t").scroll(IVec2::new(i32::MIN, i32::MAX));
    rig.ask("t").scroll(IVec2::new(i32::MIN, i32::MAX));
    assert_eq!(rig.run(1).red("t"), 1.0);
}

#[test]
fn a_cube_cannot_scroll() {
    let mut rig = Rig::single("size: Cube(2)");
    rig.ask("t").scroll(IVec2::X);
    rig.fail(&["cannot scroll a cube"]);
}

#[test]
fn a_scene_scrolls_by_whole_texels_only() {
    let scene = r#"(textures: {"t": (size: D2(1, 1))}, timeline: {0: [Scroll("t", (-1.0, 0.5))]})"#;
    let text = Scene::parse(scene, "test.ron").unwrap_err().to_string();
    assert!(text.contains("a whole number from -2147483648 to 2147483647, found `0.5`"), "{text}");
}

#[test]
fn outputs_and_members_follow_once_unless_they_scroll_themselves() {
    let shader = "struct Both { @location(0) own: vec4f, @location(1) other: vec4f }
        @fragment fn both(in: Fragment) -> Both { return Both(vec4f(), vec4f()); }";
    let fields = r#"size: D2(4, 1), init: (material: (shader: "world.wgsl", pass: "ground"))"#;
    let mut rig = Rig::new(&format!(
        r#"(textures: {{
            "follower": (size: D2(4, 1), init: (texture: Previous("member"))),
            "writer": ({fields}, material: (shader: "both.wgsl", outputs: {{"other": "output"}})),
            "output": ({fields}), "member": ({fields}), "outsider": ({fields}),
        }},
        groups: {{"all": (textures: ["follower", "writer", "member"], update: (mode: OnDemand))}},
        timeline: {{
            1: [Scroll("writer", (1, 0))],
            2: [Scroll("all", (10, 0))],
            3: [Scroll("writer", (100, 0)), Scroll("output", (100, 0))],
        }})"#
    ))
    .with("world.wgsl", WORLD)
    .with("both.wgsl", shader);
    rig.run(1);
    for expected in
        [[1.0, 1.0, 0.0, 0.0, 0.0], [11.0, 11.0, 10.0, 10.0, 0.0], [111.0, 111.0, 10.0, 10.0, 0.0]]
    {
        rig.run(1);
        assert_eq!(
            ["writer", "output", "member", "follower", "outsider"].map(|name| rig.reds(name)[0]),
            expected
        );
    }
    rig.edit::<SimTexture>("member").size = TextureSize::D2(2, 1);
    let root = rig.get::<bevy_ecs::hierarchy::ChildOf>("member").parent();
    let group = rig.world().get::<SceneInstance>(root).unwrap().get("all").unwrap();
    rig.world().get_mut::<Requests>(group).unwrap().scroll(IVec2::X);
    rig.fail(&["differ in size"]);
}
