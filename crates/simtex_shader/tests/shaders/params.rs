//! Packing values. Offsets are worked out from the alignment and size rules of the WGSL specification.

use simtex_shader::{BindingKind, BufferLayout, ShaderError, Value};

use crate::common::{accepted, compile, main_with, refused};

/// The layout of `var<space> data: ty`, with `types` from line 2 on.
fn layout(space: &str, ty: &str, types: &str) -> BufferLayout {
    let source =
        format!("@group(1) @binding(0) var<{space}> data: {ty};\n{types}\n{}", main_with("return in.data;"));
    match &accepted(compile(&source)).declared[0].kind {
        BindingKind::Uniform(layout) | BindingKind::Storage(layout) => layout.clone(),
        other => panic!("{other:?}"),
    }
}

fn pack(layout: &BufferLayout, values: &[(&str, Value)]) -> Result<Vec<u8>, ShaderError> {
    layout.pack(&|name| values.iter().find(|value| value.0 == name).map(|value| &value.1))
}

/// `size` bytes of zeros, with runs of floats at byte offsets.
fn floats(size: usize, runs: &[(usize, &[f32])]) -> Vec<u8> {
    let mut bytes = vec![0; size];
    for (offset, run) in runs {
        bytes[*offset..][..4 * run.len()].copy_from_slice(bytemuck::cast_slice(run));
    }
    bytes
}

fn members<const N: usize>(members: [(&str, Value); N]) -> Value {
    Value::Struct(members.map(|(name, value)| (name.to_owned(), value)).into())
}

#[test]
fn a_number_takes_the_declared_type() {
    let layout = layout("uniform", "P", "struct P { f: f32, i: i32, u: u32, on: u32, left_out: f32 }");
    let values = [("f", 2.into()), ("i", (-3.0).into()), ("u", u32::MAX.into()), ("on", true.into())];
    let words = [2f32.to_bits(), -3i32 as u32, u32::MAX, 1, 0];
    assert_eq!(accepted(pack(&layout, &values)), words.map(u32::to_le_bytes).concat());
}

#[test]
fn vectors_are_aligned() {
    let layout =
        layout("uniform", "P", "struct P { a: f32, b: vec2f, c: vec3f, d: f32, e: f32, tint: vec4f }");
    let values = [
        ("a", 1.into()),
        ("b", glam::Vec2::new(2.0, 3.0).into()),
        ("c", [4, 5, 6].into()),
        ("d", 7.into()),
        ("e", 8.into()),
        ("tint", [0.25, 0.5, 0.75].into()),
    ];
    let expected =
        floats(64, &[(0, &[1.0]), (8, &[2.0, 3.0, 4.0, 5.0, 6.0, 7.0, 8.0]), (48, &[0.25, 0.5, 0.75, 1.0])]);
    assert_eq!(accepted(pack(&layout, &values)), expected);
}

#[test]
fn every_matrix_is_stored_by_padded_columns() {
    for (columns, rows) in (2..=4).flat_map(|columns| (2..=4).map(move |rows| (columns, rows))) {
        let layout = layout("uniform", &format!("mat{columns}x{rows}f"), "");
        let stride = if rows == 2 { 8 } else { 16 };
        let numbers: Vec<f32> = (1..=columns * rows).map(|number| number as f32).collect();
        let runs: Vec<_> = (0..).step_by(stride).zip(numbers.chunks(rows)).collect();
        for value in [numbers.clone().into(), numbers.chunks(rows).collect()] {
            assert_eq!(accepted(pack(&layout, &[("data", value)])), floats(columns * stride, &runs));
        }
    }
}

#[test]
fn structs_nest_and_obey_their_attributes() {
    let types = "struct Lamp { at: vec3f, power: f32, size: vec2f }
        struct P { @size(20) first: f32, second: f32, lamps: array<Lamp, 2>, @align(64) last: f32 }";
    let lamps =
        vec![members([("power", 2.into())]), members([("size", [5, 6].into()), ("at", [3, 3, 3].into())])];
    let values = [("second", 1.into()), ("lamps", lamps.into()), ("last", 7.into())];
    // A `Lamp` takes 32 bytes, and the array starts at the next multiple of 16 after 24.
    let runs: [(usize, &[f32]); 5] =
        [(20, &[1.0]), (44, &[2.0]), (64, &[3.0; 3]), (80, &[5.0, 6.0]), (128, &[7.0])];
    assert_eq!(accepted(pack(&layout("uniform", "P", types), &values)), floats(192, &runs));
}

