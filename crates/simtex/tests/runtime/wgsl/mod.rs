//! Shaders compute what WGSL says, whatever naga and the backend make of them.
//!
//! `scripts/test` runs these on several versions of OpenGL. Those with `storage` in their names need 4.3.

mod bindings;
mod constants;
mod derivatives;
mod integers;
mod kernels;
mod layouts;
mod loops;
mod packing;
mod pointers;
mod spellings;

use simtex::*;

use crate::rig::*;

/// The bits of each expression, in each of `columns` texels. An expression may use its column `x`.
#[track_caller]
fn evaluate(
    declarations: &str,
    expressions: &[String],
    columns: usize,
    params: Vec<(String, Value)>,
) -> Vec<Vec<[u32; 4]>> {
    let case =
        |(row, expression)| format!("if crt_texel(in).y == {row} {{ result = vec4u({expression}); }}\n");
    let cases: String = expressions.iter().enumerate().map(case).collect();
    let shader = format!(
        "{declarations}
        @fragment fn main(in: Fragment) -> @location(0) vec4u {{
            let x = crt_texel(in).x;
            var result: vec4u;
            {cases}
            return result;
        }}"
    );
    let size = format!("D2({columns}, {})", expressions.len());
    let mut rig = Rig::single(&format!(r#"size: {size}, format: Rgba32Uint, material: (shader: "s.wgsl")"#))
        .with("s.wgsl", &shader);
    rig.edit::<SimMaterial>("t").params.extend(params);
    if let Err(errors) = rig.0.step() {
        panic!("{errors}\n{shader}");
    }
    let texels: Vec<_> = rig.texels("t").iter().map(|texel| texel.map(|channel| channel as u32)).collect();
    texels.chunks(columns).map(<[_]>::to_vec).collect()
}

/// Asserts what each expression gives as an `f32`. `zero` is a `u32` that no compiler can fold.
#[track_caller]
fn assert_values(declarations: &str, cases: &[(&str, f32)]) {
    let declarations = format!("@group(1) @binding(9) var<uniform> zero: u32;\n{declarations}");
    let expressions: Vec<_> = cases.iter().map(|(text, _)| format!("bitcast<u32>(f32({text}))")).collect();
    for (row, (text, expected)) in evaluate(&declarations, &expressions, 1, Vec::new()).iter().zip(cases) {
        let found = f32::from_bits(row[0][0]);
        assert!((found - expected).abs() <= 1e-6 * expected.abs(), "`{text}` is {found}, not {expected}");
    }
}
