//! Textures, samplers and buffers, in the ways that OpenGL does not take as they are.

use simtex::Value;

use super::evaluate;
use crate::rig::*;

const SAMPLERS: &str = r#"samplers: {"near": (filter: Point), "round": (wrap: Repeat)}"#;
const SHADER: &str = "
    @group(1) @binding(0) var ramp: texture_2d<f32>;
    @group(1) @binding(1) var near: sampler;
    @group(1) @binding(2) var round: sampler;
    fn at(source: texture_2d<f32>, by: sampler, u: f32) -> f32 {
        return textureSampleLevel(source, by, vec2f(u, 0.5), 0.0).x;
    }
    fn both(source: texture_2d<f32>) -> vec4f {
        let edge = textureSampleBaseClampToEdge(source, round, vec2f(1.0, 0.5)).x;
        return vec4f(at(source, near, 0.45), at(source, round, 0.5), at(source, round, 1.0), edge);
    }
    @fragment fn start(in: Fragment) -> @location(0) vec4f { return vec4f(in.position.x - 0.5); }
    @fragment fn of_input(in: Fragment) -> @location(0) vec4f { return both(ramp); }
    @fragment fn of_previous(in: Fragment) -> @location(0) vec4f {
        return both(previous) + previous_sample(vec2f(0.0));
    }
    @fragment fn sizes(in: Fragment) -> @location(0) vec4f {
        return vec4f(dpdxFine(f32(textureDimensions(ramp, crt_texel(in).x % 3).x)));
    }
    @fragment fn levels(in: Fragment) -> @location(0) vec4f {
        let level = u32(crt.size.z);
        let width = f32(textureDimensions(ramp, level).x);
        return vec4f(textureLoad(ramp, vec2u(1, 0), level).x, textureLoad(ramp, vec2i(0), 2u).x, width, 0.0);
    }";

fn first_texel(pass: &str) -> [f64; 4] {
    let ramp = r#"size: D2(4, 1), init: (material: (shader: "s.wgsl", pass: "start"))"#;
    let mut rig = Rig::new(&format!(
        r#"(textures: {{
            "ramp": (size: D2(4, 1), mips: Auto, material: (shader: "s.wgsl", pass: "start")),
            "t": ({ramp}, double_buffered: true,
                  material: (shader: "s.wgsl", pass: "{pass}", inputs: {{"ramp": Texture("ramp")}}, {SAMPLERS})),
        }})"#
    ))
    .with("s.wgsl", SHADER);
    rig.run(1).texels("t").iter().next().unwrap()
}

#[test]
fn one_texture_through_several_samplers() {
    for pass in ["of_input", "of_previous"] {
        assert_near(first_texel(pass), [1.0, 1.5, 1.5, 3.0], 0.01, pass);
    }
}

#[test]
fn levels_without_a_sign() {
    assert_near(first_texel("levels"), [2.5, 1.5, 2.0, 0.0], 0.01, "levels");
}

#[test]
fn neighbours_ask_for_the_sizes_of_different_levels() {
    assert_eq!(first_texel("sizes")[0], 2.0 - 4.0);
}

#[test]
fn a_storage_array_is_as_long_as_its_list() {
    let declarations = "
        struct Tail { head: vec4u, rest: array<u32> }
        @group(1) @binding(0) var<storage> plain: array<u32>;
        @group(1) @binding(1) var<storage> tail: Tail;";
    let expression =
        ["arrayLength(&plain), arrayLength(&tail.rest), plain[arrayLength(&plain) - 1], tail.rest[0]"
            .to_owned()];
    for length in [1, 2, 4, 5u32] {
        let params = ["plain", "rest"].map(|name| (name.to_owned(), (1..=length).collect::<Value>()));
        assert_eq!(evaluate(declarations, &expression, 1, params.into()), [[[length, length, length, 1]]]);
    }
}
