//! Outputs, mips and backends.

use std::sync::Arc;

use simtex_shader::*;

use crate::backends::{build_pipeline, translate_to_gles};
use crate::common::{PLANE, accepted, main_with, refused};

fn compile_with(source: &str, target: Target, options: &PassOptions) -> Result<Arc<Pass>, ShaderError> {
    Shader::from_source("test.wgsl", source)?.pass_with("main", None, target, options)
}

fn with_output(name: &str, double_buffered: bool) -> PassOptions {
    let (name, wrap) = (name.to_owned(), [Wrap::Repeat; 3]);
    let output =
        Output { name, scalar: Scalar::Uint, wrap, rounding: None, double_buffered, is_buffer: false };
    PassOptions { outputs: vec![output], ..PassOptions::default() }
}

#[test]
fn an_output_is_found_by_its_name_and_has_a_previous_of_its_own() {
    let source = "
        struct Next { @location(0) height: vec4f, @location(5) age: vec2u }
        @fragment fn main(in: Fragment) -> Next { return Next(in.data, previous_age_load(in, vec2i(1, 0)).xy); }";
    let pass = accepted(compile_with(source, PLANE, &with_output("age", true)));
    build_pipeline(&pass).unwrap();
    assert_eq!(pass.colours[1], Colour { texture: 1, scalar: Scalar::Uint, components: 2 });
    assert_eq!((pass.used_previous.as_slice(), pass.effects.reach), (&[1][..], Reach::Nothing));
    assert_eq!(
        pass.effects.previous(1).reach,
        Reach::Near { radius: [1, 0, 0], diagonal: false, wraps: true }
    );
    refused(compile_with(source, PLANE, &with_output("age", false)), &["`previous_age`", "double_buffered"]);
    refused(compile_with(source, PLANE, &with_output("load", true)), &["`previous_load`", "rename"]);
}

#[test]
fn a_pass_that_draws_mips_reads_near_in_the_level_drawn() {
    let options = PassOptions { draws_mips: true, ..PassOptions::default() };
    let effects =
        |body| accepted(compile_with(&main_with(body), PLANE, &options)).effects.previous(0).clone();
    let own = effects("return previous_load(in, vec2i(0, 2));");
    assert_eq!(
        (own.reach, own.reads_mips),
        (Reach::Near { radius: [0, 2, 0], diagonal: false, wraps: false }, false)
    );
    assert!(effects("return textureLoad(previous, vec2i(), crt.mip - 1);").reads_mips);
    let cube = Target { shape: Shape::Cube, scalar: Scalar::Uint, ..PLANE };
    let source =
        "@fragment fn main(in: Fragment) -> @location(0) vec4u { return previous_sample(in.direction); }";
    refused(compile_with(source, cube, &options), &["level 0", "test.wgsl:1:"]);
}

#[test]
fn each_stage_lists_its_own_bindings() {
    let source = "
        @group(1) @binding(0) var<storage> places: array<vec2f>;
        @group(1) @binding(1) var<uniform> tint: vec4f;
        @vertex fn place(in: CrtVertex) -> Fragment { return crt_place(in, places[in.index]); }
        @fragment fn main(in: Fragment) -> @location(0) vec4f { return tint * previous_sample(in.uv); }";
    let pass =
        accepted(accepted(Shader::from_source("test.wgsl", source)).pass("main", Some("place"), PLANE));
    assert_eq!(pass.used_in_vertex, [Slot::Declared(0)]);
    assert_eq!(pass.used_in_fragment, [Slot::Previous(0), Slot::Declared(1)]);
}

#[test]
fn what_an_old_opengl_lacks_is_rewritten_or_refused_with_its_line() {
    let version = GlVersion::parse("WebGL 2.0 (OpenGL ES 3.0 Chromium)");
    assert_eq!(
        (version, GlVersion::parse("4.3 (Core Profile) Mesa 22.3")),
        (GlVersion::Embedded(300), GlVersion::Desktop(430))
    );
    let options = PassOptions { backend: Backend::Gl(version, Driver::Other), ..PassOptions::default() };
    let compile = |body| compile_with(&main_with(body), PLANE, &options);
    let bits = "return unpack4x8snorm(reverseBits(pack2x16float(in.uv))) + previous_load(in, vec2i(1));";
    translate_to_gles(&accepted(compile(bits)), 300).unwrap();
    for (body, way_round) in [
        ("return textureGather(0, previous, previous_sampler, in.uv);", "`textureLoad`"),
        ("return frexp(in.data).fract;", "`bitcast"),
        ("return vec4f(f32(textureNumLevels(previous)));", "param"),
        ("var rows: array<array<vec4f, 2>, 2>; return rows[in.zone][0];", "flat array"),
    ] {
        refused(compile(body), &["test.wgsl:3:", way_round]);
    }
}

