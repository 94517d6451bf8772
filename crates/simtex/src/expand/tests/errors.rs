//! What is refused in params, formulas and effects, and in which words.

use super::{Folder, Stage};
use crate::*;

/// There is one error, and its first line has each of these words.
#[track_caller]
fn assert_refused(files: &[(&str, &str)], text: &str, words: &[&str]) {
    let errors = Folder::with(files).parse(text).unwrap_err();
    let message = errors.to_string();
    let has_all = words.iter().all(|word| message.lines().next().unwrap().contains(word));
    assert!(errors.len() == 1 && has_all, "{words:?} of {text}:\n{message}");
}

const DECLARED: &str =
    r#"params: {"side": (default: 4), "tint": (default: Srgb(1, 1, 1))}, inputs: {"wall": ()}"#;

#[test]
fn an_expression_s_error_points_at_its_column() {
    let text = "(params: {\"side\": (default: 4)},\n textures: {\"a\": (size: Cube(Expr(\"2 * sied\")))})";
    let expected = [
        "main.ron:2:40: texture \"a\": `size`: unknown name `sied`; did you mean `side`?",
        " 2 |  textures: {\"a\": (size: Cube(Expr(\"2 * sied\")))})",
        "   |                                        ^",
    ];
    assert_eq!(Folder::with(&[]).parse(text).unwrap_err().to_string(), expected.join("\n"));
}

