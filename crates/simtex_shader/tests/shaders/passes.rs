//! Entry points and bindings: what is reflected, and what is refused before wgpu would refuse it.

use std::sync::Arc;

use simtex_shader::{BindingKind, Colour, Scalar, Shader, Shape, Slot, Target};

use crate::backends::build_pipeline;
use crate::common::{PLANE, accepted, compile, main_with, refused};

#[test]
fn a_pass_uses_only_the_bindings_that_it_reaches() {
    let source = "
        @group(1) @binding(7) var sky: texture_cube<f32>;
        @group(1) @binding(2) var sky_sampler: sampler;
        @group(1) @binding(5) var cells: texture_3d<u32>;
        fn look(t: texture_cube<f32>, s: sampler) -> vec4f { return textureSample(t, s, vec3f(1.0)); }
        @fragment fn lit(in: Fragment) -> @location(0) vec4f { return look(sky, sky_sampler) + previous_sample(in.uv); }
        @fragment fn counted() -> @location(0) vec2f { return vec2f(textureLoad(cells, vec3i(), 0).xy); }";
    let shader = accepted(Shader::from_source("test.wgsl", source));
    assert_eq!(shader.pass_names(), ["lit", "counted"]);
    let [lit, counted] = ["lit", "counted"].map(|name| accepted(shader.pass(name, None, PLANE)));
    let declared: Vec<_> =
        lit.declared.iter().map(|found| (found.binding, &*found.name, found.kind.clone())).collect();
    let expected = [
        (2, "sky_sampler", BindingKind::Sampler),
        (5, "cells", BindingKind::Texture { shape: Shape::D3, scalar: Scalar::Uint }),
        (7, "sky", BindingKind::Texture { shape: Shape::Cube, scalar: Scalar::Float }),
    ];
    assert_eq!(declared, expected);
    assert_eq!((&lit.used[..], &counted.used[..]), (&[0, 2][..], &[1][..]));
    assert_eq!(lit.sampled, [(Slot::Previous(0), Slot::Previous(0)), (Slot::Declared(2), Slot::Declared(0))]);
    assert_eq!(counted.colours, [Colour { texture: 0, scalar: Scalar::Float, components: 2 }]);
    assert!(Arc::ptr_eq(&lit, &accepted(shader.pass("lit", None, PLANE))));
}

#[test]
fn one_file_may_hold_passes_for_different_textures() {
    let source = "
        @fragment fn flat_(in: Fragment) -> @location(0) vec4f { return previous_load(in, vec2i()); }
        @fragment fn deep(in: Fragment) -> @location(0) vec4u { return previous_load(in, vec3i()); }";
    let shader = accepted(Shader::from_source("test.wgsl", source));
    let volume = Target { shape: Shape::D3, scalar: Scalar::Uint, ..PLANE };
    build_pipeline(&accepted(shader.pass("flat_", None, PLANE))).unwrap();
    build_pipeline(&accepted(shader.pass("deep", None, volume))).unwrap();
    refused(shader.pass("deep", None, PLANE), &["test.wgsl:3:"]);
}

#[test]
fn what_no_pipeline_could_have_stops_only_the_passes_that_use_it() {
    let bound = |rest: &str| format!("@group(1) @binding(0) {rest};");
    for (item, cause) in [
        ("override a: f32;".to_owned(), "needs a default"),
        ("@group(0) @binding(5) var a: sampler;".to_owned(), "@group(1)"),
        ("@group(1) @binding(1000) var a: sampler;".to_owned(), "too high"),
        ("var<uniform> a: f32;".to_owned(), "@binding"),
        ("var<immediate> a: f32;".to_owned(), "var<uniform>"),
        (bound("var<storage, read_write> a: f32"), "writable"),
        (bound("var<uniform> a: bool"), "use a `u32`"),
        (bound("var a: texture_storage_2d<r32float, write>"), "storage texture"),
        (bound("var a: texture_depth_2d"), "depth texture"),
        (bound("var a: texture_multisampled_2d<f32>"), "multisampled"),
        (bound("var a: texture_1d<f32>"), "1D"),
        (bound("var a: texture_cube_array<f32>"), "cube array"),
        (bound("var a: sampler_comparison"), "comparison"),
        (bound("var a: binding_array<texture_2d<f32>, 2>"), "binding array"),
    ] {
        let with = |body| compile(&format!("{item}\nfn touch() {{ _ = a; }}\n{}", main_with(body)));
        refused(with("touch(); return in.data;"), &[cause, "test.wgsl:1:"]);
        build_pipeline(&accepted(with("return in.data;"))).unwrap();
    }
}