#[test]
fn a_browser_is_told_not_to_refuse_a_sample_under_a_branch() {
    let body =
        "if in.uv.x > 0.5 { return textureSample(previous, previous_sampler, in.uv); } return vec4f();";
    for (directive, samples) in [
        ("", 1),
        ("diagnostic(error, derivative_uniformity);", 1),
        ("diagnostic(off, derivative_uniformity);", 0),
    ] {
        let pass = accepted(compile_with(
            &(directive.to_owned() + &main_with(body)),
            PLANE,
            &PassOptions::default(),
        ));
        assert!(pass.wgsl.starts_with("diagnostic(off, derivative_uniformity);") && pass.module.is_none());
        assert_eq!((pass.wgsl.matches("diagnostic(").count(), pass.divergent_samples.len()), (1, samples));
    }
}

#[test]
fn a_diagnostic_may_stand_on_any_compound_statement() {
    let (off, sample) = (
        "@diagnostic(off, derivative_uniformity)",
        "sum += textureSample(previous, previous_sampler, in.uv);",
    );
    let warnings = |statement: &str| {
        let body = format!(
            "var sum = vec4f();\n{}\nreturn sum;",
            statement.replace("SAMPLE", sample).replace("OFF", off)
        );
        compile_with(&main_with(&body), PLANE, &PassOptions::default())
            .map(|pass| pass.divergent_samples.len())
    };
    for (statement, expected) in [
        ("OFF if in.uv.x > 0.5 { } else if in.uv.y > 0.5 { SAMPLE }", 0),
        ("if in.uv.x > 0.5 OFF { SAMPLE } else { SAMPLE }", 1),
        ("OFF { if in.uv.x > 0.5 { SAMPLE } } if in.uv.y > 0.5 { SAMPLE }", 1),
        ("OFF for (var x = 0.0; x < in.uv.x; x += 0.25) { SAMPLE }", 0),
        ("OFF while sum.x < in.uv.x { SAMPLE }", 0),
        ("OFF loop OFF { SAMPLE continuing OFF { break if sum.x > in.uv.x; } }", 0),
        ("OFF switch i32(in.uv.x) OFF { case 0: OFF { SAMPLE } default {} }", 0),
        ("OFF if in.uv.x > 0.5 { @diagnostic(warning, derivative_uniformity,) { SAMPLE } }", 1),
        ("@diagnostic(off, vendor.rule) if in.uv.x > 0.5 { SAMPLE }", 1),
    ] {
        assert_eq!(accepted(warnings(statement)), expected, "{statement}");
    }
    refused(warnings("@diagnostic(quiet, derivative_uniformity) { }"), &["`off`", "test.wgsl:4:"]);
    refused(warnings("OFF sum.x = 1.0;"), &["test.wgsl:4:"]);
}

#[test]
fn a_browsers_complaint_is_told_at_the_authors_line() {
    let body = "let a = vec2f(1.0,\n 2.0) * 3.0;\n  let wanted = a * simtex::hash::random(vec3i());\nreturn in.data;";
    let pass = accepted(compile_with(&main_with(body), PLANE, &PassOptions::default()));
    let error_at = |text: &str| {
        let line = pass.wgsl.lines().position(|line| line.contains(text)).unwrap() as u32 + 1;
        pass.browser_error(line, "no").to_string()
    };
    assert!(
        error_at("let wanted").starts_with("test.wgsl:5: ") && error_at("let wanted").contains("a * random(")
    );
    assert!(error_at("fn crt1_random(").starts_with("simtex::hash:"));
    assert!(error_at("fn crt_fragment_stage").starts_with("pass `main`: "));
    assert!(pass.browser_error(0, "no").to_string().ends_with("refuses it: no"));
}
