//! Short ways to compile a shader.

use std::sync::Arc;

use simtex_shader::{Pass, Scalar, Shader, ShaderError, Shape, Target, Wrap};

pub const PLANE: Target = Target { shape: Shape::D2, scalar: Scalar::Float, wrap: Wrap::Clamp };

/// A pass called `main` with this body.
pub fn main_with(body: &str) -> String {
    format!("@fragment\nfn main(in: Fragment) -> @location(0) vec4f {{\n{body}\n}}\n")
}

/// Compiles the pass `main` of `test.wgsl`.
pub fn compile_for(source: &str, target: Target) -> Result<Arc<Pass>, ShaderError> {
    Shader::from_source("test.wgsl", source)?.pass("main", None, target)
}

#[track_caller]
pub fn accepted<T>(outcome: Result<T, ShaderError>) -> T {
    match outcome {
        Ok(value) => value,
        Err(error) => panic!("{error}"),
    }
}