#[test]
fn a_file_may_be_shared_with_a_game() {
    let source = "
        override width: u32;
        var<workgroup> tile: array<vec4f, 8192>;
        @group(1) @binding(0) var<storage> heights: array<f32>;
        @compute @workgroup_size(width) fn sum() { tile[0].x = subgroupAdd(heights[0]); }

        @group(0) @binding(0) var<uniform> view: mat4x4f;
        @group(1) @binding(0) var albedo: texture_2d<f32>;
        @fragment fn lit() -> @location(0) vec4f { return view * textureLoad(albedo, vec2i(), 0) * gain; }

        @group(1) @binding(0) var<uniform> gain: f32;
        @group(1) @binding(1) var<uniform> spare: f32;
        @fragment fn main() -> @location(0) vec4f { return vec4f(gain); }";
    let shader = accepted(Shader::from_source("test.wgsl", source));
    let pass = accepted(shader.pass("main", None, PLANE));
    build_pipeline(&pass).unwrap();
    assert_eq!(pass.declared.iter().map(|binding| &*binding.name).collect::<Vec<_>>(), ["gain", "spare"]);
    refused(shader.pass("lit", None, PLANE), &["`view` is in group 0", "test.wgsl:7:"]);
}

#[test]
fn mistakes_are_reported_even_where_nothing_uses_them() {
    let bound = |rest: &str| format!("@group(1) @binding(0) {rest};");
    for (item, cause) in [
        ("override k = 0; override j = 1 / k;".to_owned(), "zero"),
        ("enable f16;".to_owned(), "extensions"),
        ("fn f() { let a = 1.0lf; }".to_owned(), "64"),
        ("fn f() -> u32 { return subgroupAdd(1u); }".to_owned(), "SUBGROUP"),
        (bound("var a: sampler") + &bound("var b: sampler"), "both have binding 0"),
        (bound("var<uniform> a: array<vec4f, 4097>"), "65536"),
    ] {
        refused(compile(&format!("{item}\n{}", main_with("return in.data;"))), &[cause, "test.wgsl:1:"]);
    }
    build_pipeline(&accepted(compile(&(main_with("return vec4f(k);") + "@id(3) override k = 2.0;"))))
        .unwrap();
}

#[test]
fn a_pass_takes_what_the_vertex_stage_gives_and_returns_one_colour() {
    let pass = |inputs: &str, binding: &str, ty: &str| {
        compile(&format!(
            "@fragment fn main({inputs}) -> {binding} {ty} {{ return {ty}(); }}
            struct One {{ @location(0) a: vec4f }}
            struct Two {{ @location(0) a: vec4f, @location(1) b: vec4f }}
            struct Deep {{ @location(0) a: vec4f, @builtin(frag_depth) b: f32 }}
            struct Masked {{ @location(0) a: vec4f, @builtin(sample_mask) b: u32 }}"
        ))
    };
    for inputs in [
        "",
        "@builtin(position) at: vec4f, @location(0) uv: vec2f",
        "in: Fragment, @builtin(front_facing) b: bool",
    ] {
        build_pipeline(&accepted(pass(inputs, "", "One"))).unwrap();
    }
    for inputs in [
        "@location(8) x: f32",
        "@location(0) x: vec4f",
        "@location(0) @interpolate(flat) x: vec2f",
        "@builtin(sample_mask) x: u32",
    ] {
        refused(pass(inputs, "", "One"), &["input `x`", "in: Fragment", "test.wgsl:1:"]);
    }
    refused(pass("@builtin(sample_index) x: u32", "", "One"), &["test.wgsl:1:"]);
    for (binding, ty) in [("", "Deep"), ("", "Masked"), ("@location(1)", "vec4f")] {
        refused(pass("", binding, ty), &["one colour", "@location(0) vec4<f32>"]);
    }
    refused(compile("@fragment fn main() {}"), &["one colour"]);
    refused(pass("", "@location(0)", "vec4u"), &["returns `u32`", "holds `f32`"]);
}

#[test]
fn a_pass_may_use_15_textures() {
    let using = |count| {
        let each = |line: fn(u32) -> String| (0..count).map(line).collect::<String>();
        let loads = each(|i| format!(" + textureLoad(t{i}, vec2i(), 0)"));
        let textures = each(|i| format!("@group(1) @binding({i}) var t{i}: texture_2d<f32>;"));
        compile(&(main_with(&format!("return previous_sample(in.uv){loads};")) + &textures))
    };
    build_pipeline(&accepted(using(15))).unwrap();
    refused(using(16), &["16 textures", "may use 15"]);
}

#[test]
fn a_scatter_pass_has_a_vertex_stage_of_one_form() {
    let source = "
        @group(1) @binding(0) var places: texture_2d<f32>;
        @vertex fn place(in: CrtVertex) -> Fragment { return crt_place(in, textureLoad(places, vec2u(in.index), 0).xy); }
        @vertex fn foreign(@location(9) at: vec4f) -> @builtin(position) vec4f { return at; }
        @fragment fn spark(spark: Fragment) -> @location(0) vec4f { return spark.data; }
        @fragment fn blind() -> @location(0) vec4f { return vec4f(); }";
    let shader = accepted(Shader::from_source("test.wgsl", source));
    let spark = accepted(shader.pass("spark", Some("place"), PLANE));
    build_pipeline(&spark).unwrap();
    assert_eq!(spark.used, [0]);
    refused(
        shader.pass("spark", Some("foreign"), PLANE),
        &["fn foreign(in: CrtVertex) -> Fragment", "test.wgsl:4:"],
    );
    refused(shader.pass("blind", Some("place"), PLANE), &["must take `in: Fragment`", "test.wgsl:6:"]);
}
