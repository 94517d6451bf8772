//! The shaders that simtex runs by itself. Each is put together here as its owner does it.

use simtex_shader::{Backend, PassOptions, Scalar, Shader, Target};

use crate::{PLANE, assert_translates, module_of, parse, read};

const SCALARS: [Scalar; 3] = [Scalar::Float, Scalar::Uint, Scalar::Sint];

/// The files that are no shaders by themselves, or none with the prelude. The tests here cover them.
pub const FOLDERS: [&str; 5] = [
    "crates/simtex/src",
    "crates/simtex_copy/src",
    "crates/simtex_live/src",
    // Every pass has the prelude.
    "crates/simtex_shader/src",
    "bench/src/baseline",
];

fn with_scalar(scalar: Scalar, text: &str) -> String {
    format!("alias Scalar = {};\n{text}", scalar.wgsl())
}

#[test]
fn those_of_the_executor() {
    let paths = crate::shipped::shader_files("crates/simtex/src");
    assert!(paths.iter().any(|path| path.ends_with("tiles.wgsl")));
    for (path, scalar) in paths.iter().flat_map(|path| SCALARS.map(|scalar| (path, scalar))) {
        assert_translates(parse(&with_scalar(scalar, &read(path))), path);
    }
}

#[test]
fn those_of_the_copy_core() {
    let part = |name: &str| read(&format!("crates/simtex_copy/src/shaders/{name}.wgsl"));
    for scalar in SCALARS {
        let kind = if scalar == Scalar::Float { "float" } else { "integer" };
        let cube = part("cube") + &part(&format!("load_cube_{kind}"));
        for load in [part("load_2d"), part("load_array"), part("load_volume"), cube] {
            let text = [part(&format!("mix_{kind}")), load, part("programs")].concat();
            assert_translates(parse(&with_scalar(scalar, &text)), "programs.wgsl");
        }
    }
}

#[test]
fn those_that_show_a_texture() {
    let part = |name: &str| read(&format!("crates/simtex_live/src/picture/{name}.wgsl"));
    let reads =
        [("2d", "return vec4f(textureLoad(shown, texel, 0));".to_owned()), ("cube", part("read_cube"))];
    for ((shape, body), scalar) in reads.iter().flat_map(|read| SCALARS.map(|scalar| (read, scalar.wgsl()))) {
        let head =
            format!("alias Shown = texture_{shape}<{scalar}>; fn read(texel: vec2u) -> vec4f {{ {body} }}");
        assert_translates(parse(&(head + &part("show"))), "show.wgsl");
    }
}

#[test]
fn those_that_resample() {
    let part = |name: &str| read(&format!("crates/simtex/src/prepare/resample/{name}.wgsl.in"));
    let loads = [("2d", "texel.xy"), ("2d_array", "texel.xy, texel.z"), ("3d", "texel")];
    for ((shape, place), scalar) in loads.into_iter().flat_map(|load| SCALARS.map(|scalar| (load, scalar))) {
        let store = part(if scalar == Scalar::Float { "store_float" } else { "store_integer" });
        let text = [part("pass"), part("average"), store]
            .concat()
            .replace("$TAPS", "tap();")
            .replace("$LOAD", &format!("textureLoad(source, {place}, 0)"))
            .replace("$SOURCE_SCALAR", "f32")
            .replace("$SOURCE", &format!("texture_{shape}<f32>"))
            .replace("$SCALAR", scalar.wgsl());
        let shader = Shader::from_source("resample", &text).unwrap();
        let options = PassOptions { backend: Backend::Other, ..PassOptions::default() };
        let pass = shader.pass_with(&shader.pass_names()[0], None, Target { scalar, ..PLANE }, &options);
        assert_translates(module_of(&pass.unwrap_or_else(|error| panic!("{error}"))), "resample");
    }
}
