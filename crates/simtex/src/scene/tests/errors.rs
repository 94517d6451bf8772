//! What is refused, and in which words.

use super::pond;
use crate::expand::Scene;
use crate::settings::{MAX_TEXTURES, MAX_ZONES};

fn messages(text: &str) -> Vec<String> {
    Scene::parse(text, "test.ron").unwrap_err().iter().map(ToString::to_string).collect()
}

/// There is one error, and it says this before its excerpt.
#[track_caller]
fn assert_refused(text: &str, words: &str) {
    let messages = messages(text);
    assert!(
        messages.len() == 1 && messages[0].lines().next().unwrap().contains(words),
        "{words}: {messages:#?}"
    );
}

#[test]
fn an_error_shows_its_place() {
    let text = "(textures: {\n\t\"é\": (size: D2(4, 4), mips: auto),\n})";
    let expected = [
        "test.ron:2:30: texture \"é\": `mips`: unknown value `auto`; did you mean `Auto`?",
        " 2 |  \"é\": (size: D2(4, 4), mips: auto),",
        "   |                              ^",
    ];
    assert_eq!(messages(text), [expected.join("\n")]);
}

#[test]
fn an_error_in_a_texture_names_its_cause() {
    for (fields, words) in [
        ("double_bufered: true", "unknown field `double_bufered`; did you mean `double_buffered`?"),
        ("doubleBuffered: true", "`double_buffered`?"),
        ("sampler: (wrapMode: Repeat)", "`wrap`?"),
        ("update: (updatePeriod: 1)", "`period`?"),
        ("zones: [(needSwap: true)]", "`swap`?"),
        ("zones: [(updateZoneCenter: (0, 0))]", "`center`?"),
        ("format: ARGBHalf", "`Rgba16Float`?"),
        ("format: RGFloat", "`Rg32Float`?"),
        ("format: \"rgba8unorm\"", "`Rgba8Unorm`?"),
        ("format: Depth32Float", "depth or stencil"),
        ("format: Bc7RgbaUnorm", "compressed"),
        ("faces: [PositiveX]", "`PosX`?"),
        ("size: D2(1, 1)", "`size` is given twice"),
        ("update: (period: 0,5)", "`0,5` has a decimal comma; write `0.5`"),
        ("material: (shader: \"a\", params: {\"damping\": 0,99})", "write `0.99`"),
        ("material: (shader: \"a\", params: {\"wind\": (0,5, 0,5)})", "decimal comma"),
        ("zones: [(center: (0,5, 0,5))]", "decimal comma"),
        ("zones: [(center: (0,5, 1))]", "decimal comma"),
        ("zones: [(center: (1))]", "expected 2 to 3 numbers"),
        ("zones: (swap: true)", "expected a list"),
        ("material: (shader: “a.wgsl”)", "curly quotes"),
        ("mips: \u{1b}Auto", "control character"),
        ("material: (shader: \"a.wgsl”, pass: \"b\")", "curly quotes"),
        ("material: (shader: 'a.wgsl')", "single quotes"),
        ("material: (shader: a.wgsl)", "as in \"a.wgsl\""),
        ("material: (pass: \"a\")", "`shader` is missing"),
        ("material: (shadr: \"a\")", "`shader`?"),
        ("material: (shader: \"a\", passes: {\"a\": (channels: \"xy\")})", "\"rgba\""),
        ("init: (texture: Texture(\"pnod\"))", "no texture \"pnod\"; did you mean `pond`?"),
        ("update: (steps: 1.5)", "whole number from 0 to 4294967295, found `1.5`"),
        ("update: (steps: -1)", "found `-1`"),
        ("mips: Off format: R8Unorm", "comma is missing before `format`"),
        ("mips: , format: R8Unorm", "`mips` has no value"),
        ("zones: [(center: (1, 2 3))]", "comma is missing before `3`"),
        ("init: (texture: Raw(\"a\" \"b\"))", "comma is missing before"),
        ("init: (color: Srgb(255, 0, 0))", "divide bytes by 255"),
        ("material: (shader \"a\")", "a colon is missing after `shader`"),
        ("mips Auto", "a colon is missing after `mips`"),
        ("init: (color (1, 0, 0))", "expected a name, a colon and a value, found `color (1, 0, 0)`"),
        ("mips = Off", "write `:`"),
        ("zones: [(swap: true]", "the `(` on line 1 is still open"),
    ] {
        assert_refused(&pond(fields), words);
        assert_refused(&pond(fields), "texture \"pond\"");
    }
}

