//! What formulas come to, and what a change to one touches.

use bevy_ecs::prelude::*;
use glam::{Vec2, Vec4};

use super::{Folder, GAIN, Stage};
use crate::*;

#[test]
fn a_formula_stands_for_any_number_vector_colour_or_flag() {
    let scene = |[n, at, tint, flag]: [&str; 4]| {
        let zone = format!(
            "(center: {at}, size: ({n}, 1), rotation: {n}, data: {tint}, swap: {flag}, layer: {n}, repeat: {n}, params: {{\"a\": {n}}})"
        );
        let material = format!(
            r#"(shader: "a.wgsl", params: {{"v": {n}, "s": (list: [1, {n}], tint: {tint}), "c": Srgb(0, 1, {n})}}, features: {{"F": {flag}}},
                inputs: {{"i": Color({n}, 0, 0, {n})}}, passes: {{"p": (scatter: (vertex: "v", mesh: Grid(1, {n})))}})"#
        );
        let text = format!(
            r#"(params: {{"n": (default: 2), "at": (default: (0.25, 0.5)), "tint": (default: Srgb(1, 0, 1)), "flag": (default: true)}},
            textures: {{"t": (size: Array({n}, 4, 3), double_buffered: {flag}, sampler: (filter: Trilinear, anisotropy: {n}),
                init: (color: {tint}, material: {material}), material: {material}, zones: [{zone}], emitters: [(rate: {n}, seed: {n}, zone: {zone})])}},
            groups: {{"g": (textures: ["t"], update: (period: {n}, steps: {n}))}})"#
        );
        let file = SceneFile::parse(&text, "a.ron").unwrap();
        assert_eq!(SceneFile::parse(file.to_ron().unwrap(), "a.ron").unwrap().to_ron(), file.to_ron());
        Scene::capture(&Stage::new(&text).run(1).world).unwrap().to_file("a.ron").unwrap()
    };
    let plain = scene(["2", "(0.25, 0.5)", "Srgb(1, 0, 1)", "true"]);
    for n in [r#"Param("n")"#, r#"Expr("8 * at.x * tint.a")"#, "Curve(keys: [(0, 1), (0.25, 2)])"] {
        assert_eq!(scene([n, r#"Param("at")"#, r#"Param("tint")"#, r#"Param("flag")"#]), plain, "{n}");
    }
}

#[test]
fn a_size_like_another_rounds_up_and_keeps_its_faces_and_layers() {
    use TextureSize::*;
    for (size, scale, expected) in [
        ("D2(5, 100)", "0.07", D2(1, 7)),
        ("Cube(5)", "0.5", Cube(3)),
        ("D3(5, 4, 3)", "Expr(\"1 / 2\")", D3(3, 2, 2)),
        ("Array(5, 4, 3)", "0", Array(1, 1, 3)),
    ] {
        let stage = Stage::new(&format!(
            r#"(textures: {{"b": (size: Like("a", {scale}), format: Like("a"), sampler: Like("a")),
                "a": (size: {size}, format: R8Uint, sampler: (wrap: Mirror))}})"#
        ));
        assert_eq!(stage.get::<SimTexture>("b"), &SimTexture { size: expected, ..*stage.get("a") });
    }
}

#[test]
fn a_long_chain_of_sizes_follows_in_one_frame() {
    let links: String = (0..5000).map(|at| format!("\"{at}\": (size: Like(\"{}\")),", at + 1)).collect();
    let text =
        format!(r#"(params: {{"n": (default: 1)}}, textures: {{{links} "5000": (size: Cube(Param("n")))}})"#);
    assert_eq!(Stage::new(&text).set("n", 7).run(1).size("0"), TextureSize::Cube(7));
}

#[test]
fn a_zone_that_reads_its_turn_becomes_a_zone_for_each() {
    let mut stage = Stage::new(
        r#"(params: {"side": (default: 8)}, textures: {"a": (size: D2(Param("side"), 1), mips: Manual,
            zones: [(repeat: Expr("self.mips - 1"), mip: Expr("turn + 1"))])})"#,
    );
    let expected = [0, 1, 2]
        .map(|turn| Zone { first_turn: turn, ..Zone::default().with_mip(turn + 1).with_swap(turn > 0) });
    assert_eq!(stage.get::<Zones>("a").list, expected);
    // No turn is left, and that must not become the one zone over everything.
    assert_eq!(stage.set("side", 1).run(1).get::<Zones>("a").list, [Zone::default().with_size(Vec2::ZERO)]);
}

