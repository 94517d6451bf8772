//! What a host gives to a frame, and what it gets back.

use simtex::bevy_ecs::prelude::*;
use simtex::glam::{UVec2, UVec3};
use simtex::*;
use simtex_copy::{Copier, Place};

use crate::rig::*;

fn copier() -> Copier {
    Copier::new(GPU.adapter(), GPU.device(), GPU.queue())
}

pub fn host_texture(usage: wgpu::TextureUsages) -> wgpu::Texture {
    GPU.device().create_texture(&wgpu::TextureDescriptor {
        label: None,
        size: wgpu::Extent3d { width: 4, height: 4, depth_or_array_layers: 1 },
        mip_level_count: 1,
        sample_count: 1,
        dimension: wgpu::TextureDimension::D2,
        format: TextureFormat::R32Float,
        usage,
        view_formats: &[],
    })
}

fn paint(texture: &wgpu::Texture, red: f32) {
    copier().upload(Place::new(texture), [4, 4], &red.to_le_bytes().repeat(16)).unwrap();
}

#[test]
fn the_hosts_encoder_sees_this_frames_result_in_one_handle_whatever_the_number_of_swaps() {
    for steps in 1..=3 {
        let mut world = World::new();
        install(&mut world, &GPU);
        world.resource_mut::<Library>().insert("basic.wgsl", BASIC);
        let mut schedule = Schedule::default();
        schedule.add_systems(systems());
        let texture = world
            .spawn((
                SimTexture::new(TextureSize::D2(4, 4)).with_format(TextureFormat::R32Float).double_buffered(),
                SimMaterial::new("basic.wgsl").with_pass("count"),
                Updates::default().with_steps(steps),
                Output::default(),
            ))
            .id();

        let (mut bound, mut copier) = (None, copier());
        for frame in 1..=4 {
            world.insert_resource(HostEncoder(GPU.device().create_command_encoder(&Default::default())));
            schedule.run(&mut world);
            let HostEncoder(mut encoder) = world.remove_resource().unwrap();
            let output = world.entity(texture).get_ref::<Output>().unwrap();
            assert_eq!(output.is_changed(), frame == 1);
            let bound = bound.get_or_insert_with(|| output.texture().unwrap().clone());
            let seen = host_texture(wgpu::TextureUsages::COPY_SRC | wgpu::TextureUsages::COPY_DST);
            copier.copy(&mut encoder, bound, &seen).unwrap();
            GPU.queue().submit([encoder.finish()]);
            assert_eq!(
                copier.read_blocking(Place::new(&seen), 1).unwrap(),
                ((frame * steps) as f32).to_le_bytes()
            );
            world.clear_trackers();
        }
    }
}

#[test]
fn a_moving_output_follows_the_result_without_a_copy() {
    let mut rig = Rig::single(&format!("{COUNTER}, format: R32Float"));
    let texture = rig.entity("t");
    rig.world().entity_mut(texture).insert(Output::moving());
    for frame in [1f32, 2.0, 3.0] {
        let shown = rig.run(1).get::<Output>("t").texture().unwrap();
        assert_eq!(copier().read_blocking(Place::new(shown), 1).unwrap(), frame.to_le_bytes());
        assert_eq!(rig.counts("t").copied_texels, 0);
    }
}

