//! `simtex check`, which needs no GPU.

use crate::support::{COUNT_RON, Folder, assert_has};

#[test]
fn a_good_scene_passes_without_a_warning() {
    assert_eq!(Folder::with_count().run_without_gpu("check count.ron").ok().stderr, "count.ron: ok\n");
}

#[test]
fn an_unset_param_is_a_warning() {
    let folder = Folder::with_count();
    folder.write("count.ron", COUNT_RON.replace("\"rate\": 1", ""));
    assert_has(
        &folder.run_without_gpu("check count.ron").ok().stderr,
        &["warning", "`rate`", "count.wgsl:1"],
    );
}

#[test]
fn all_errors_of_all_scenes_come_in_one_run() {
    let folder = Folder::with_count();
    folder.write("bad.wgsl", "\n@fragment fn a(in: Fragment) -> @location(0) vec4f { return nothing; }");
    folder.write(
        "text.ron",
        r#"(textures: {
            "a": (size: D2(4, 4), format: Rgba8unorm),
            "b": (size: D2(4, 4), doble_buffered: true),
        })"#,
    );
    folder.write(
        "values.ron",
        r#"(textures: {
            "a": (size: D2(4, 4), material: (shader: "bad.wgsl")),
            "b": (size: D2(4, 4), init: (texture: Image("gone.png"))),
            "c": (size: D2(4, 4), update: (period: -1)),
            "d": (size: D2(4, 4), double_buffered: true, material: (shader: "count.wgsl", params: {"rat": 1})),
            "e": (size: D2(4, 4), double_buffered: true, material: (shader: "count.wgsl")),
        }, timeline: {900: [Stamp("e", (pass: "tock"))]})"#,
    );
    let parts =
        ["text.ron:2", "text.ron:3", "bad.wgsl:2", "gone.png", "`period`", "`rat`", "tock", "absent.ron"];
    let run = folder.run_without_gpu("check text.ron absent.ron values.ron count.ron").fails(1, &parts);
    assert_has(&run.stderr, &["count.ron: ok", "3 of 4"]);
}