#[test]
fn a_change_touches_only_what_follows_from_it() {
    let mut stage = Stage::new(
        r#"(params: {"x": (default: 1), "y": (default: 1)}, textures: {
            "x": (size: Cube(Expr("ceil(x / 10)")), material: (shader: "a.wgsl", params: {"v": Param("x")})),
            "y": (size: Like("x"), material: (shader: "a.wgsl", params: {"v": Param("y")})),
        })"#,
    );
    let changes = |stage: &Stage| {
        ["x", "y"].map(|name| stage.world.entity(stage.entity(name))).map(|entity| {
            (
                entity.get_ref::<SimTexture>().unwrap().is_changed(),
                entity.get_ref::<SimMaterial>().unwrap().is_changed(),
            )
        })
    };
    assert_eq!(changes(stage.run(2)), [(false, false), (false, false)]);
    assert!(!stage.instance().expansion.has_work());
    assert_eq!(changes(stage.set("x", 2).run(1)), [(false, true), (false, false)]);
    assert_eq!(changes(stage.set("x", 11).run(1)), [(true, true), (true, false)]);
}

#[test]
fn time_is_the_instance_s_own_and_rests_while_it_is_paused() {
    let mut stage = Stage::new(
        r#"(params: {"k": (default: 1)}, textures: {"a": (size: Cube(1), material: (shader: "a.wgsl", params: {"v": Expr("k * time")}))})"#,
    );
    assert_eq!(stage.run(2).v("a"), 0.5);
    stage.world.entity_mut(stage.root).insert(SimPaused);
    assert_eq!(stage.set("k", 4).run(3).v("a"), 2.0);
    assert_eq!(stage.instance().time(), 0.5);
}

#[test]
fn a_formula_need_not_work_out_before_the_first_frame() {
    let mut stage = Stage::new(r#"(textures: {"a": (size: Cube(Expr("1 / time")))})"#);
    assert_eq!([0, 1].map(|_| stage.run(1).size("a")), [4, 2].map(TextureSize::Cube));
}

#[test]
fn a_command_or_the_host_overrides_a_material_s_own_value() {
    let texture =
        r#"(size: Cube(1), material: (shader: "a.wgsl", params: {"v": Expr("time"), "w": Expr("time")}))"#;
    let mut stage = Stage::new(&format!(
        r#"(textures: {{"by_command": {texture}, "by_host": {texture}, "by_formula": {texture}}},
        timeline: {{1: [SetParam("by_command", "v", 0.25), SetParam("by_formula", "v", Expr("-time"))]}})"#
    ));
    let entity = stage.run(1).entity("by_host");
    stage.world.get_mut::<SimMaterial>(entity).unwrap().set_param("v", 0.75);
    stage.run(4);
    for (name, v) in [("by_command", 0.25), ("by_host", 0.75), ("by_formula", -1.25)] {
        assert_eq!((stage.v(name), &stage.get::<SimMaterial>(name).params["w"]), (v, &1.25.into()), "{name}");
    }
}

#[test]
fn the_host_s_own_start_does_not_get_the_file_s_material_back() {
    let mut stage = Stage::new(
        r#"(textures: {"a": (size: Cube(Expr("1 + 4 * time")), init: (material: (shader: "a.wgsl")))})"#,
    );
    let (entity, own) = (stage.run(1).entity("a"), Initialization::from_color(Vec4::ONE));
    stage.world.entity_mut(entity).insert(own.clone());
    assert_eq!((stage.run(1).size("a"), stage.get::<Initialization>("a")), (TextureSize::Cube(3), &own));
}

