//! Pausing, restarting and cancelling, and what becomes of each read.

use simtex::bevy_ecs::entity_disabling::Disabled;
use simtex::bevy_ecs::prelude::*;
use simtex::glam::{UVec2, Vec2};
use simtex::*;

use crate::rig::{COUNTER, Rig};

/// Each frame adds 1 for the update and 1 for the emitter's stamp. The third adds 10 more.
fn busy() -> Scene {
    let text = format!(
        r#"(textures: {{"t": ({COUNTER}, emitters: [(rate: 60, zone: (size: (9, 9)))])}},
            timeline: {{2: [Update("t", 10)]}})"#
    );
    Scene::parse(text, "test.ron").unwrap()
}

/// Spawns the scene, and returns its root and its texture.
fn spawn(rig: &mut Rig, scene: &Scene) -> (Entity, Entity) {
    let root = rig.0.spawn(scene);
    (root, rig.world().get::<SceneInstance>(root).unwrap().output())
}

fn red(rig: &mut Rig, texture: Entity) -> f64 {
    rig.0.read(texture).unwrap().get(0, 0, 0).unwrap()[0]
}

fn failures(rig: &mut Rig) -> Vec<ReadbackId> {
    rig.world().resource_mut::<Messages<ReadbackFailed>>().drain().map(|failed| failed.id).collect()
}

#[test]
fn a_paused_scene_or_texture_rests_while_others_run() {
    let mut rig = Rig::single("size: D2(1, 1)");
    let [(root, first), (_, second), (_, third)] = [(); 3].map(|()| spawn(&mut rig, &busy()));
    rig.run(1);
    rig.world().entity_mut(root).insert(SimPaused);
    rig.world().entity_mut(second).insert(SimPaused);
    rig.run(3);
    // The second one's timeline goes on, and a request runs even so.
    assert_eq!([first, second, third].map(|texture| red(&mut rig, texture)), [2.0, 12.0, 18.0]);
    rig.world().entity_mut(root).remove::<SimPaused>();
    rig.run(3);
    assert_eq!(red(&mut rig, first), 18.0);
}

#[test]
fn a_new_texture_can_draw_once_while_paused() {
    for (update, wanted) in [("", 0.0), ("draw_once_if_paused: true, steps: 3, period: 9", 3.0)] {
        let mut rig = Rig::single(&format!("{COUNTER}, update: ({update})"));
        rig.world().resource_mut::<Clock>().paused = true;
        assert_eq!(rig.run(4).red("t"), wanted);
    }
}

#[test]
fn a_restarted_scene_runs_as_a_new_one_in_the_same_texture() {
    let mut rig = Rig::single("size: D2(1, 1)");
    let (root, texture) = spawn(&mut rig, &busy());
    rig.world().entity_mut(texture).insert(Output::default());
    rig.run(5);
    let view = rig.world().get::<Output>(texture).unwrap().view().cloned();
    rig.world().get_mut::<Updates>(texture).unwrap().steps = 7;
    busy().restart(rig.world(), root);
    for wanted in [2.0, 4.0, 16.0] {
        assert_eq!(red(rig.run(1), texture), wanted);
    }
    assert_eq!(rig.world().get::<Output>(texture).unwrap().view().cloned(), view);
}

#[test]
fn cancelled_requests_never_run_and_their_reads_fail() {
    let mut rig = Rig::single(&format!("{}, update: (mode: OnDemand)", COUNTER.replace("basic", "late")));
    rig.ask("t").update(5);
    rig.ask("t").stamp(Zone::default());
    let id = rig.ask("t").read(Region::default());
    rig.fail(&["late.wgsl"]);
    rig.ask("t").cancel();
    assert!(rig.get::<Requests>("t").is_empty());
    rig.ask("t").update(1);
    rig.write("late.wgsl", crate::rig::BASIC);
    assert_eq!(rig.run(1).red("t"), 1.0);
    assert_eq!(failures(&mut rig), [id]);
}

#[test]
fn a_read_that_cannot_run_says_so() {
    let mut rig = Rig::single(COUNTER);
    for frame in 0..3 {
        let id = rig.ask("t").read(Region::texel(UVec2::splat(100 + frame)));
        assert_eq!(rig.0.step().is_err(), frame == 0);
        assert_eq!(failures(&mut rig), [id]);
    }
    let (id, texture) = (rig.ask("t").read(Region::default()), rig.entity("t"));
    rig.world().despawn(texture);
    rig.fail(&["\"t\"", "despawned before it could be read"]);
    assert_eq!(failures(&mut rig), [id]);
}

#[derive(Resource, Default)]
struct Origins(Vec<[u32; 2]>);

#[test]
fn a_read_at_a_uv_wraps_as_the_sampler_does_and_reaches_an_observer() {
    for (wrap, beyond) in [("Clamp", [7, 0]), ("Repeat", [1, 3]), ("Mirror", [6, 0])] {
        let mut rig = Rig::single(&format!("size: D2(8, 4), sampler: (wrap: {wrap})"));
        let texture = rig.entity("t");
        rig.world().init_resource::<Origins>();
        rig.world().entity_mut(texture).observe(|answer: On<Readback>, mut origins: ResMut<Origins>| {
            origins.0.push(answer.origin.truncate().into());
        });
        rig.ask("t").read_at(Vec2::new(0.3, 0.99));
        rig.ask("t").read_at(Vec2::new(1.2, -0.1));
        while rig.run(1).world().resource::<Origins>().0.len() < 2 {}
        assert_eq!(rig.world().resource::<Origins>().0, [[2, 3], beyond]);
        rig.ask("t").read_at(Vec2::NAN);
        rig.fail(&["NaN"]);
    }
}

#[test]
fn a_bad_request_is_reported_once_while_it_lasts() {
    let mut rig = Rig::single(COUNTER);
    let mut reports = |frames: u32, every: u32| {
        let is_reported = |frame: &u32| {
            if frame.is_multiple_of(every) {
                rig.ask("t").stamp(Zone::default().with_pass("nope"));
            }
            rig.0.step().is_err()
        };
        (1..=frames).filter(is_reported).count()
    };
    assert_eq!([reports(10, 1), reports(3, 99), reports(10, 1)], [1, 0, 1]);
    assert_eq!(reports(30, 3), 0, "a fixed time step skips frames");
}

#[test]
fn a_change_made_while_disabled_takes_effect_afterwards() {
    let mut rig = Rig::single(COUNTER);
    let texture = rig.run(2).entity("t");
    rig.world().entity_mut(texture).insert(Disabled);
    rig.world().entity_mut(texture).insert(Zones::new([Zone::default(), Zone::default().with_swap(true)]));
    rig.run(3).world().entity_mut(texture).remove::<Disabled>();
    assert_eq!(rig.run(1).red("t"), 4.0);
}
