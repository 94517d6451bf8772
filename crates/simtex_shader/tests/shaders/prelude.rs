//! The prelude and the effect library, for every kind of texture and on the oldest backend.

use std::mem::offset_of;
use std::sync::Arc;

use naga::TypeInner;
use naga::common::wgsl::TypeContext;
use simtex_shader::{Pass, Scalar, Shader, Shape, Target, Uniforms, Wrap};

use crate::backends::{build_pipeline, translate_to_gles};
use crate::common::{PLANE, accepted, compile, compile_for, main_with};

#[track_caller]
fn check_backends(pass: &Arc<Pass>, oldest_gles: u16, what: &str) {
    let outcomes = [build_pipeline(pass), translate_to_gles(pass, oldest_gles), translate_to_gles(pass, 310)];
    outcomes.into_iter().for_each(|outcome| outcome.unwrap_or_else(|error| panic!("{what}: {error}")));
}

#[test]
fn every_variant_builds_and_translates() {
    for (shape, reads) in [
        (Shape::D2, "previous_load(in, vec2i(1, 2)) + previous_sample(in.uv)"),
        (Shape::Cube, "previous_sample(in.direction)"),
        (Shape::D3, "previous_load(in, vec3i(1, 2, 3)) + previous_sample(in.uvw)"),
        (Shape::Array, "previous_load(in, vec2i(1, 2)) + previous_sample(in.uv, in.layer)"),
    ] {
        for scalar in [Scalar::Float, Scalar::Uint, Scalar::Sint] {
            let source = format!(
                "@fragment fn main(in: Fragment) -> @location(0) vec4<{0}> {{
                    return {reads} + {0}(crt_texel(in).z);
                }}
                @vertex fn place(in: CrtVertex) -> Fragment {{ return crt_place(in, crt_grid(in)); }}",
                scalar.wgsl()
            );
            let shader = accepted(Shader::from_source("test.wgsl", &source));
            // An integer cube can only be read by gathering, which came with ES 3.1.
            let oldest = if shape == Shape::Cube && scalar != Scalar::Float { 310 } else { 300 };
            for (wrap, vertex) in [(Wrap::Clamp, None), (Wrap::Repeat, None), (Wrap::Mirror, Some("place"))] {
                let target = Target { shape, scalar, wrap: [wrap; 3] };
                check_backends(
                    &accepted(shader.pass("main", vertex, target)),
                    oldest,
                    &format!("{target:?}"),
                );
            }
        }
    }
}

#[test]
fn every_function_of_the_library_builds_and_translates() {
    for (module, source) in simtex_effects::MODULES {
        let source = source.replace("@fragment\nfn ", "@fragment fn ");
        let headers = source.split("\nfn ").skip(1).filter(|rest| !rest.starts_with('_'));
        let headers: Vec<_> =
            headers.map(|rest| rest.split_once(')').unwrap().0.split_once('(').unwrap()).collect();
        assert!(!headers.is_empty(), "{module}");
        for (name, parameters) in headers {
            let arguments: Vec<_> = parameters
                .split(',')
                .filter_map(|parameter| Some(parameter.split_once(':')?.1.trim()))
                .map(|ty| match ty {
                    "sampler" => "previous_sampler".to_owned(),
                    _ if ty.starts_with("texture") => "picture".to_owned(),
                    _ => format!("{ty}()"),
                })
                .collect();
            let call =
                format!("let result = simtex::{module}::{name}({}); return in.data;", arguments.join(", "));
            let source = main_with(&call) + "@group(1) @binding(0) var picture: texture_2d<f32>;";
            let shape = if name.ends_with("_3d") { Shape::D3 } else { Shape::D2 };
            check_backends(&accepted(compile_for(&source, Target { shape, ..PLANE })), 300, name);
        }
    }
}

#[test]
fn the_uniforms_have_one_layout_in_rust_and_in_wgsl() {
    let module =
        naga::front::wgsl::parse_str(&accepted(compile(&main_with("return in.data;"))).wgsl).unwrap();
    let (_, crt) =
        module.global_variables.iter().find(|(_, found)| found.name.as_deref() == Some("crt")).unwrap();
    let TypeInner::Struct { members, span } = &module.types[crt.ty].inner else { panic!("not a struct") };
    let found: Vec<_> = members
        .iter()
        .map(|member| {
            (member.name.clone().unwrap(), module.to_ctx().type_to_string(member.ty), member.offset as usize)
        })
        .collect();
    let expected = [
        ("size", "vec3<f32>", offset_of!(Uniforms, size)),
        ("time", "f32", offset_of!(Uniforms, time)),
        ("texel_size", "vec3<f32>", offset_of!(Uniforms, texel_size)),
        ("delta", "f32", offset_of!(Uniforms, delta)),
        ("frame", "u32", offset_of!(Uniforms, frame)),
        ("update", "u32", offset_of!(Uniforms, update)),
        ("layer", "u32", offset_of!(Uniforms, layer)),
        ("count", "u32", offset_of!(Uniforms, count)),
        ("grid", "vec2<u32>", offset_of!(Uniforms, grid)),
        ("origin", "vec2<i32>", offset_of!(Uniforms, origin)),
        ("clock", "vec2<u32>", offset_of!(Uniforms, clock)),
        ("step", "u32", offset_of!(Uniforms, step)),
        ("steps", "u32", offset_of!(Uniforms, steps)),
        ("step_time", "f32", offset_of!(Uniforms, step_time)),
        ("mip", "u32", offset_of!(Uniforms, mip)),
        ("turn", "u32", offset_of!(Uniforms, turn)),
        ("kernel_zone", "u32", offset_of!(Uniforms, kernel_zone)),
        ("threads", "vec3<u32>", offset_of!(Uniforms, threads)),
        ("kernel_data", "vec4<f32>", offset_of!(Uniforms, kernel_data)),
        ("kernel_first_group", "vec3<u32>", offset_of!(Uniforms, kernel_first_group)),
    ];
    assert_eq!(found, expected.map(|(name, ty, offset)| (name.to_owned(), ty.to_owned(), offset)));
    assert_eq!(*span as usize, size_of::<Uniforms>());
}
