//! The workarounds reach HLSL, directly and through the WGSL that Firefox is given.

use std::sync::Arc;

use simtex_shader::{Backend, Pass, PassOptions, Shader};

use crate::{PLANE, assert_translates, module_of, to_hlsl};

fn compile(functions: &str, body: &str, backend: Backend) -> Arc<Pass> {
    let source = format!("{functions}\n@fragment fn main(in: Fragment) -> @location(0) vec4f {{\n{body}\n}}");
    let options = PassOptions { backend, ..PassOptions::default() };
    let pass = Shader::from_source("test.wgsl", &source)
        .and_then(|own| own.pass_with("main", None, PLANE, &options));
    pass.unwrap_or_else(|error| panic!("{error}"))
}

/// Whether naga wrote its text, in which no comment is left.
pub fn is_rewritten(pass: &Pass) -> bool {
    !pass.wgsl.contains("//")
}

#[test]
fn packing_has_its_brackets_and_its_clamps() {
    // Each with what marks naga's own translation, which is wrong.
    for (value, mark) in [
        ("vec4f(f32(pack4xU8(vec4u(in.data)) * 2))", "[3] & 0xFF) << 24) * 2u"),
        ("vec4f(f32(pack4xU8Clamp(vec4u(in.data)) * 2))", "[3] & 0xFF) << 24) * 2u"),
        ("unpack4x8snorm(in.zone)", ") >> 24) / 127.0)"),
        ("unpack2x16snorm(in.zone).xyxy", ") >> 16) / 32767.0)"),
    ] {
        let hlsl = |backend| {
            to_hlsl(&module_of(&compile("", &format!("return {value};"), backend)).unwrap()).unwrap()
        };
        assert!(hlsl(Backend::WebGpu).contains(mark), "naga no longer needs the workaround for {value}");
        for backend in [Backend::Other, Backend::Firefox] {
            assert!(!hlsl(backend).contains(mark), "{value} on {backend:?}");
        }
    }
}

#[test]
fn firefox_gets_what_would_crash_naga_in_another_form() {
    let functions =
        "fn twice(a: ptr<function, f32>) -> f32 { *a *= 2.0; return *a; }\nconst RG = vec2f(1, 2);";
    let body = "var list = array(1.0, 2.0);
        loop { let a = twice(&list[in.zone]); continuing { break if a > 9.0; } }
        let rg = RG;
        return select(vec4f(rg, 3, 4), in.data, list[0] > 1.0);";
    let pass = compile(functions, body, Backend::Firefox);
    assert!(pass.module.is_none() && is_rewritten(&pass));
    let module = module_of(&pass).unwrap();
    naga::back::spv::write_vec(&module, &crate::validate(&module).unwrap(), &Default::default(), None)
        .unwrap();
    assert_translates(Ok(module), "test.wgsl");

    let line = pass.wgsl.lines().position(|line| line.contains("9f")).unwrap() as u32 + 1;
    assert!(pass.browser_error(line, "no").to_string().starts_with("test.wgsl:3: "));
}

#[test]
fn firefox_gets_the_authors_text_where_the_rewritten_one_would_be_invalid() {
    let pass = compile("", "let huge = 3e38; return vec4f(huge * huge);", Backend::Firefox);
    assert!(pass.wgsl.contains("huge * huge"));
}

#[test]
fn a_browser_is_known_by_its_name() {
    for (user_agent, backend) in [
        ("Mozilla/5.0 (Windows NT 10.0; rv:141.0) Gecko/20100101 Firefox/141.0", Backend::Firefox),
        (
            "Mozilla/5.0 (iPhone) AppleWebKit/605.1.15 (KHTML, like Gecko) FxiOS/141.0 Safari/605.1.15",
            Backend::WebGpu,
        ),
        (
            "Mozilla/5.0 (X11) AppleWebKit/537.36 (KHTML, like Gecko) Chrome/140.0.0.0 Safari/537.36",
            Backend::WebGpu,
        ),
    ] {
        assert_eq!(Backend::of_browser(user_agent), backend);
    }
}
