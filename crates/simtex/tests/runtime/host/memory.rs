//! Nothing is made in a steady frame, and nothing is left behind.

use simtex::glam::{UVec2, Vec4};
use simtex::*;

use crate::rig::*;

fn busy_scene() -> String {
    format!(
        r#"(textures: {{
            "rain": (size: D2(64, 64), double_buffered: true, mips: Auto, material: (shader: "basic.wgsl", pass: "blur"),
                     emitters: [(rate: 180, zone: (size: (0.2, 0.2), pass: "count"))]),
            "a": ({COUNTER}), "b": ({}), "c": ({}), "picture": ({}),
            "tuned": (size: Cube(4), material: (shader: "basic.wgsl")),
        }})"#,
        follower(r#"Texture("a")"#),
        follower(r#"Previous("c")"#),
        follower(r#"Raw("dot.npy")"#),
    )
}

fn dot() -> Vec<u8> {
    Texels::new(TextureFormat::R8Unorm, [4, 4, 1], vec![9; 16]).unwrap().encode(FileFormat::Npy).unwrap()
}

#[test]
fn a_steady_frame_creates_nothing_even_while_params_change() {
    let mut rig = Rig::new(&busy_scene()).with("dot.npy", dot());
    let mut created = Vec::new();
    for frame in 0..40u8 {
        rig.edit::<SimMaterial>("tuned").set_param("value", Vec4::splat(frame.into()));
        rig.ask("a").read(Region::texel(UVec2::ZERO));
        created.push(inspect::objects_created(rig.run(1).0.world()));
        GPU.device().poll(wgpu::PollType::wait_indefinitely()).unwrap();
    }
    assert!(created[0] > 0 && created[10] == created[39], "{created:?}");
}

#[test]
fn a_thousand_spawns_and_despawns_leave_nothing_behind() {
    let instance = wgpu::Instance::new(wgpu::InstanceDescriptor::new_without_display_handle_from_env());
    let gpu = Gpu::open(&instance, None).unwrap();
    let mut rig = Rig::on(Simulation::new(&gpu), &single("size: D2(1, 1)")).with("dot.npy", dot());
    let scene = Scene::parse(busy_scene(), "test.ron").unwrap();
    let mut live_after = |rounds: u32| {
        for _ in 0..rounds {
            let roots = [(); 4].map(|()| rig.0.spawn(&scene));
            rig.run(2);
            roots.into_iter().for_each(|root| assert!(rig.world().despawn(root)));
        }
        rig.run(1);
        let hub = instance.generate_report().unwrap().hub;
        let live = [
            hub.textures,
            hub.texture_views,
            hub.buffers,
            hub.bind_groups,
            hub.render_pipelines,
            hub.shader_modules,
        ];
        (live.map(|kind| kind.num_allocated), rig.world().entities().count_spawned())
    };
    let warm = live_after(3);
    assert_eq!(live_after(42), warm);
}

#[test]
fn the_pipelines_of_old_formats_and_blends_are_freed() {
    use TextureFormat::*;
    let instance = wgpu::Instance::new(wgpu::InstanceDescriptor::new_without_display_handle_from_env());
    let gpu = Gpu::open(&instance, None).unwrap();
    let mut rig = Rig::on(
        Simulation::new(&gpu),
        &single(r#"size: D2(1, 1), material: (shader: "basic.wgsl", pass: "place")"#),
    );
    for format in [R8Unorm, Rg8Unorm, Rgba8Unorm, Rgba8UnormSrgb, R16Float, Rgba16Float] {
        for blend in [Blend::Replace, Blend::Add, Blend::Subtract, Blend::Multiply, Blend::Min, Blend::Max] {
            rig.edit::<SimTexture>("t").format = format;
            rig.edit::<SimMaterial>("t")
                .passes
                .insert("place".into(), PassSettings::default().with_blend(blend));
            rig.run(1);
        }
    }
    // The one in use, and the 16 that are kept at hand.
    assert_eq!(instance.generate_report().unwrap().hub.render_pipelines.num_allocated, 17);
}
