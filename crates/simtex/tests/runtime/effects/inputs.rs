//! What fills a declared input, and what follows its size.

use simtex::glam::Vec4;
use simtex::*;

use super::{instance, ramp};
use crate::rig::{GPU, Rig, assert_near, single};

const COPY: &str = r#"(inputs: {"source": (default: Raw("a.npy"))}, textures: {
    "copy": (size: Like("source"), format: R32Float, material: (shader: "basic.wgsl", pass: "follow", inputs: {"source": Input("source")})),
    "width": (size: D2(1, 1), format: R32Float, init: (color: (Expr("source.width"), 0, 0))),
})"#;

#[test]
fn a_size_follows_an_image_from_the_first_frame_and_through_a_reload() {
    let mut rig = Rig::new(COPY).with("a.npy", ramp(3, 1));
    assert_eq!((rig.run(1).reds("copy"), rig.red("width")), (vec![0.0, 1.0, 2.0], 3.0));
    rig.write("a.npy", ramp(1, 2));
    assert_eq!(rig.run(1).reds("copy"), [0.0, 10.0]);
}

#[test]
fn textures_wait_for_a_host_s_texture_and_then_follow_it() {
    let mut rig = Rig::new(COPY);
    let host = rig.world().spawn(HostTexture::default()).id();
    instance(&mut rig).set_input("source", Input::Texture(host)).unwrap();
    rig.run(2);
    assert!(["copy", "width"].iter().all(|name| rig.get::<Status>(name).is_waiting()));
    let texture = GPU.device().create_texture(&wgpu::TextureDescriptor {
        label: None,
        size: wgpu::Extent3d { width: 5, height: 2, depth_or_array_layers: 1 },
        mip_level_count: 1,
        sample_count: 1,
        dimension: wgpu::TextureDimension::D2,
        format: TextureFormat::Rgba8Unorm,
        usage: wgpu::TextureUsages::TEXTURE_BINDING,
        view_formats: &[],
    });
    rig.world().entity_mut(host).insert(HostTexture::new(texture));
    assert_eq!((rig.run(1).texels("copy").size(), rig.red("width")), ([5, 2, 1], 5.0));
}

#[test]
fn a_texture_with_outputs_waits_without_an_error() {
    let scene = r#"(inputs: {"source": ()}, textures: {
        "a": (size: Like("source"), material: (shader: "a.wgsl", outputs: {"other": "b"})),
        "b": (size: Like("a")),
    })"#;
    let shader = "struct Out { @location(0) own: vec4f, @location(1) other: vec4f }
        @fragment fn both(in: Fragment) -> Out { return Out(vec4f(1.0), vec4f(2.0)); }";
    let mut rig = Rig::new(scene).with("a.wgsl", shader).with("a.npy", ramp(2, 1));
    let host = rig.world().spawn(HostTexture::default()).id();
    instance(&mut rig).set_input("source", Input::Texture(host)).unwrap();
    assert!(rig.run(2).get::<Status>("b").is_waiting());
    instance(&mut rig).set_input("source", Input::Raw("a.npy".into())).unwrap();
    assert_eq!(rig.run(1).reds("b"), [2.0, 2.0]);
}

#[test]
fn an_image_that_cannot_be_read_is_an_error_and_no_wait() {
    Rig::without_gpu(COPY).fail(&["\"copy\"", "a.npy"]);
}

#[test]
fn a_colour_is_one_texel_of_any_shape() {
    for (ty, read) in [
        ("texture_2d<f32>", "textureLoad(source, vec2i(0), 0)"),
        ("texture_3d<f32>", "textureLoad(source, vec3i(0), 0)"),
        ("texture_2d_array<u32>", "vec4f(textureLoad(source, vec2i(0), 0, 0))"),
        ("texture_cube<f32>", "textureSampleLevel(source, source_sampler, vec3f(0.0, -1.0, 0.0), 0.0)"),
    ] {
        let shader = format!(
            "@group(1) @binding(0) var source: {ty}; @group(1) @binding(1) var source_sampler: sampler;
            @fragment fn show(in: Fragment) -> @location(0) vec4f {{ return {read}; }}"
        );
        let texture = r#"size: D2(1, 1), material: (shader: "a.wgsl", inputs: {"source": Color(2, 3, 4)})"#;
        let mut rig = Rig::new(&single(texture)).with("a.wgsl", shader);
        assert_eq!(rig.run(1).texels("t").get(0, 0, 0), Some([2.0, 3.0, 4.0, 1.0]), "{ty}");
        rig.edit::<SimMaterial>("t").set_input("source", Input::color(Vec4::splat(7.0)));
        assert_eq!(rig.run(1).red("t"), 7.0, "{ty}");
    }
}

#[test]
fn the_built_in_blur_is_a_gaussian_that_follows_the_wrap_mode() {
    const SIDE: i32 = 12;
    for (wrap, sigma) in [("Repeat", 1.5), ("Clamp", 2.0), ("Clamp", 0.0)] {
        let mut rig = Rig::new(&format!(
            r#"(textures: {{"a": (size: D2({SIDE}, {SIDE}), format: R32Float, sampler: (wrap: {wrap}), init: (texture: Raw("a.npy")))}},
            effects: {{"soft": (scene: "simtex::blur", params: {{"sigma": {sigma}}}, inputs: {{"source": Texture("a")}})}})"#
        ));
        rig.write("a.npy", ramp(SIDE as u32, SIDE as u32));
        // The ramp is a sum of one along each axis, and so is its blur.
        let along = |at: i32| {
            let inside = |at: i32| if wrap == "Repeat" { at.rem_euclid(SIDE) } else { at.clamp(0, SIDE - 1) };
            let weight =
                |step: i32| if step == 0 { 1.0 } else { (-0.5 * (f64::from(step) / sigma).powi(2)).exp() };
            (-40..=40).map(|step| weight(step) * f64::from(inside(at + step))).sum::<f64>()
                / (-40..=40).map(weight).sum::<f64>()
        };
        let texels = rig.run(1).texels("soft/result");
        assert_eq!(texels.format(), TextureFormat::R32Float);
        for (index, texel) in (0..).zip(texels.iter()) {
            assert_near(
                texel,
                [along(index % SIDE) + 10.0 * along(index / SIDE), 0.0, 0.0, 1.0],
                0.02,
                (wrap, sigma, index),
            );
        }
    }
}
