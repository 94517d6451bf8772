//! Short ways to compile a shader.

use std::sync::Arc;

use proptest::strategy::{Strategy, ValueTree};
use proptest::test_runner::TestRunner;
use simtex_shader::{Pass, Scalar, Shader, ShaderError, Shape, Target, Wrap};

pub const PLANE: Target = Target { shape: Shape::D2, scalar: Scalar::Float, wrap: [Wrap::Clamp; 3] };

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

/// Compiles the pass `main` of `test.wgsl` for a plane of floats.
pub fn compile(source: &str) -> Result<Arc<Pass>, ShaderError> {
    compile_for(source, PLANE)
}

/// Asserts that there is an error and that it has each of `parts`.
#[track_caller]
pub fn refused<T>(outcome: Result<T, ShaderError>, parts: &[&str]) {
    let Err(error) = outcome else { panic!("accepted, in place of an error with {parts:?}") };
    let message = error.to_string();
    assert!(parts.iter().all(|part| message.contains(part)), "expected {parts:?} in:\n{message}");
}

/// The same `count` values on every run.
pub fn samples<S: Strategy>(strategy: S, count: usize) -> impl Iterator<Item = S::Value> {
    let mut runner = TestRunner::deterministic();
    (0..count).map(move |_| strategy.new_tree(&mut runner).unwrap().current())
}
