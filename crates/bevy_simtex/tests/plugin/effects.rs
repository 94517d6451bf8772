//! Scenes that declare params and inputs, and scenes within scenes.

use bevy::prelude::*;
use bevy_simtex::prelude::*;
use simtex::schema::ParamKind;
use simtex::{ErrorKind, FileFormat, Texels, Value, WarningKind};

use crate::game::{Game, counter};
use crate::inputs::{row, set_image};
use crate::scenes::find;

/// Grows by `rate` times `gain` in each frame.
const TANK: &str = r#"(
    params: {"rate": (default: 1, range: (0, 100), doc: "Litres a frame"), "gain": (kind: Int, default: 1)},
    presets: {"flood": {"rate": 50}, "double": {"gain": 2}},
    textures: {"level": (
        size: D2(2, 2), format: R32Float, double_buffered: true,
        material: (shader: "../add.wgsl", params: {"amount": Expr("rate * gain")}),
    )},
)"#;

const FARM: &str = r#"(effects: {
    "near": (scene: "fx/tank.ron"),
    "far": (scene: "fx/tank.ron", params: {"rate": 10}),
})"#;

/// Has the size of its input, and its last texel.
const MIRROR: &str = r#"(
    inputs: {"source": (default: Color(7, 0, 0))},
    textures: {"view": (
        size: Like("source"), format: R32Float,
        material: (shader: "show.wgsl", inputs: {"source": Input("source")}),
    )},
)"#;

fn game() -> Game {
    let game = Game::new();
    for (path, scene) in [("fx/tank.ron", TANK), ("farm.ron", FARM), ("mirror.ron", MIRROR)] {
        game.files.write(path, scene);
    }
    game
}

fn root(game: &Game, path: &'static str) -> SimSceneRoot {
    SimSceneRoot::new(game.server().load(path))
}

fn rise(game: &mut Game, texture: Entity) -> f64 {
    let before = game.value(texture);
    game.play(1);
    game.value(texture) - before
}

fn after_a_frame(game: &mut Game, texture: Entity) -> Vec<f64> {
    let id = game.ask(texture);
    game.play(1);
    game.answer(id)
}

#[test]
fn params_are_listed_set_read_and_reset() {
    let mut game = game();
    let tank = root(&game, "fx/tank.ron").with_preset("flood").with_value("gain", 3).with_value("typo", 1);
    let (twin, tank) = (game.spawn(tank.clone()), game.spawn(tank));
    let [level, twins_level] = [tank, twin].map(|root| find(&mut game, root, "level"));
    let rate = &game.get::<SceneInstance>(tank).scene().params()["rate"];
    assert_eq!((rate.kind, rate.doc.as_str()), (ParamKind::Float, "Litres a frame"));
    assert_eq!(rate.range.as_deref().unwrap()[..], [0.0, 100.0]);
    assert_eq!(rise(&mut game, level), 150.0);

    game.edit::<SimSceneRoot>(tank).reset("gain");
    assert_eq!(rise(&mut game, level), 50.0);
    game.edit::<SimSceneRoot>(tank).set_preset("double");
    assert_eq!(rise(&mut game, level), 2.0);
    game.edit::<SimSceneRoot>(tank).set("rate", 200);
    game.edit::<SimSceneRoot>(tank).restart();
    game.play(1);
    assert_eq!([game.value(level), rise(&mut game, twins_level)], [400.0, 150.0]);
    assert_eq!(game.get::<SceneInstance>(tank).value("rate"), Some(&Value::from(200)));
    assert_eq!(game.warnings.first().map(simtex::Warning::kind), Some(WarningKind::OutOfRange));
    assert_eq!(game.errors, []);
}

#[test]
fn reloading_an_effect_reaches_every_instance_and_keeps_its_state() {
    let mut game = game();
    let plain = game.spawn(root(&game, "farm.ron"));
    let own = game.spawn(root(&game, "farm.ron").with_param("near", "rate", 3).with_value("far/gain", 2));
    let names = [(plain, "near"), (plain, "far/level"), (own, "near"), (own, "far")];
    let levels = names.map(|(root, name)| find(&mut game, root, name));
    game.play(1);

    game.rewrite("fx/tank.ron", TANK.replace("rate * gain", "100 * rate * gain"));
    game.until(|game| game.get::<SimMaterial>(levels[0]).params["amount"] == 100.into());
    game.play(1);
    assert_eq!(levels.map(|level| game.value(level)), [101.0, 1010.0, 303.0, 2020.0]);
    assert_eq!(game.errors, []);
}

