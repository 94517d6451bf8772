//! The library's functions, a module for each of its files.

mod brush;
mod color;
mod hash;
pub mod noise;
mod seams;
mod stencil;
mod water;

use simtex::Scene;
use simtex::glam::DVec4;

use crate::rig::{Field, Rig, assert_below};

/// Works out each WGSL expression, a `vec4f`, in each texel of a texture that starts as `input`.
///
/// There `a` is the texel, `previous` the input and `lib` the library's module.
fn apply<const N: usize>(module: &str, expressions: [&str; N], input: &Field) -> [Field; N] {
    expressions.map(|expression| {
        let mut rig = applying(module, expression, input);
        rig.run(1);
        rig.read("t")
    })
}

/// The scene that does so in its texture `t`.
fn applying(module: &str, expression: &str, input: &Field) -> Rig {
    let (size, offset) = match input.size {
        [width, height, 1] => (format!("D2({width}, {height})"), "vec2i()"),
        [width, height, depth] => (format!("D3({width}, {height}, {depth})"), "vec3i()"),
    };
    let scene = format!(
        r#"(textures: {{"t": (size: {size}, format: Rgba32Float, double_buffered: true,
            sampler: (wrap: Repeat, filter: Point), material: (shader: "t.wgsl"))}})"#
    );
    let mut rig = Rig::new(&Scene::parse(scene, "t.ron").unwrap());
    rig.add_file(
        "t.wgsl",
        format!(
            "import simtex::{module} as lib;
            @fragment fn run(in: Fragment) -> @location(0) vec4f {{
                let a = previous_load(in, {offset});
                return {expression};
            }}"
        ),
    );
    rig.start_from("t", input);
    rig
}

/// Points that fill the box from `low` to `high` evenly, and that an `f32` holds exactly.
pub fn points(side: i32, low: f64, high: f64) -> Field {
    let strides = DVec4::new(2.0, 3.0, 5.0, 7.0).map(f64::sqrt);
    Field::new([side, side, 1], |x, y, _| {
        (low + (high - low) * (strides * f64::from(y * side + x)).fract()).as_vec4().as_dvec4()
    })
}

/// Compares an expression with a model of it, texel by texel.
#[track_caller]
fn assert_model(
    module: &str,
    expression: &str,
    input: &Field,
    tolerance: f64,
    model: impl Fn(DVec4) -> DVec4,
) {
    let [output] = apply(module, [expression], input);
    assert_field(expression, &output, tolerance, |x, y, z| model(input.at(x, y, z)));
}

#[track_caller]
fn assert_field(what: &str, output: &Field, tolerance: f64, model: impl Fn(i32, i32, i32) -> DVec4) {
    let error = output.max(|[x, y, z], texel| {
        let expected = model(x, y, z);
        assert!(expected.is_finite(), "the model of {what} is not finite");
        (texel - expected).abs().max_element()
    });
    assert_below(what, error, tolerance);
}
