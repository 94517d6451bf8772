use simtex::glam::{Mat3, Vec3};
use simtex::*;

use crate::rig::*;

const SHADER: &str = "
    struct Lamp { color: vec3f, on: u32 }
    struct Params { shift: i32, turn: mat3x3f, lamps: array<Lamp, 2>, unset: f32 }
    @group(1) @binding(4) var<uniform> params: Params;
    @group(1) @binding(0) var<storage, read> audio: array<f32>;
    @fragment fn show(in: Fragment) -> @location(0) vec4f {
        let lit = params.turn * params.lamps[1].color * f32(params.lamps[1].on);
        return vec4f(audio[crt_texel(in).x] + params.unset, f32(params.shift), lit.x, lit.z);
    }";

fn rig() -> Rig {
    let mut rig = Rig::single(
        r#"size: D2(1024, 1), format: Rgba32Float,
           material: (shader: "s.wgsl", params: {"shift": -7, "lamps": [(on: 0), (color: (1, 2, 3), on: 2)]})"#,
    )
    .with("s.wgsl", SHADER);
    let mut material = rig.edit::<SimMaterial>("t");
    material.set_param("audio", (0..1024).map(|index| index as f32 / 4.0).collect::<Vec<_>>());
    material.set_param("turn", Mat3::from_cols(Vec3::Y, Vec3::Z, Vec3::X));
    rig
}

#[test]
fn params_of_every_kind_reach_the_shader() {
    for (index, found) in rig().run(1).texels("t").iter().enumerate() {
        assert_eq!(found, [index as f64 / 4.0, -7.0, 6.0, 4.0]);
    }
}

#[test]
fn a_wrong_param_shows_the_declaration() {
    let mut rig = rig();
    rig.edit::<SimMaterial>("t").set_param("shift", Vec3::ONE);
    rig.fail(&["shift: i32", "s.wgsl:3"]);
}

#[test]
fn tools_see_the_passes_and_params() {
    let mut rig = rig();
    let (texture, world) = (rig.entity("t"), rig.run(1).0.world());
    assert_eq!(inspect::passes(world, texture), ["show"]);
    assert_eq!(inspect::init_params(world, texture), []);
    let params = inspect::params(world, texture);
    let shown: Vec<_> =
        params.iter().map(|param| (&*param.name, param.zero.to_string(), param.is_integer)).collect();
    assert!(shown.contains(&("shift", "0".to_owned(), true)), "{shown:?}");
    assert!(shown.contains(&("turn", "[[0, 0, 0], [0, 0, 0], [0, 0, 0]]".to_owned(), false)), "{shown:?}");
}

#[test]
fn tools_see_the_params_of_an_init_material() {
    let mut rig = Rig::single(r#"size: D2(1, 1), init: (material: (shader: "basic.wgsl"))"#);
    let (texture, world) = (rig.entity("t"), rig.run(1).0.world());
    assert!(matches!(&inspect::init_params(world, texture)[..], [only] if only.name == "value"));
}