#[test]
fn commands_follow_too() {
    let mut stage = Stage::new(
        r#"(params: {"rain": (default: 1)}, inputs: {"wall": (default: Color(1, 0, 0))},
        textures: {"a": (size: Cube(1), material: (shader: "a.wgsl", params: {"v": Param("rain")}))},
        timeline: {1: [
            Stamp("a", (repeat: 2, data: (Expr("rain + turn")))),
            Set("rain", Expr("8 * time")),
            SetZones("a", [(rotation: Param("rain"))]),
            SetInput("a", "s", Input("wall")),
        ]})"#,
    );
    stage.run(2).instance().set_input("wall", Input::Raw("wall.png".into())).unwrap();
    let stamps: Vec<_> = stage.run(1).get::<Requests>("a").stamps.iter().map(|stamp| stamp.data.x).collect();
    assert_eq!((stamps, stage.v("a"), stage.get::<Zones>("a").list[0].rotation), (vec![4.0, 5.0], 6.0, 6.0));
    assert_eq!(stage.get::<SimMaterial>("a").inputs["s"], Input::Raw("wall.png".into()));
}

#[test]
fn an_instance_follows_another_s_texture_in_the_same_frame() {
    let mut stage = Stage::new(GAIN);
    let leader = r#"(textures: {"a": (size: Cube(Expr("1 + 4 * time")))})"#;
    let leader = Folder::with(&[]).parse(leader).unwrap().spawn(&mut stage.world);
    let source = stage.world.get::<SceneInstance>(leader).unwrap().output();
    stage.instance().set_input("source", Input::Texture(source)).unwrap();
    assert_eq!([2, 3].map(|_| stage.run(1).size("result")), [2, 3].map(TextureSize::Cube));
}

#[test]
fn a_texture_waits_for_the_host_to_say_what_an_input_is_like() {
    let mut stage = Stage::new(GAIN);
    let input = Input::Texture(stage.world.spawn_empty().id());
    stage.instance().set_input("source", input.clone()).unwrap();
    assert_eq!(Vec::from_iter(stage.run(1).instance().followed_inputs()), [&input]);
    let awaited = stage.get::<Initialization>("result").texture.as_ref().and_then(Input::entity).unwrap();
    assert_eq!(stage.world.get(awaited), Some(&HostTexture::default()));

    stage.instance().set_input_layout(&input, SimTexture::new(TextureSize::D2(3, 5)));
    assert_eq!((stage.run(1).size("result"), stage.v("result")), (TextureSize::D2(3, 5), 4.0));
    assert_eq!(stage.get::<SimMaterial>("result").inputs["s"], input);
    assert_eq!(stage.get::<Initialization>("result"), &Initialization::default());

    stage.instance().set_input("source", Input::color(Vec4::ONE)).unwrap();
    assert!(stage.run(1).instance().followed_inputs().all(|followed| *followed != input));
}

#[test]
fn a_curve_is_a_plain_value_where_the_shader_declares_a_struct() {
    let shader = "struct Curve { keys: array<vec2f, 2> }
        struct Params { shape: Curve, v: f32 }
        @group(1) @binding(0) var<storage> params: Params;
        @fragment fn show(in: Fragment) -> @location(0) vec4f { return vec4f(params.shape.keys[1], params.v, 1.0); }";
    let text = r#"(textures: {"a": (size: D2(1, 1), material: (shader: "a.wgsl", params: {
        "shape": Curve(keys: [(1, 0), (0, 4)]), "v": Curve(keys: [(0, 0), (1, 4)]), "other": Param(x: 1), "list": Expr(1, 2),
    }))})"#;
    let mut folder = Folder { is_slow: true, ..Folder::with(&[("a.wgsl", shader)]) };
    let mut stage = Stage::of(&folder.parse(text).unwrap());
    let params = stage.run(1).get::<SimMaterial>("a").params.values().map(Value::to_string);
    assert_eq!(Vec::from_iter(params), ["[1, 2]", "(x: 1)", "(keys: [[1, 0], [0, 4]])", "1"]);
}