#[test]
fn a_bad_formula_names_its_cause() {
    for (fields, words) in [
        (r#"size: Cube(Param("sid"))"#, "declares no param `sid`; did you mean `side`?"),
        (r#"size: Cube(Param(side))"#, "as in \"side\""),
        (r#"size: Cube(Param("tint"))"#, "must be a number"),
        (r#"size: Cube(Expr("side - 4"))"#, "has no texels"),
        (r#"size: Cube(Expr("-side"))"#, "comes to -4, and must be from 0"),
        (r#"size: Cube(Expr("sqrt(-side)"))"#, "comes to NaN"),
        (r#"size: Cube(Expr("tint"))"#, "as in `tint.x`"),
        (r#"size: Cube(Expr("side.x"))"#, "one number"),
        (r#"size: Cube(Expr("wall"))"#, "as in `wall.width`"),
        (r#"size: Cube(Expr("wall.widht"))"#, "did you mean `width`?"),
        (r#"size: Cube(Expr("turn"))"#, "only a zone or a stamp has a `turn`"),
        (
            r#"size: Cube(Expr("self.width"))"#,
            "the size of \"a\" follows the size of \"a\", which is a cycle",
        ),
        (r#"size: Like("wal")"#, "no texture \"wal\""),
        (r#"size: Like("b", -1)"#, "cannot be negative"),
        (r#"size: Like("b", 0,5)"#, "decimal comma"),
        (r#"size: Cube(1), format: Like("b", 2)"#, "only a size can be scaled"),
        (r#"size: Cube(1), zones: [(repeat: Expr("turn"))]"#, "not in its `repeat`"),
        (r#"size: Cube(1), zones: [(repeat: 2000000, rotation: Expr("turn"))]"#, "past the limit of 1048576"),
        (r#"size: Cube(1), zones: [(center: Param("side"))]"#, "must be 2 to 3 numbers"),
        (r#"size: Cube(1), update: (period: Expr("-side"))"#, "`period` is -4"),
        (r#"size: Cube(1), update: (period: Curve(keys: []))"#, "needs a key"),
        (r#"size: Cube(1), update: (period: Curve(keys: [(1, 0), (0, 1)]))"#, "put them in order"),
        (r#"size: Cube(1), update: (period: Curve(keys: [(0, 1, 2)]))"#, "expected `(seconds, value)`"),
        (r#"size: Cube(1), update: (period: Curve(key: [(0, 1)]))"#, "did you mean `keys`?"),
        (r#"size: Cube(1), update: (period: Curve(keys: [(0, 1)], ease: smooth))"#, "did you mean `Smooth`?"),
        (r#"size: Cube(1), init: (texture: Input("wal"))"#, "declares no input `wal`; did you mean `wall`?"),
        (r#"size: Cube(1), init: (texture: Texture("wall"))"#, "read it as `Input(\"wall\")`"),
        (r#"size: Cube(1), material: (shader: "tools::a")"#, "no package `tools`"),
    ] {
        let text = format!("({DECLARED}, textures: {{\"b\": (size: Cube(1)),\n\"a\": ({fields})}})");
        assert_refused(&[], &text, &["main.ron:2:", "texture \"a\"", words]);
    }
}

#[test]
fn a_bad_declaration_names_its_cause() {
    for (fields, words) in [
        (r#"params: {"p": ()}"#, "`default` is missing"),
        (r#"params: {"p": (kind: Colour, default: 1)}"#, "did you mean `Color`?"),
        (r#"params: {"p": (kind: Color, default: 1)}"#, "a colour of 3 or 4 numbers"),
        (r#"params: {"p": (default: Srgb(255, 0, 0))}"#, "divide bytes by 255"),
        (r#"params: {"p": (default: 1, range: (2, 0))}"#, "the least number and then the greatest"),
        (r#"params: {"p": (default: true, choices: {"a": 1})}"#, "only an `Int` has choices"),
        (r#"params: {"p/q": (default: 1)}"#, "slash"),
        (r#"params: {"p": (default: Param("q")), "q": (default: Param("p"))}"#, "cycle"),
        (r#"params: {"p": (default: 1)}, presets: {"x": {"q": 1}}"#, "declares no param `q`"),
        (r#"params: {"p": (default: 1)}, presets: {"x": {"p": (1, 2)}}"#, "must be a finite number"),
        (r#"params: {"p": (default: 1)}, frames: Param("p")"#, "no formula can stand here"),
        (r#"timeline: {9: [Set("rain", 1)]}"#, "declares no param `rain`"),
        (r#"inputs: {"a": ()}"#, "also a texture's name"),
        (r#"inputs: {"i": (default: Input("i"))}"#, "cannot be the default of another"),
        (r#"brush: (texture: "a")"#, "needs a `material`"),
        (r#"effects: {"a": (scene: "gain.ron")}"#, "also a texture's name"),
        (r#"effects: {"x/y": (scene: "gain.ron")}"#, "slash"),
    ] {
        assert_refused(
            &[],
            &format!("(textures: {{\"a\": (size: Cube(1))}},\n{fields})"),
            &["main.ron:2:", words],
        );
    }
}

#[test]
fn a_mistake_with_an_effect_names_the_instance() {
    let fx = |fields: &str| {
        format!(r#"effects: {{"fx": (scene: "gain.ron", inputs: {{"source": Texture("a")}}, {fields})}}"#)
    };
    let with = |command: &str| format!("{}, timeline: {{9: [{command}]}}", fx(""));
    for (fields, words) in [
        (fx(r#"params: {"gian": 1}"#), "effect \"fx\" declares no param `gian`; did you mean `gain`?"),
        (fx(r#"params: {"gain": (1, 2)}"#), "`fx/gain` must be a finite number"),
        (fx(r#"preset: "lod""#), "effect \"fx\" declares no preset `lod`; did you mean `loud`?"),
        (fx("").replace("source", "sorce"), "effect \"fx\" declares no input `sorce`"),
        (r#"effects: {"fx": (scene: "gain.ron")}"#.to_owned(), "effect \"fx\" needs the input `source`"),
        (r#"effects: {"fx": (scene: "gone.ron")}"#.to_owned(), "effect \"fx\": cannot read gone.ron"),
        (r#"effects: {"fx": (scene: "simtex::blr")}"#.to_owned(), "did you mean `blur`?"),
        (r#"effects: {"fx": (scene: "main.ron")}"#.to_owned(), "cycle, main.ron > main.ron"),
        (
            fx("") + r#", output: "fx/reslt""#,
            "effect \"fx\" has no texture \"reslt\"; did you mean `result`?",
        ),
        (with(r#"SetParam("fx", "gian", 1)"#), "effect \"fx\" declares no param `gian`"),
        (with(r#"Set("fx/gain", (1, 2))"#), "must be a finite number"),
        (with(r#"SetInput("fx", "sorce", Texture("a"))"#), "effect \"fx\" declares no input `sorce`"),
        (with(r#"Stamp("fx", ())"#), "effect \"fx\" has no `brush`"),
        (with(r#"SetInitParam("fx/result", "v", 1)"#), "\"fx/result\" needs an `init.material`"),
    ] {
        assert_refused(
            &[],
            &format!("(textures: {{\"a\": (size: Cube(1))}},\n{fields})"),
            &["main.ron:2:", words],
        );
    }
}

#[test]
fn an_error_within_an_effect_has_both_files() {
    let middle = r#"(effects: {"deep": (scene: "inner.ron", params: {"side": 0})})"#;
    let outer = r#"(effects: {"fx": (scene: "parts/middle.ron")})"#;
    for (size, words) in [("Cub(1)", "`Cube`"), ("Cube(Param(\"side\"))", "no texels")] {
        let inner = format!("(params: {{\"side\": (default: 1)}},\ntextures: {{\"t\": (size: {size})}})");
        let files = [("parts/middle.ron", middle), ("parts/inner.ron", &inner)];
        assert_refused(&files, outer, &["parts/middle.ron:1: effect \"fx/deep\": parts/inner.ron:2:", words]);
    }
}

#[test]
fn sizes_in_a_cycle_through_an_effect_are_named() {
    let text = r#"(textures: {"a": (size: Like("fx"))}, effects: {"fx": (scene: "gain.ron", inputs: {"source": Previous("a")})})"#;
    assert_refused(&[], text, &["the size of \"a\"", "the size of \"fx/result\"", "cycle"]);
}

#[test]
fn effects_that_multiply_or_nest_too_far_are_refused_after_one_read_of_each_file() {
    for (names, levels, words) in [("ab", 30, "than the limit of 65536"), ("a", 40, "more than 32 deep")] {
        let level = |next: usize| {
            let effects: String =
                names.chars().map(|name| format!("\"{name}\": (scene: \"{next}.ron\"),")).collect();
            format!("(effects: {{{effects}}})")
        };
        let mut folder = Folder::with(&[]);
        folder.files.extend((0..levels).map(|at| (format!("{at}.ron"), level(at + 1))));
        folder.files.insert(format!("{levels}.ron"), r#"(textures: {"t": (size: Cube(1))})"#.to_owned());
        let message = folder.parse(&level(0)).unwrap_err().to_string();
        assert!(message.contains(words) && folder.asked.len() <= 32, "{message}");
    }
}

#[test]
fn an_input_that_the_host_does_not_fill_is_one_error_until_it_does() {
    let mut stage = Stage::new(super::GAIN);
    let errors = stage.step();
    assert!(
        errors.len() == 1 && errors[0].starts_with("main.ron:4:") && errors[0].contains("`source`"),
        "{errors:?}"
    );
    assert_eq!(stage.run(1).instance().errors().len(), 1);
    stage.instance().set_input("source", Input::color(glam::Vec4::ONE)).unwrap();
    assert!(stage.run(1).instance().errors().is_empty());
    assert_eq!((stage.size("result"), stage.v("result")), (TextureSize::D2(1, 1), 4.0));
}

#[test]
fn a_bad_value_at_run_time_leaves_the_last_good_one() {
    let mut stage = Stage::new(
        r#"(params: {"n": (default: 4)}, textures: {
            "a": (size: Cube(Param("n")), emitters: [(rate: Expr("n - 1"))]),
            "b": (size: Like("a"), material: (shader: "a.wgsl", params: {"v": Expr("8 / n"), "n": Param("n")})),
        })"#,
    );
    let errors = stage.run(1).set("n", 0).step().join("\n");
    assert!(
        ["main.ron:2:", "no texels", "`rate` is -1", "main.ron:3:", "inf"]
            .iter()
            .all(|it| errors.contains(it)),
        "{errors}"
    );
    assert_eq!((stage.run(1).size("b"), stage.v("b")), (TextureSize::Cube(4), 2.0));
    assert_eq!(stage.get::<Emitters>("a").0[0].rate, 3.0);
    assert_eq!(stage.get::<SimMaterial>("b").params["n"], 0.into(), "the good values beside it go on");

    assert!(stage.set("n", 2).run(1).instance().errors().is_empty());
    assert!(stage.set("n", 1e6).step()[0].contains("too large"));
    assert_eq!(stage.size("b"), TextureSize::Cube(2));
}

#[test]
fn an_input_that_closes_a_cycle_at_run_time_changes_no_size() {
    let mut stage = Stage::new(
        r#"(textures: {"a": (size: Cube(4)), "twice": (size: Like("fx", 2))},
            effects: {"fx": (scene: "gain.ron", inputs: {"source": Texture("a")})},
            timeline: {1: [SetInput("fx", "source", Previous("twice"))], 3: [SetInput("fx", "source", Color(0, 0, 0))]})"#,
    );
    assert!(stage.run(1).step()[0].contains("cycle"));
    assert!(stage.run(1).size("twice").extent().x <= 16);
    assert_eq!(stage.run(1).size("twice"), TextureSize::D2(2, 2));
    assert!(stage.instance().errors().is_empty());
}
