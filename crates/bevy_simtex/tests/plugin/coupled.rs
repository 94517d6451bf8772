//! Groups, several outputs and edits, from the main world.

use bevy::ecs::entity_disabling::Disabled;
use bevy::prelude::*;
use bevy_simtex::prelude::*;
use simtex::{Texels, inspect};

use crate::game::{Game, counter, floats, viewer};
use crate::idioms::save_and_load;
use crate::scenes::find;

/// One more than `source`, and twice that in an output.
const CHASE: &str = "
    @group(1) @binding(0) var source: texture_2d<f32>;
    struct Next { @location(0) own: vec4f, @location(1) twice: vec4f }
    @fragment fn chase(in: Fragment) -> Next {
        let next = textureLoad(source, vec2i(0), 0) + 1.0;
        return Next(next, 2.0 * next);
    }";

/// A group in which each of three rounds a frame adds 1, its last member, and an output.
fn spawn_chase(game: &mut Game) -> [Entity; 4] {
    game.files.write("chase.wgsl", CHASE);
    let (leader, twice) = (game.spawn(floats(4)), game.spawn(floats(4)));
    let follower = game.spawn(viewer(leader));
    let material = SimMaterial::new("chase.wgsl").with_input("source", Input::Previous(follower));
    game.world().entity_mut(leader).insert(material.with_output("twice", twice));
    let group = game.spawn((SimGroup::new([leader, follower]), Updates::default().with_steps(3)));
    game.until_running(&[group, follower, twice]);
    [group, follower, twice, leader]
}

#[test]
fn a_group_is_asked_paused_and_dissolved() {
    let mut game = Game::new();
    let [group, follower, twice, _] = spawn_chase(&mut game);
    game.play(2);
    game.edit::<Requests>(group).update(4);
    assert_eq!([game.value(follower), game.value(twice)], [10.0, 20.0]);
    assert_eq!(game.get::<Stats>(group).total.updates, 10);

    game.world().entity_mut(group).insert(SimPaused);
    game.play(2);
    game.world().entity_mut(group).remove::<SimPaused>().insert(Disabled);
    game.play(2);
    assert_eq!(game.value(follower), 10.0);
    game.world().despawn(group);
    game.play(2);
    assert_eq!((game.value(follower), game.errors), (12.0, vec![]));
}

#[test]
fn a_despawned_member_is_one_error_of_its_group() {
    let mut game = Game::new();
    let members = [game.spawn(counter(1.0)), game.spawn((counter(1.0), Name::new("gone")))];
    let group = game.spawn(SimGroup::new(members));
    game.until_running(&[group]);
    game.world().despawn(members[1]);
    game.play(6);
    let [error] = &game.errors[..] else { panic!("{:#?}", game.errors) };
    assert!(error.texture() == Some(group) && error.to_string().contains("\"gone\""), "{error}");
}

#[test]
fn groups_and_outputs_are_mapped_in_a_saved_world() {
    let mut game = Game::new();
    let entities = spawn_chase(&mut game);
    let (mut game, map) = save_and_load(&mut game, &entities);
    let [group, follower, twice, _] = entities.map(|entity| map[&entity]);
    game.until_running(&[group, follower, twice]);
    game.play(2);
    assert_eq!([game.value(follower), game.value(twice)], [6.0, 12.0]);
}

#[test]
fn a_scenes_group_is_reached_by_name() {
    let mut game = Game::new();
    let scene = r#"(
        textures: {"a": (size: D2(1, 1), double_buffered: true, material: (shader: "add.wgsl", pass: "increment"))},
        groups: {"all": (textures: ["a"], update: (mode: OnDemand))},
        timeline: {1: [Update("all", 10)]})"#;
    game.files.write("a.ron", scene);
    let mut root = SimSceneRoot::new(game.server().load("a.ron"));
    root.requests("all").update(3);
    let root = game.spawn(root);
    let texture = find(&mut game, root, "a");
    game.play(3);
    assert_eq!((game.value(texture), game.errors), (13.0, vec![]));
}

#[test]
fn writes_scrolls_and_whole_copies_reach_the_gpu() {
    let mut game = Game::new();
    let [source, copy] =
        [(); 2].map(|()| game.spawn((floats(2), Initialization::from_color(Vec4::splat(9.0)))));
    game.until_running(&[source, copy]);
    let bytes = [1.0_f32, 2.0, 3.0, 4.0].into_iter().flat_map(f32::to_le_bytes).collect();
    game.edit::<Requests>(source)
        .write(Region::default(), Texels::new(TextureFormat::R32Float, [2, 2, 1], bytes).unwrap());
    game.edit::<Requests>(source).scroll(IVec2::X);
    game.frame();
    game.edit::<Requests>(copy).copy_all(source);
    assert_eq!(game.texels(copy), [2.0, 9.0, 4.0, 9.0]);
}

#[test]
fn the_parts_that_are_awake_come_back() {
    let mut game = Game::new();
    let texture = game.spawn((counter(1.0), inspect::Awake::default()));
    game.until(|game| {
        game.play(1);
        game.get::<inspect::Awake>(texture).areas == [[0, 0, 4, 4]]
    });
}
