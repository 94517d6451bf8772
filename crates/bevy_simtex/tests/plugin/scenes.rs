//! Scene files as assets.

use bevy::prelude::*;
use bevy_simtex::prelude::*;
use simtex::ErrorKind;

use crate::game::Game;

const PATH: &str = "scenes/pond.simtex.ron";

fn pond(amount: u32, other: &str) -> String {
    format!(
        r#"(
            textures: {{
                "water": (
                    size: D2(4, 2), format: R32Float, double_buffered: true,
                    material: (shader: "../add.wgsl", params: {{"amount": {amount}}}),
                ),
                "{other}": (
                    size: D2(4, 4), format: R32Float,
                    material: (shader: "../show.wgsl", inputs: {{"source": Texture("water")}}),
                ),
            }},
            timeline: {{4: [SetParam("water", "amount", 1000)]}},
        )"#
    )
}

#[derive(Component, Clone)]
struct Water;

fn root(game: &Game) -> SimSceneRoot {
    SimSceneRoot::new(game.server().load(PATH))
}

/// Waits until the instance has a texture of this name, and it runs.
fn find(game: &mut Game, root: Entity, name: &str) -> Entity {
    game.until(|game| game.world().get::<SceneInstance>(root).is_some_and(|scene| scene.get(name).is_some()));
    let texture = game.get::<SceneInstance>(root).get(name).unwrap();
    game.until_running(&[texture]);
    texture
}

#[test]
fn textures_are_reached_by_name_before_the_scene_has_loaded() {
    let mut game = Game::new();
    game.files.write(PATH, pond(10, "view"));
    game.files.hold(PATH);
    let image = game.reserve_image();
    let root = game.spawn(root(&game).with("water", (Water, SimImage(image.clone()))).with("typo", Water));
    let read = game.edit::<SimSceneRoot>(root).requests("water").read(Region::default());
    for name in ["water", "typo", "water", "water"] {
        game.edit::<SimSceneRoot>(root).requests(name).update(1);
        game.play(1);
    }
    game.files.release(PATH);

    assert_eq!(game.answer(read), [30.0; 8]);
    let water = find(&mut game, root, "water");
    let world = game.world();
    assert_eq!(world.query_filtered::<Entity, With<Water>>().single(world).unwrap(), water);
    assert_eq!(world.resource::<Assets<Image>>().get(&image).unwrap().size(), uvec2(4, 2));
}

#[test]
fn each_instance_has_its_own_textures_and_timeline() {
    let mut game = Game::new();
    game.files.write(PATH, pond(1, "view"));
    let first = game.spawn(root(&game));
    let first_view = find(&mut game, first, "view");
    game.play(3);
    let second = game.spawn(root(&game).with("water", Updates::default().with_steps(2)));
    let second_view = find(&mut game, second, "view");
    game.play(3);
    assert_eq!([game.value(first_view), game.value(second_view)], [4.0 + 2000.0, 6.0]);

    game.world().despawn(first);
    game.play(2);
    assert!(game.world().get_entity(first_view).is_err());
    assert_eq!(game.value(second_view), 8.0 + 2000.0);
    assert_eq!(game.errors, []);
}

#[test]
fn a_reload_keeps_the_state_and_a_failed_one_the_scene() {
    let mut game = Game::new();
    game.files.write(PATH, pond(1, "view"));
    let root = game.spawn(root(&game).with("water", Updates::default().with_steps(2)));
    let view = find(&mut game, root, "view");
    game.play(1);

    game.rewrite(PATH, pond(10, "mirror"));
    let mirror = find(&mut game, root, "mirror");
    game.play(1);
    assert_eq!(game.value(mirror), 2.0 + 20.0);
    assert!(game.world().get_entity(view).is_err());

    game.rewrite(PATH, pond(10, "mirror").replacen("size", "sise", 1));
    game.until(|game| !game.errors.is_empty());
    assert_eq!(game.errors[0].kind(), ErrorKind::Scene);
    assert!(game.errors[0].to_string().starts_with("scenes/pond.simtex.ron:4:"), "{}", game.errors[0]);
    game.play(1);
    assert_eq!(game.value(mirror), 2.0 + 40.0);
}

#[test]
fn a_textures_error_names_its_place_in_the_file() {
    let mut game = Game::new();
    game.files.write(PATH, pond(1, "view").replace("double_buffered: true,", ""));
    let root = game.spawn(root(&game));
    game.until(|game| !game.errors.is_empty());
    let error = &game.errors[0];
    assert_eq!(error.texture(), game.get::<SceneInstance>(root).get("water"));
    assert!(error.to_string().starts_with("scenes/pond.simtex.ron:3: texture \"water\""), "{error}");
}