#[test]
fn a_flat_list_fills_a_long_array() {
    let audio: Vec<f32> = (0..1024).map(|index| index as f32).collect();
    for (space, ty) in
        [("uniform", "array<vec4f, 256>"), ("storage", "array<f32, 1024>"), ("storage", "array<f32>")]
    {
        let packed = pack(&layout(space, ty, ""), &[("data", audio.clone().into())]);
        assert_eq!(accepted(packed), floats(4096, &[(0, &audio)]), "{ty}");
    }
}

#[test]
fn an_array_without_a_length_is_as_long_as_its_list() {
    let layout = layout("storage, read", "S", "struct S { scale: f32, points: array<vec3f> }");
    let packed = pack(&layout, &[("points", [1, 2, 3, 4, 5, 6].into()), ("scale", 9.into())]);
    assert_eq!(accepted(packed), floats(48, &[(0, &[9.0]), (16, &[1.0, 2.0, 3.0]), (32, &[4.0, 5.0, 6.0])]));
    // wgpu asks for room for one element.
    assert_eq!(accepted(pack(&layout, &[("points", Value::List(Vec::new()))])), [0; 32]);
    refused(pack(&layout, &[("points", [1, 2, 3, 4].into())]), &["3 numbers for each", "a list of 4"]);
}

#[test]
fn a_value_that_does_not_fit_shows_the_declaration() {
    let types = "struct Lamp { power: f32, tint: vec3f }
        struct P {
            count: u32,
            gain: f32,
            wind: vec2f,
            turn: mat2x2f,
            @align(16) lamps: array<Lamp, 2>,
        }";
    let layout = layout("uniform", "P", types);
    let second = |lamp| Value::List(vec![members([]), lamp]);
    let cases: [(&str, Value, &[&str]); 11] = [
        ("count", 1.5.into(), &["whole number", "1.5", "test.wgsl:4: count: u32"]),
        ("count", (-1).into(), &["from 0", "-1"]),
        ("gain", f64::NAN.into(), &["finite", "test.wgsl:5: gain: f32"]),
        ("gain", 1e39.into(), &["finite", "1e39"]),
        ("wind", 1.into(), &["a list of 2 numbers", "test.wgsl:6: wind: vec2f"]),
        ("wind", [1, 2, 3].into(), &["not a list of 3"]),
        ("turn", [[1, 2, 3], [4, 5, 6]].into(), &["`turn[0]`", "turn: mat2x2f"]),
        ("lamps", vec![members([])].into(), &["2 elements", "lamps: array<Lamp, 2>"]),
        ("lamps", second(members([("tint", 1.into())])), &["`lamps[1].tint`", "3 numbers"]),
        ("lamps", second(members([("pwoer", 1.into())])), &["did you mean `power`?"]),
        ("lamps", second(members([("power", 1.into()), ("power", 2.into())])), &["`power` twice"]),
    ];
    for (name, value, parts) in cases {
        refused(layout.params().iter().find(|param| param.name == name).unwrap().check(&value), parts);
        refused(pack(&layout, &[(name, value)]), parts);
    }
}

#[test]
fn the_zero_of_a_type_packs_to_zeros() {
    let layout =
        layout("storage", "P", "struct I { m: mat3x2f } struct P { v: vec4i, inner: array<I, 2>, n: u32 }");
    let zeros: Vec<_> = layout.params().iter().map(|param| (param.name.as_str(), param.ty.zero())).collect();
    assert_eq!(zeros[1].1.to_string(), "[(m: [[0, 0], [0, 0], [0, 0]]), (m: [[0, 0], [0, 0], [0, 0]])]");
    assert_eq!(accepted(pack(&layout, &zeros)), [0; 80]);
}
