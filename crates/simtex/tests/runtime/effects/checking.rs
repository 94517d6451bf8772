//! `check` on scenes that a host completes and on long timelines, and what is refused before it is planned.

use simtex::*;

use crate::rig::{BASIC, COUNTER, Rig, single};

fn errors(scene: &str, shader: &str) -> Vec<String> {
    let mut library = Library::new(Files::default().blocking());
    library.insert("basic.wgsl", BASIC);
    library.insert("a.wgsl", shader);
    Scene::parse(scene, "test.ron")
        .unwrap()
        .check_with(library)
        .errors
        .iter()
        .map(ToString::to_string)
        .collect()
}

#[test]
fn inputs_and_meshes_are_taken_as_given_and_what_reads_them_is_checked() {
    let shader = "@group(1) @binding(0) var volume: texture_3d<u32>;
        @vertex fn place(in: CrtVertex) -> Fragment { return crt_place(in, vec2f(0.5)); }
        @fragment fn paint(in: Fragment) -> @location(0) vec4f { return vec4f(textureLoad(volume, vec3i(0), 0)); }";
    let scene = r#"(inputs: {"walls": (), "camera": ()}, textures: {"a": (size: Like("camera"), material: (
        shader: "a.wgsl", inputs: {"volume": Input("walls")}, passes: {"paint": (scatter: (vertex: "place", mesh: Model("")))},
    ), mips: Manual, zones: [(), (mip: Expr("self.mips - 2"))])})"#;
    assert_eq!(errors(scene, shader), [""; 0]);
    assert!(errors(scene, &shader.replace("vec3i", "vec2i"))[0].contains("a.wgsl:3"));
}

#[test]
fn each_mistake_in_a_long_timeline_is_found_and_no_other() {
    let set = |value: &str| format!(r#"SetParam("t", "count", {value})"#);
    let shader = "struct Params { count: u32 } @group(1) @binding(0) var<uniform> params: Params;
        @fragment fn show(in: Fragment) -> @location(0) vec4f { return vec4f(f32(params.count)); }";
    let scene = |odd: &[String]| {
        let usual =
            |frame: usize| format!(r#"{}, Stamp("t", ()), Update("c", 400)"#, set(&frame.to_string()));
        let entry = |frame: usize| {
            format!("{frame}: [{}],", odd.get(frame.wrapping_sub(100)).cloned().unwrap_or(usual(frame)))
        };
        let timeline: String = (0..200).map(entry).collect();
        format!(
            r#"(params: {{"side": (default: 4)}}, timeline: {{{timeline}}},
            textures: {{"t": (size: D2(Param("side"), 4), material: (shader: "a.wgsl")), "c": ({COUNTER})}})"#
        )
    };
    assert_eq!(errors(&scene(&[]), shader), [""; 0]);
    for (odd, words) in [
        (vec![set("0.5")], &["not 0.5"][..]),
        (vec![set("-1")], &["not -1"]),
        (vec![r#"Set("side", 0)"#.to_owned(), r#"Set("side", 4)"#.to_owned()], &["no texels"]),
        (
            vec![r#"Stamp("t", (pass: "x"))"#.to_owned(), r#"Stamp("t", (pass: "y"))"#.to_owned()],
            &["`x`", "`y`"],
        ),
    ] {
        let found = errors(&scene(&odd), shader);
        assert!(
            found.len() == words.len() && found.iter().zip(words).all(|(it, word)| it.contains(word)),
            "{found:?}"
        );
    }
}

#[test]
fn emitters_whose_stamps_are_sure_to_pass_a_limit_draw_none() {
    for (fields, zone, words) in [
        ("size: D2(8, 8)", "repeat: 2", "with their repeats"),
        ("size: Array(8, 8, 256)", "", "256000000 draws"),
        ("size: D2(8, 8), wrap_zones: true", "size: (4, 4)", "wrapping cuts"),
    ] {
        let texture = format!(
            r#"{fields}, update: (mode: OnDemand), material: (shader: "basic.wgsl"), emitters: [(rate: 6e7, zone: ({zone}))]"#
        );
        let mut rig = Rig::without_gpu(&single(&texture));
        rig.fail(&[words]);
        assert_eq!(rig.counts("t").draws, 0);
    }
}