#[test]
fn a_scene_loads_once_its_broken_effect_is_fixed() {
    let mut game = game();
    game.files.write("fx/tank.ron", TANK.replace("size", "sise"));
    let farm = game.spawn(root(&game, "farm.ron"));
    game.until(|game| !game.errors.is_empty());
    assert!(game.errors[0].to_string().contains("fx/tank.ron:5:"), "{}", game.errors[0]);

    game.rewrite("fx/tank.ron", TANK);
    let far = find(&mut game, farm, "far");
    assert_eq!(rise(&mut game, far), 10.0);
    game.world().resource_mut::<SimSources>().insert("fx/tank.ron", TANK.replace("rate * gain", "-rate"));
    game.until(|game| rise(game, far) == -10.0);
}

#[test]
fn an_input_takes_a_colour_an_entity_or_an_image_and_its_size_is_followed_at_once() {
    let mut game = game();
    let mirror = game.spawn(root(&game, "mirror.ron"));
    let view = find(&mut game, mirror, "view");
    assert_eq!(after_a_frame(&mut game, view), [7.0]);

    let shown = game.reserve_image();
    let spring = game.spawn((counter(5.0), SimImage(shown.clone())));
    game.until_running(&[spring]);
    game.edit::<SimSceneRoot>(mirror).fill("source", spring);
    assert_eq!(after_a_frame(&mut game, view), [5.0; 16]);
    game.edit::<SimSceneRoot>(mirror).fill("source", shown);
    assert_eq!(after_a_frame(&mut game, view), [10.0; 16]);

    let image = game.world().add_asset(row(&[1.0, 2.0]));
    game.edit::<SimSceneRoot>(mirror).fill("source", image.clone());
    game.play(1);
    assert_eq!(after_a_frame(&mut game, view), [2.0; 2]);
    set_image(&mut game, &image, row(&[1.0, 2.0, 3.0]));
    assert_eq!(after_a_frame(&mut game, view), [3.0; 3]);

    game.edit::<SimSceneRoot>(mirror).reset_input("source");
    assert_eq!(after_a_frame(&mut game, view), [7.0]);
    let world = game.world();
    assert_eq!(world.query::<&InputImage>().iter(world).count(), 0);
    assert_eq!(game.errors, []);
}

#[test]
fn a_size_follows_an_image_file_through_a_reload() {
    let npy = |width: u32| {
        let bytes = (1..=width).flat_map(|value| (value as f32).to_le_bytes()).collect();
        Texels::new(TextureFormat::R32Float, [width, 1, 1], bytes).unwrap().encode(FileFormat::Npy).unwrap()
    };
    let mut game = game();
    game.files.write("ramp.npy", npy(3));
    let mirror = game.spawn(root(&game, "mirror.ron").with_filled("source", Input::Raw("ramp.npy".into())));
    let view = find(&mut game, mirror, "view");
    assert_eq!(after_a_frame(&mut game, view), [3.0; 3]);
    game.rewrite("ramp.npy", npy(5));
    game.until(|game| after_a_frame(game, view) == [5.0; 5]);
    assert_eq!(game.errors, []);
}

#[test]
fn a_built_in_scene_needs_no_file_and_waits_for_its_image() {
    let mut game = Game::new();
    let (source, blurred) = (game.reserve_image(), game.reserve_image());
    let blur = SimSceneRoot::new(SimScene::built_in("simtex::blur")).with_value("sigma", 1);
    let blur = game.spawn(blur.with_filled("source", source.clone()).with_output(SimImage(blurred.clone())));
    game.play(5);
    let result = game.get::<SceneInstance>(blur).output();
    assert!(game.get::<Status>(result).is_waiting());

    let mut impulse = [0.0; 15];
    impulse[7] = 1.0;
    set_image(&mut game, &source, row(&impulse));
    game.until_running(&[result]);
    let texels = after_a_frame(&mut game, result);
    assert_eq!(game.world().resource::<Assets<Image>>().get(&blurred).unwrap().size(), uvec2(15, 1));
    for (texel, x) in texels.into_iter().zip(-7..) {
        let gaussian = (-0.5 * f64::from(x * x)).exp() / std::f64::consts::TAU.sqrt();
        assert!((texel - gaussian).abs() < 1e-3, "{texel} at {x}");
    }
    assert_eq!(game.errors, []);
}

#[test]
fn an_input_that_nothing_fills_is_one_error() {
    let mut game = Game::new();
    game.spawn(SimSceneRoot::new(SimScene::built_in("simtex::blur")));
    game.play(5);
    assert_eq!(game.errors.iter().map(simtex::Error::kind).collect::<Vec<_>>(), [ErrorKind::Scene]);
    assert!(game.errors[0].to_string().contains("nothing fills this input"), "{}", game.errors[0]);
}
