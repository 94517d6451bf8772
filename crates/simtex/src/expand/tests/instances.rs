//! Spawning, reloading and playing the timeline.

use bevy_ecs::prelude::*;
use bevy_ecs::system::RunSystemOnce;
use glam::UVec2;

use super::parse;
use crate::scene::tests::{FULL, pond};
use crate::settings::Transfer;
use crate::*;

/// A world with the full scene in it, and the scene's root.
fn spawned() -> (World, Entity) {
    let mut world = World::new();
    world.init_resource::<Clock>();
    let root = parse(FULL).spawn(&mut world);
    (world, root)
}

fn find(world: &World, root: Entity, name: &str) -> Entity {
    world.get::<SceneInstance>(root).unwrap().get(name).unwrap()
}

/// Plays a frame, and takes what it asked of a texture.
fn play(world: &mut World, texture: Entity) -> Requests {
    world.run_system_once(play_timelines).unwrap();
    std::mem::take(&mut *world.get_mut::<Requests>(texture).unwrap())
}

#[test]
fn each_instance_reads_and_despawns_its_own_textures() {
    let (mut world, first) = spawned();
    let second = parse(FULL).spawn(&mut world);
    for root in [first, second] {
        let ink = world.entity(find(&world, root, "ink"));
        assert_eq!(ink.get::<Name>().unwrap().as_str(), "ink");
        assert_eq!(
            ink.get::<SimMaterial>().unwrap().inputs["sky"],
            Input::Texture(find(&world, root, "sky"))
        );
    }
    world.despawn(first);
    parse(FULL).apply(&mut world, first);
    assert_eq!(world.query::<&SimTexture>().iter(&world).count(), 2);
}

#[test]
fn commands_play_before_their_frame_and_rest_with_the_clock() {
    let (mut world, root) = spawned();
    let ink = find(&world, root, "ink");
    assert!(play(&mut world, ink).is_empty());
    world.resource_mut::<Clock>().paused = true;
    assert!(play(&mut world, ink).is_empty());
    world.resource_mut::<Clock>().paused = false;

    let requests = play(&mut world, ink);
    assert_eq!((requests.initialize, requests.updates), (true, 2));
    assert_eq!(world.get::<SimMaterial>(ink).unwrap().params["rate"], 0.75.into());
    assert!(world.get::<Zones>(ink).unwrap().list.is_empty());
    let requests = play(&mut world, ink);
    assert_eq!(requests.stamps, [Zone::default().with_rotation(45.0)]);
    assert_eq!(requests.transfers[0].1, Transfer::GenerateMips);

    assert!(world.get_mut::<SceneInstance>(root).unwrap().skip_to_next_entry());
    let region = Region::new(UVec2::X, UVec2::new(1, 2)).with_layer(2).with_mip(1);
    let copy = TextureCopy::new(find(&world, root, "sky"), region).with_layer(1);
    assert_eq!(play(&mut world, ink).transfers[0].1, Transfer::Copy(copy));
    for _ in 6..=8 {
        assert!(world.get_mut::<SceneInstance>(root).unwrap().skip_to_next_entry());
        play(&mut world, ink);
    }
    assert!(!world.get_mut::<SceneInstance>(root).unwrap().skip_to_next_entry());
}

#[test]
fn a_reload_changes_only_what_differs_and_the_timeline_goes_on() {
    let (mut world, root) = spawned();
    let ink = find(&world, root, "ink");
    play(&mut world, ink);
    play(&mut world, ink);
    world.clear_trackers();
    parse(&FULL.replace("steps: 2", "steps: 5")).apply(&mut world, root);

    let texture = world.entity(ink);
    assert!(texture.get_ref::<Updates>().unwrap().is_changed());
    assert!(!texture.get_ref::<SimTexture>().unwrap().is_changed());
    assert!(!texture.get_ref::<SimMaterial>().unwrap().is_changed());
    assert!(!texture.get_ref::<Zones>().unwrap().is_changed());
    let requests = play(&mut world, ink);
    assert_eq!((requests.updates, requests.stamps.len()), (0, 1));
}

#[test]
fn a_reload_adds_and_removes_textures_and_materials() {
    let (mut world, root) = spawned();
    let (ink, sky) = (find(&world, root, "ink"), find(&world, root, "sky"));
    let scene = parse(&pond("").replace("})", ", \"ink\": (size: Cube(2))})"));
    scene.apply(&mut world, root);
    assert_eq!(world.get::<SceneInstance>(root).unwrap().output(), ink);
    assert!(world.get::<SimMaterial>(ink).is_none());
    assert!(world.get_entity(sky).is_err());

    world.despawn(ink);
    scene.apply(&mut world, root);
    let instance = world.get::<SceneInstance>(root).unwrap();
    assert_eq!(instance.iter().map(|(name, _)| name).collect::<Vec<_>>(), ["pond", "ink"]);
    assert!(instance.iter().all(|(_, texture)| world.get::<SimTexture>(texture).is_some()));
}
