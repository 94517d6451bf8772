//! The ready effects, a module for each simulation and one for the filters.

mod filters;
mod fire;
mod fluid;
mod fog_of_war;
mod ocean;
mod paint;
mod ranges;
mod reaction_diffusion;
mod slime;
mod snow;
mod water;

use std::sync::LazyLock;

use simtex::glam::{DVec2, DVec4};
use simtex::{Gpu, Scene, SimTexture, TextureSize, wgpu};

use crate::rig::{Field, Rig};

/// A device with no optional feature and WebGPU's default limits, which is all that a browser promises.
static PLAIN_GPU: LazyLock<Gpu> = LazyLock::new(|| {
    let instance = wgpu::Instance::new(wgpu::InstanceDescriptor::new_without_display_handle_from_env());
    let adapter = Gpu::open(&instance, None).unwrap_or_else(|error| panic!("{error}")).adapter().clone();
    let required_limits = wgpu::Limits::defaults().or_worse_values_from(&adapter.limits());
    let descriptor = wgpu::DeviceDescriptor { required_limits, ..Default::default() };
    let (device, queue) = pollster::block_on(adapter.request_device(&descriptor)).unwrap();
    Gpu::new(&adapter, &device, &queue)
});

/// Sets params that are written as in `size=(8,8) rain=0`.
fn set_all(scene: &mut Scene, params: &str) {
    for (param, value) in params.split_whitespace().map(|pair| pair.split_once('=').unwrap()) {
        scene.set(param, Scene::parse_value(value).unwrap()).unwrap();
    }
}

fn open(name: &str) -> Scene {
    Scene::open(format!("simtex::{name}")).unwrap_or_else(|errors| panic!("{errors}"))
}

fn effect(name: &str, params: &str) -> Rig {
    let mut scene = open(name);
    set_all(&mut scene, params);
    Rig::on(&PLAIN_GPU, &scene)
}

fn layout_of(field: &Field) -> SimTexture {
    SimTexture::new(TextureSize::D2(field.size[0] as u32, field.size[1] as u32))
}

/// Fills an input with a texture of half floats.
fn paint_input(rig: &mut Rig, input: &str, size: [i32; 2], texel: impl Fn(DVec2) -> DVec4) {
    let field = Field::by_uv(size, texel);
    rig.fill(input, layout_of(&field), &field);
}

fn mask(is_set: bool) -> DVec4 {
    DVec4::splat(f64::from(u8::from(is_set)))
}

/// The mean place of the texels, from 0 to 1, with each counting by its `weight`.
fn centroid(field: &Field, weight: impl Fn(DVec4) -> f64) -> DVec2 {
    let size = DVec2::new(field.size[0].into(), field.size[1].into());
    let moment: DVec2 =
        field.iter().map(|([x, y, _], texel)| weight(texel) * (DVec2::new(x.into(), y.into()) + 0.5)).sum();
    moment / size / field.texels.iter().map(|&texel| weight(texel)).sum::<f64>()
}

/// Fails unless frames have stopped shading. The count of the tiles that are awake comes a few frames late.
#[track_caller]
fn assert_sleeps(rig: &mut Rig) {
    let has_stopped = (0..400).any(|_| {
        rig.run(1);
        rig.shaded() == 0
    });
    assert!(has_stopped, "a frame still shades {} texels", rig.shaded());
    rig.run(3);
    assert_eq!(rig.shaded(), 0);
}
