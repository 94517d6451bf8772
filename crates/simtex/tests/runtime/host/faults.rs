//! What a running host sees when something is wrong.

use simtex::bevy_ecs::prelude::*;
use simtex::*;

use super::frame::host_texture;
use crate::rig::*;

#[test]
fn a_broken_texture_keeps_its_contents_and_requests_and_stops_no_other() {
    let mut rig = Rig::new(&format!(
        r#"(textures: {{"a": ({COUNTER}), "reader": ({}), "other": ({COUNTER})}})"#,
        follower(r#"Texture("a")"#)
    ));
    rig.run(2).edit::<SimMaterial>("a").pass = Some("missing".into());
    assert_eq!(rig.fail(&["\"a\"", "missing"]).len(), 1);
    rig.ask("a").update(10);
    rig.run(3);
    assert!(rig.get::<Status>("a").is_broken() && rig.get::<Status>("reader").is_running());
    assert_eq!(["a", "reader", "other"].map(|name| rig.red(name)), [2.0, 2.0, 6.0]);

    rig.edit::<SimMaterial>("a").pass = Some("count".into());
    assert_eq!(rig.run(1).red("reader"), 13.0);
}

#[test]
fn a_refused_size_keeps_the_old_contents() {
    let mut rig = Rig::single(COUNTER);
    rig.run(3).edit::<SimTexture>("t").size = TextureSize::D2(u32::MAX, 1);
    rig.fail(&["too large"]);
    rig.edit::<SimTexture>("t").size = TextureSize::D2(4, 4);
    assert_eq!(rig.run(1).red("t"), 4.0);
}

#[test]
fn a_texture_past_the_memory_limit_runs_once_there_is_room() {
    let mut rig = Rig::new(&format!(r#"(textures: {{"a": ({COUNTER}), "b": ({COUNTER})}})"#));
    rig.world().resource_mut::<Options>().memory_limit = 300;
    let refused = rig.fail(&["memory limit"])[0].texture().unwrap();
    let other =
        ["a", "b"].map(|name| rig.entity(name)).into_iter().find(|&entity| entity != refused).unwrap();
    rig.world().despawn(other);
    assert_eq!(rig.run(1).0.read(refused).unwrap().get(0, 0, 0), Some([1.0; 4]));
}

#[test]
fn a_host_texture_that_cannot_be_read_is_an_error() {
    let mut rig =
        Rig::new(&format!(r#"(textures: {{"a": ({COUNTER}), "t": ({})}})"#, follower(r#"Texture("a")"#)));
    let texture = rig.entity("t");
    rig.world().entity_mut(texture).insert(Output::default());
    let own_output = rig.run(1).get::<Output>("t").texture().unwrap().clone();
    for (wrapped, cause) in
        [(host_texture(wgpu::TextureUsages::COPY_DST), "TEXTURE_BINDING"), (own_output, "its own output")]
    {
        let source = rig.world().spawn(HostTexture::new(wrapped)).id();
        rig.edit::<SimMaterial>("t").inputs.insert("source".into(), Input::Texture(source));
        rig.fail(&["\"t\"", cause]);
        assert_eq!(rig.run(2).red("t"), 1.0);
    }
}

#[test]
fn a_pass_that_the_device_refuses_breaks_only_its_texture() {
    let count = GPU.device().limits().max_uniform_buffers_per_shader_stage + 1;
    let bindings: String = (0..count)
        .map(|index| format!("@group(1) @binding({index}) var<uniform> p{index}: vec4f;\n"))
        .collect();
    let sum: Vec<_> = (0..count).map(|index| format!("p{index}")).collect();
    let shader = format!(
        "{bindings}@fragment fn all(in: Fragment) -> @location(0) vec4f {{ return {}; }}",
        sum.join(" + ")
    );
    let mut rig = Rig::new(&format!(
        r#"(textures: {{"t": (size: D2(2, 2), material: (shader: "s.wgsl")), "other": ({COUNTER})}})"#
    ))
    .with("s.wgsl", shader);
    assert_eq!(rig.fail(&["\"t\""]).len(), 1);
    assert_eq!(rig.run(2).red("other"), 3.0);
}

#[test]
fn a_lost_device_is_one_error() {
    let gpu = Gpu::headless().unwrap();
    let mut rig = Rig::on(Simulation::new(&gpu), &single(COUNTER));
    rig.run(2).ask("t").read(Region::default());
    rig.world().resource_mut::<Options>().gpu_timing = true;
    // The loss comes when the answers are mapped and not yet read.
    rig.run(1);
    gpu.device().poll(wgpu::PollType::wait_indefinitely()).unwrap();
    gpu.device().destroy();
    let errors: Vec<_> = (0..6).filter_map(|_| rig.0.step().err()).flatten().collect();
    assert_eq!(
        errors.iter().filter(|error| error.to_string().contains("was lost (")).count(),
        1,
        "{errors:?}"
    );
    assert_eq!(rig.0.read(rig.entity("t")).unwrap_err().kind(), ErrorKind::Gpu);
}

#[test]
fn a_lost_device_of_the_hosts_is_an_error_too() {
    let opened = Gpu::headless().unwrap();
    let gpu = Gpu::new(opened.adapter(), opened.device(), opened.queue());
    let mut rig = Rig::on(Simulation::new(&gpu), &single(&format!("{COUNTER}, mips: Auto")));
    rig.run(1);
    gpu.device().destroy();
    rig.edit::<SimTexture>("t").size = TextureSize::D2(9, 9);
    let errors: Vec<_> = (0..4).filter_map(|_| rig.0.step().err()).flatten().collect();
    assert_eq!(
        errors.iter().filter(|error| error.to_string().contains("was lost (")).count(),
        1,
        "{errors:?}"
    );
}

/// "before" and "after" are initialised, stamped and updated on both sides of "t", in one frame.
fn between_two_others(texture: &str) -> Rig {
    let other = format!("{COUNTER}, init: (color: (10, 0, 0))");
    let mut rig =
        Rig::new(&format!(r#"(textures: {{"before": ({other}), "t": ({texture}), "after": ({other})}})"#));
    rig.run(1);
    rig
}

fn fail_beside_the_others(rig: &mut Rig, words: &[&str]) {
    for name in ["before", "after"] {
        rig.ask(name).initialize();
        rig.ask(name).stamp(Zone::default());
        rig.ask(name).update(3);
    }
    assert_eq!(rig.fail(words).len(), 1);
    assert_eq!(["before", "after"].map(|name| rig.red(name)), [15.0; 2]);
    rig.run(2);
    assert_eq!(["before", "after"].map(|name| rig.red(name)), [17.0; 2]);
}

#[test]
fn a_refused_submission_costs_the_other_textures_nothing() {
    let mut rig = between_two_others(COUNTER);
    let texture = rig.entity("t");
    rig.world().entity_mut(texture).insert(Output::default());
    rig.run(1).get::<Output>("t").texture().unwrap().destroy();
    let (mut cursor, id) =
        (rig.world().resource::<Messages<Readback>>().get_cursor(), rig.ask("after").read(Region::default()));
    rig.ask("before").update(200);
    rig.fail(&["\"t\"", "destroyed"]);
    assert_eq!(["before", "after"].map(|name| rig.red(name)), [213.0, 13.0]);
    let answers: Vec<_> = cursor
        .read(rig.run(1).world().resource())
        .map(|answer| (answer.id, answer.texels.get(0, 0, 0)))
        .collect();
    assert_eq!(answers, [(id, Some([13.0, 3.0, 3.0, 4.0]))]);

    // A new size gives it new GPU textures.
    rig.edit::<SimTexture>("t").size = TextureSize::D2(5, 5);
    assert_eq!(rig.run(2).red("t"), 2.0);
    rig.get::<Output>("t").texture().unwrap().destroy();
    fail_beside_the_others(&mut rig, &["\"t\"", "destroyed"]);
}

#[test]
fn a_destroyed_host_texture_pauses_its_reader_which_loses_nothing() {
    let mut rig = between_two_others(&follower(r#"Texture("before")"#));
    let video = host_texture(wgpu::TextureUsages::TEXTURE_BINDING);
    let source = rig.world().spawn(HostTexture::new(video.clone())).id();
    rig.edit::<SimMaterial>("t").inputs.insert("source".into(), Input::Texture(source));
    rig.edit::<Updates>("t").mode = Mode::OnDemand;
    rig.run(1);
    video.destroy();
    rig.ask("t").stamp(Zone::default().with_pass("follow_plus_one"));
    fail_beside_the_others(&mut rig, &["\"t\"", "destroyed"]);

    rig.world()
        .entity_mut(source)
        .insert(HostTexture::new(host_texture(wgpu::TextureUsages::TEXTURE_BINDING)));
    assert_eq!(rig.run(1).red("t"), 1.0);
}

#[test]
fn an_error_of_the_hosts_own_is_told_once_and_spoils_no_read() {
    let gpu = Gpu::headless().unwrap();
    let mut rig = Rig::on(Simulation::new(&gpu), &single(COUNTER));
    let usage = wgpu::BufferUsages::empty();
    _ = gpu.device().create_buffer(&wgpu::BufferDescriptor {
        label: Some("mine"),
        size: 4,
        usage,
        mapped_at_creation: false,
    });
    assert_eq!(rig.fail(&["mine"]).len(), 1);
    assert_eq!(rig.run(2).red("t"), 3.0);
}
