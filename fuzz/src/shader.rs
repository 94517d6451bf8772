//! Any text is a shader whose passes compile, or an error.
#![no_main]

use simtex_shader::{Scalar, Shader, Shape, Target, Wrap};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(text) = simtex_shader::text::decode(bytes) else { return };
    let Ok(shader) = Shader::from_source("fuzz.wgsl", &text) else { return };
    let shape = [Shape::D2, Shape::D2, Shape::Cube, Shape::D3, Shape::Array][bytes.len() % 5];
    for name in shader.pass_names() {
        _ = shader.pass(name, None, Target { shape, scalar: Scalar::Float, wrap: [Wrap::Repeat; 3] });
    }
});