#[test]
fn a_host_texture_is_an_input_and_the_source_of_a_copy() {
    use wgpu::TextureUsages as Usages;
    let video = host_texture(Usages::TEXTURE_BINDING | Usages::COPY_SRC | Usages::COPY_DST);
    let mut rig = Rig::new(&format!(
        r#"(textures: {{"t": ({}), "copy": (size: D2(4, 4), format: R32Float, init: (mode: OnDemand))}})"#,
        follower(r#"Texture("copy")"#)
    ));
    let source = rig.world().spawn(HostTexture::default()).id();
    rig.edit::<SimMaterial>("t").inputs.insert("source".into(), Input::Texture(source));
    rig.ask("copy").copy(TextureCopy::new(source, Region::default()));
    assert!(rig.run(2).get::<Status>("t").is_waiting());

    rig.world().entity_mut(source).insert(HostTexture::new(video.clone()));
    for red in [5.0, 6.0] {
        paint(&video, red);
        assert_eq!([rig.run(1).red("t"), rig.red("copy")], [red.into(), 5.0]);
    }

    rig.world().entity_mut(source).insert(HostTexture::new(video.clone()).still());
    assert_eq!(rig.run(2).counts("t").render_passes, 0);
    paint(&video, 7.0);
    rig.world().get_mut::<HostTexture>(source).unwrap().set_changed();
    assert_eq!(rig.run(1).red("t"), 7.0);
}

#[test]
fn readbacks_arrive_later_marked_with_the_frame_that_they_show() {
    let mut rig = Rig::single(COUNTER);
    let mut cursor = rig.world().resource::<Messages<Readback>>().get_cursor();
    let (mut asked, mut answers) = (Vec::new(), Vec::new());
    for frame in 0..10 {
        asked.extend((frame < 4).then(|| rig.ask("t").read(Region::new(UVec2::new(1, 2), UVec2::new(3, 1)))));
        answers.extend(cursor.read(rig.run(1).world().resource()).cloned());
        assert!(answers.iter().all(|answer| answer.frame < frame));
    }
    assert_eq!(answers.iter().map(|answer| answer.id).collect::<Vec<_>>(), asked);
    for (answer, frame) in answers.iter().zip(0u32..) {
        assert_eq!(
            (answer.frame, answer.origin, answer.texels.size()),
            (frame.into(), UVec3::new(1, 2, 0), [3, 1, 1])
        );
        assert_eq!(answer.texels.get(2, 0, 0), Some([f64::from(frame + 1); 4]));
    }
    rig.ask("t").read(Region::texel(UVec2::new(4, 0)));
    rig.fail(&["readback", "past the extent"]);
}

#[test]
fn gpu_time_is_there_when_it_is_asked_for_and_the_device_has_timestamps() {
    let mut rig = Rig::new(&format!(
        r#"(textures: {{"busy": ({COUNTER}, update: (steps: 3)), "idle": (size: D2(4, 4))}})"#
    ));
    assert_eq!(rig.run(5).get::<Stats>("busy").gpu_time, None);
    rig.world().resource_mut::<Options>().gpu_timing = true;
    let has_timestamps = GPU.device().features().contains(wgpu::Features::TIMESTAMP_QUERY);
    assert_eq!(rig.run(8).get::<Stats>("busy").gpu_time.is_some(), has_timestamps);
    assert_eq!(rig.get::<Stats>("idle").gpu_time, has_timestamps.then_some(std::time::Duration::ZERO));
    rig.world().resource_mut::<Options>().gpu_timing = false;
    assert_eq!(rig.run(1).get::<Stats>("busy").gpu_time, None);
}

#[test]
fn mips_and_clears_count_in_a_textures_time() {
    let mut rig = Rig::single("size: D2(256, 256), mips: Manual, init: (mode: OnDemand)");
    rig.world().resource_mut::<Options>().gpu_timing = true;
    let has_timestamps = GPU.device().features().contains(wgpu::Features::TIMESTAMP_QUERY);
    let texture = rig.entity("t");
    for _ in 0..10 {
        rig.ask("t").copy(TextureCopy::new(texture, Region::texel(UVec2::ONE)));
        rig.ask("t").generate_mips();
        rig.run(1);
    }
    assert_eq!(rig.get::<Stats>("t").gpu_time.is_some_and(|time| !time.is_zero()), has_timestamps);
}

#[test]
fn a_frame_too_long_for_one_submission_keeps_its_place_in_the_hosts_encoder() {
    use wgpu::TextureUsages as Usages;
    let [painted, video] =
        [(); 2].map(|()| host_texture(Usages::TEXTURE_BINDING | Usages::COPY_SRC | Usages::COPY_DST));
    paint(&painted, 5.0);
    let mut rig =
        Rig::new(&format!(r#"(textures: {{"t": ({COUNTER}, format: R32Float, update: (steps: 1500))}})"#));
    let (source, texture) = (rig.world().spawn(HostTexture::new(video.clone())).id(), rig.entity("t"));
    rig.world().entity_mut(texture).insert(Initialization::from_texture(Input::Texture(source)));

    let mut encoder = GPU.device().create_command_encoder(&Default::default());
    copier().copy(&mut encoder, &painted, &video).unwrap();
    rig.world().insert_resource(HostEncoder(encoder));
    let HostEncoder(encoder) = rig.run(1).world().remove_resource().unwrap();
    assert!((5.0 + 640.0..1505.0).contains(&rig.red("t")), "only whole parts are submitted early");
    GPU.queue().submit([encoder.finish()]);
    assert_eq!(rig.red("t"), 1505.0);
}