#[test]
fn an_error_in_the_scene_names_its_cause() {
    let with = |fields| format!("(textures: {{\"pond\": (size: D2(4, 4))}}, {fields})");
    for (text, words) in [
        ("// nothing".to_owned(), "expected a value such as"),
        ("(textures: {})".to_owned(), "no textures"),
        ("(textures: {".to_owned(), "never closed"),
        ("(textures: {\"a\": (size: Cube(1)), \"a\": ()})".to_owned(), "`\"a\"` is given twice"),
        ("(shapes: <new>, version: 99, ]".to_owned(), "needs a newer simtex; update it), found `99`"),
        (r#"(output: "a", texture: {"a": ()})"#.to_owned(), "did you mean `textures`?"),
        (with("version: 0"), "expected 1"),
        (with("frames: 0"), "at least 1"),
        (with("output: \"lake\""), "no texture \"lake\""),
        (with("timeline: {1: [], 1.0: []}"), "given twice"),
        (with("timeline: {-1: []}"), "whole number"),
        (with("timeline: {0: [Update(\"pond\")]}"), "`Update(\"texture\", count)`"),
        (with("timeline: {0: [SetParam(\"pond\", \"a\", 0,9)]}"), "decimal comma"),
        (with("timeline: {0: [SetParam(\"pond\", \"a\", 1)]}"), "needs a `material`"),
        (with("timeline: {0: [Stamp(\"pond\", ())]}"), "needs a `material`"),
        (with("timeline: {0: [Initialise(\"pond\")]}"), "`Initialize`?"),
    ] {
        assert_refused(&text, words);
    }
}

#[test]
fn a_name_of_the_author_s_is_not_taken_for_a_field() {
    let text = r#"(textures: {"a": (size: Cube(1), material: (shader: "a", features: {"params": true, "color": true},
        passes: {"zones": (blend: Add), "data": ()}, samplers: {"faces": (wrap: Repeat)}))}, groups: {"textures": (textures: ["a"])})"#;
    let material = super::parse(text).textures.remove(0).material.unwrap();
    assert_eq!((material.features.len(), material.passes.len(), material.samplers.len()), (2, 2, 1));
}

#[test]
fn one_run_finds_each_error_in_order() {
    let text = r#"(
        timeline: {0: [Update("c", 1)]},
        textures: {"a": (size: D2(4), mips: On),
                   "b": (size: Cube(4) zones: [(swap: 1)])},
    )"#;
    let lines: Vec<_> = messages(text).iter().map(|message| message[..10].to_owned()).collect();
    assert_eq!(lines, ["test.ron:2", "test.ron:3", "test.ron:3", "test.ron:4", "test.ron:4"]);
}

#[test]
fn many_errors_on_a_long_line_make_a_short_report() {
    let messages = messages(&pond(&format!("zones: [{}]", "(swap: 1), ".repeat(10_000))));
    assert_eq!(messages.len(), 51);
    assert!(messages[50].contains("stopped after 50"));
    assert!(messages.iter().all(|message| message.len() < 400));
}

#[test]
fn limits_are_enforced() {
    assert_refused(&"(".repeat(100_000), "more than 32 deep");
    assert_refused(&pond(&format!("zones: [{}]", "(),".repeat(MAX_ZONES + 1))), "1048577 zones");
    let stamps = r#"Stamp("t",()),"#.repeat(MAX_ZONES + 1);
    assert_refused(
        &format!(r#"(textures: {{"t": (size: D2(1, 1))}}, timeline: {{0: [{stamps}]}})"#),
        "1048577 commands",
    );
    let textures: String = (0..=MAX_TEXTURES).map(|index| format!("\"{index}\": (),")).collect();
    assert_refused(&format!("(textures: {{{textures}}})"), "65537 textures");
}

#[test]
fn a_file_is_opened_unless_missing_or_too_large() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("my scène.ron");
    assert!(Scene::open(&path).unwrap_err().to_string().contains("scène.ron: cannot read"));
    std::fs::write(&path, pond("")).unwrap();
    assert_eq!(Scene::open(&path).unwrap().output(), "pond");
    std::fs::File::create(&path).unwrap().set_len((64 << 20) + 1).unwrap();
    assert!(Scene::open(&path).unwrap_err().to_string().contains("64 MiB"));
}
