//! Scene files as assets.

use bevy::prelude::*;
use bevy_simtex::prelude::*;
use simtex::ErrorKind;

use crate::files::ADD;
use crate::game::{Game, counter};

pub const PATH: &str = "scenes/pond.simtex.ron";

pub fn pond(amount: u32, other: &str) -> String {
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
pub fn find(game: &mut Game, root: Entity, name: &str) -> Entity {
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

#[derive(Resource, Default)]
struct Readiness(u32);

#[test]
fn an_instances_own_params_and_inputs_outlast_reloads_and_restarts() {
    let mut game = Game::new();
    game.files.write(PATH, pond(1, "view"));
    game.world().init_resource::<Readiness>();
    let spring = game.spawn(counter(50.0));
    let own =
        root(&game).with_param("water", "amount", 7).with_input("view", "source", Input::Texture(spring));
    let (own, plain) = (game.spawn(own), game.spawn(root(&game)));
    game.world().entity_mut(own).observe(
        |ready: On<SimSceneReady>, roots: Query<&SceneInstance>, mut count: ResMut<Readiness>| {
            assert!(roots.get(ready.entity).unwrap().get("water").is_some());
            count.0 += 1;
        },
    );
    let textures =
        [(own, "water"), (own, "view"), (plain, "water")].map(|(root, name)| find(&mut game, root, name));
    game.play(1);
    game.rewrite(PATH, pond(2, "view"));
    game.until(|game| game.world().resource::<Readiness>().0 == 2);
    game.play(1);
    assert_eq!(textures.map(|texture| game.value(texture)), [14.0, 100.0, 3.0]);

    game.edit::<SimSceneRoot>(own).set_param("water", "amount", 9);
    game.play(3);
    assert_eq!(game.value(textures[0]), 14.0 + 18.0 + 1000.0);
    game.edit::<SimSceneRoot>(own).restart();
    game.play(5);
    assert_eq!(game.value(textures[0]), 36.0 + 1000.0, "the timeline plays again");
    assert_eq!((game.world().resource::<Readiness>().0, game.errors), (3, vec![]));
}

#[test]
fn a_scene_is_read_in_the_frame_in_which_it_is_despawned() {
    let mut game = Game::new();
    game.files.write(PATH, pond(1, "view"));
    let root = game.spawn(root(&game));
    find(&mut game, root, "view");
    game.play(2);
    let [read, typo] =
        ["view", "typo"].map(|name| game.edit::<SimSceneRoot>(root).requests(name).read_at(Vec2::ZERO));
    game.world().despawn(root);
    assert_eq!((game.answer(read), game.failures[0].id), (vec![2.0], typo));
}

#[test]
fn a_scene_has_loaded_once_its_shaders_imports_and_images_have() {
    let scene = r#"(textures: {"a": (size: D2(1, 1), init: (texture: Image("a.png")), material: (shader: "a.wgsl"))})"#;
    let mut game = Game::new();
    game.files.write("a.ron", scene);
    game.files.write(
        "a.wgsl",
        "import super::b::B; @fragment fn a(in: Fragment) -> @location(0) vec4f { return B; }",
    );
    game.files.write("b.wgsl", "const B = vec4f(1.0);");
    game.files.write("a.png", ADD);
    game.files.write_meta("a.png", r#"(meta_format_version: "1.0", asset: Ignore)"#);
    let late = ["a.wgsl", "b.wgsl", "a.png"];
    late.into_iter().for_each(|path| game.files.hold(path));
    let handle: Handle<SimScene> = game.server().load("a.ron");
    for path in late {
        game.play(20);
        assert!(!game.server().is_loaded_with_dependencies(&handle), "{path}");
        game.files.release(path);
    }
    game.until(|game| game.server().is_loaded_with_dependencies(&handle));

    game.files.write("broken.ron", scene.replace("a.wgsl", "missing.wgsl"));
    let handle: Handle<SimScene> = game.server().load("broken.ron");
    game.until(|game| game.server().recursive_dependency_load_state(&handle).is_failed());
    assert!(game.server().is_loaded(&handle));
}
