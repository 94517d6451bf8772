//! Errors name the cause, the place and the fix.

use simtex_shader::text::{nearest, suggest};
use simtex_shader::{Shader, Shape, Target};

use crate::common::{PLANE, accepted, compile, compile_for, main_with, refused};

#[test]
fn another_language_is_named() {
    for (source, language) in [
        ("float4 frag(v2f i) : SV_Target { return 1; }", "HLSL"),
        ("Shader \"Ripples\" { SubShader { Pass { CGPROGRAM\n#include \"a.cginc\"\nENDCG } } }", "HLSL"),
        ("#include \"a.hlsl\"\nstatic const float k = 2;\nfloat2 twice(float2 p) { return k * p; }", "HLSL"),
        ("#version 330\nout vec4 colour;", "GLSL"),
        ("const float k = 2.0;\nvoid mainImage(out vec4 c, in vec2 p) { c = vec4(k); }", "GLSL"),
    ] {
        refused(compile(source), &[&format!("looks like {language}"), "WGSL", "test.wgsl:"]);
    }
    accepted(compile(&format!(
        "alias float4 = vec4f;\n{}",
        main_with("return float4(); // SV_Target “x” #")
    )));
}

#[test]
fn a_word_processors_characters_are_named() {
    for (body, cause) in [
        ("let a = “b”;", "curly quotes"),
        ("let a = –1.0;", "typographic dash"),
        ("let a =\u{a0}1.0;", "non-breaking space"),
        ("let a = \u{200b}1.0;", "zero-width"),
        ("let a = /* 1.0;", "never closed"),
    ] {
        refused(compile(&main_with(body)), &[cause, "test.wgsl:3:"]);
    }
}

#[test]
fn a_decimal_comma_is_named() {
    for body in [
        "let a = 0,5; return vec4f(a);",
        "return in.data * 0,5;",
        "return vec4f(0,5, 1.0, 1.0, 1.0);",
        "return in.data * sin(0,5);",
        "return mix(in.data, in.data, 0,5);",
        "return in.data * (0,5 + in.uv.x);",
    ] {
        refused(compile(&main_with(body)), &["decimal comma", "`0.5`", "test.wgsl:3:"]);
    }
    let other = compile(&main_with("return vec4f(0,5,1,nothing);")).unwrap_err().to_string();
    assert!(!other.contains("decimal"), "{other}");
}

#[test]
fn the_preludes_names_are_reserved() {
    for declaration in
        ["struct Fragment { a: f32 }", "fn crt_mine() {}", "const previous = 1;", "alias CrtX = f32;"]
    {
        refused(compile(&format!("\n{declaration}")), &["reserved for the prelude", "test.wgsl:2:"]);
    }
    accepted(compile(&main_with("let previous = in.data; return previous;")));
}

#[test]
fn a_misspelt_name_gets_a_suggestion() {
    let items = "struct P { damping: f32 } @group(1) @binding(0) var<uniform> params: P;";
    for (value, meant) in [
        ("params.dampnig", "damping"),
        ("Params.damping", "params"),
        ("in.localUV.x", "local_uv"),
        ("crt.Time", "time"),
        ("previousLoad(in, vec2i()).x", "previous_load"),
    ] {
        let source = main_with(&format!("return vec4f({value});")) + items;
        refused(compile(&source), &[&format!("did you mean `{meant}`?"), "test.wgsl:3:"]);
    }
    let shader = accepted(Shader::from_source("test.wgsl", &(main_with("return in.data;") + "fn aid() {}")));
    refused(shader.pass("Main", None, PLANE), &["no pass `Main`", "did you mean `main`?"]);
    refused(shader.pass("aid", None, PLANE), &["`@fragment`", "test.wgsl:5:4"]);
    refused(shader.pass("main", Some("place"), PLANE), &["no vertex entry point `place`", "there are none"]);
}

#[test]
fn suggestions_are_close_or_list_the_choices() {
    assert_eq!(nearest("WrapZones", ["wrap_zone", "wrap_zones"]), Some("wrap_zones"));
    assert_eq!(nearest("szie", ["side", "size"]), Some("size"));
    assert_eq!(suggest("x", ["size", "format"]), "the choices are `size`, `format`");
    let many: Vec<String> = (0..20).map(|index| format!("name{index}")).collect();
    assert!(suggest("x", many.iter().map(String::as_str)).ends_with("`name11` and 8 more"));
}

#[test]
fn a_wrong_use_of_previous_shows_what_this_texture_has() {
    let source = main_with("return previous_load(in, vec2i(1, 0));");
    let on = |shape| compile_for(&source, Target { shape, ..PLANE });
    refused(on(Shape::D3), &["test.wgsl:3:", "offset: vec3i"]);
    refused(on(Shape::Cube), &["test.wgsl:3:", "previous_sample(direction: vec3f)"]);
}

#[test]
fn common_mistakes_are_told_in_the_authors_terms() {
    for (source, parts) in [
        (main_with("if in.uv.x > 0.5 { return in.data; }"), &["must return", "test.wgsl:"][..]),
        (main_with("return in.data * in.layer;"), &["test.wgsl:3:", "u32"]),
        ("fn a() { b(); }\nfn b() { a(); }".to_owned(), &["recursion", "a -> b -> a", "test.wgsl:2:"]),
        ("fn a() {\n  if true {\n}".to_owned(), &["never closed", "test.wgsl:1:8"]),
        ("const a = 1".to_owned(), &["`;`", "test.wgsl:1:12"]),
        (
            main_with("return in.data;") + "@group(1) @binding(0) var<uniform> a: array<f32, 8>;",
            &["array<vec4f, N>", "test.wgsl:5:"],
        ),
    ] {
        refused(compile(&source), parts);
    }
}

#[test]
fn a_panic_in_the_compiler_becomes_an_error() {
    assert_eq!(simtex_shader::guarded("ripple", || 7), Ok(7));
    refused(simtex_shader::guarded("ripple", || panic!("a bug in naga")), &["naga, crashed on `ripple`"]);
}
