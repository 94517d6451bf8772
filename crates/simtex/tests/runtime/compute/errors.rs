//! Each mistake is named with its place and its fix, and stops only what it must.

use simtex::*;

use super::{expanded, rig, rig_without_gpu};

#[test]
fn each_mistake_says_what_to_do() {
    let buffer = |fields: &str| {
        format!(
            r#"(buffers: {{"b": ({fields}), "other": (count: 2, $age))}}, textures: {{"t": (size: D2(2, 2))}})"#
        )
    };
    let texture = |fields: &str| {
        format!(r#"(textures: {{"t": (size: D2(4, 4), {fields})}}, buffers: {{"b": (count: 2)}})"#)
    };
    let cases: [(String, &[&str]); 22] = [
        (buffer("count: 0"), &["test.ron:1: buffer \"b\"", "`count` is 0"]),
        (buffer("count: 100000000, $age)"), &["3200000000 bytes", "lower `count`"]),
        (buffer("count: 2, $greedy)"), &["pass `greedy`", "49152 bytes", "smaller arrays"]),
        (buffer("count: 2, $show)"), &["k.wgsl:", "name a `@compute` pass"]),
        (buffer("count: 2, $shift)"), &["`previous`", "double_buffered: true"]),
        (buffer("count: 2, $ramp)"), &["k.wgsl:", "`crt_store`", "runs for a buffer"]),
        (
            buffer(r#"count: 2, $follow, inputs: {"numbers": Buffer("other")})"#),
            &["`numbers`: 4 bytes", "32 bytes"],
        ),
        (buffer(r#"count: 2, $follow, inputs: {"numbers": Buffer("t")})"#), &["it is a texture"]),
        (
            buffer(r#"count: 2, $follow, inputs: {"numbers": Texture("other")})"#),
            &["it is a buffer", "`Buffer(..)`"],
        ),
        (buffer(r#"count: 2, $count, outputs: {"tally": "other"})"#), &["it is an output of \"b\""]),
        (
            buffer(r#"count: 2, $count, passes: {"count": (threads: Count("other"))})"#),
            &["first `u32`", "`place` 3 x f32"],
        ),
        (
            buffer(r#"count: 2, $count, passes: {"count": (threads: (65536, 65536))})"#),
            &["`threads`", "fewer"],
        ),
        (buffer("count: 2, init: (values: [1, 2, 3])"), &["`values` has 3 elements"]),
        (buffer("count: 2, init: (color: (1, 0, 0))"), &["no `color`"]),
        (buffer("count: 2, $deposit)"), &["`picture`", "outputs: {\"picture\""]),
        (texture("init: (values: [1])"), &["only a buffer takes `values`"]),
        (texture("$ramp), zones: [(center: (0.5, 0.5))]"), &["zones[0]", "`ramp`", "no `center`"]),
        (texture(r#"$ramp, passes: {"ramp": (blend: Add)})"#), &["pass `ramp`", "no `blend`"]),
        (texture("$ramp), emitters: [(rate: 1)]"), &["emitters[0]", "no place"]),
        (texture(r#"$turns, passes: {"turns": (threads: 4)})"#), &["only a `@compute` pass has `threads`"]),
        (
            texture(r#"format: R8Unorm, $deposit, outputs: {"own": "b"})"#),
            &["`picture`", "r8unorm", "`crt_store`"],
        ),
        (texture("$index)"), &["`own`", "outputs: {\"own\""]),
    ];
    for (scene, words) in cases {
        rig_without_gpu(&scene).fail(words);
    }
}

#[test]
fn a_buffer_has_one_writer() {
    let writer = r#"(count: 2, $count, outputs: {"tally": "n"}))"#;
    let scene = format!(r#"(buffers: {{"a": {writer}, "b": {writer}, "n": (count: 2)}})"#);
    rig_without_gpu(&scene).fail(&["buffer \"b\"", "output of \"a\" already", "a buffer has one writer"]);
}

#[test]
fn a_count_stands_only_for_threads_and_meshes() {
    let error =
        Scene::parse(r#"(buffers: {"n": (count: 1), "b": (count: Count("n"))})"#, "test.ron").unwrap_err();
    assert!(error.to_string().contains("`Count` stands only for `threads`"), "{error}");
    let text = expanded(
        r#"(buffers: {"b": (count: 1, $count, passes: {"count": (threads: Count("lenght"))})), "length": (count: 1)})"#,
    );
    let error = Scene::parse(text, "test.ron").unwrap_err();
    assert!(
        error.to_string().contains("did you mean") && error.to_string().contains("test.ron:1:"),
        "{error}"
    );
}

#[test]
fn buffers_count_against_the_memory_limit_and_run_once_there_is_room() {
    let mut rig = rig(r#"(buffers: {"big": (count: 65536, $age)), "small": (count: 1, $add_one))})"#);
    rig.world().resource_mut::<Options>().memory_limit = 1 << 20;
    rig.fail(&["buffer \"big\"", "2 MiB", "memory limit of 1 MiB"]);
    assert_eq!(rig.run(1).numbers("small"), [2]);
    rig.world().resource_mut::<Options>().memory_limit = 4 << 20;
    assert_eq!(rig.run(1).elements::<[u32; 8]>("big")[65_535][3], 1);
}

#[test]
fn a_reader_with_another_layout_stops_alone_until_it_is_fixed() {
    let mut rig = rig(
        r#"(buffers: {"b": (count: 1, $age)), "reader": (count: 1, $follow, inputs: {"numbers": Buffer("b")}))})"#,
    );
    rig.fail(&["buffer \"reader\"", "k.wgsl:5"]);
    let source = Input::Buffer(rig.run(1).entity("b"));
    *rig.edit::<SimMaterial>("reader") =
        SimMaterial::new("k.wgsl").with_pass("ages").with_input("crowd", source);
    assert_eq!(rig.run(1).numbers("reader"), [3]);
}
