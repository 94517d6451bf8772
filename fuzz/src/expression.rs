//! Any text in an `Expr` is refused at its place, or gives finite settings whatever its param becomes.
#![no_main]

use simtex::bevy_ecs::prelude::*;
use simtex::bevy_ecs::system::RunSystemOnce;
use simtex::schema::Formula;
use simtex::{Clock, Scene, SceneFile, SceneInstance, SimMaterial, SimTexture, Value, play_timelines};

const SCENE: &str = r#"(
    params: {"x": (default: 3), "tint": (default: Srgb(1, 0.5, 0))},
    textures: {
        "a": (size: D2(8, 4), mips: Auto),
        "b": (size: Cube(1), material: (shader: "a.wgsl", params: {"v": 0}), zones: [(repeat: 2)]),
    },
)"#;

/// A number of any kind, a size, and a number that may read `turn`.
const PLACES: [&[&str]; 3] = [&["material", "params", "v"], &["size", "0"], &["zones", "0", "rotation"]];

libfuzzer_sys::fuzz_target!(|text: &str| {
    for place in PLACES {
        let mut file = SceneFile::parse(SCENE, "fuzz.ron").unwrap();
        file.set_formula(&[&["textures", "b"], place].concat(), Formula::Expr(text.to_owned()));
        match Scene::parse(file.to_ron().unwrap(), "fuzz.ron") {
            Ok(scene) => run(&scene),
            Err(errors) => assert!(errors[0].to_string().ends_with('^'), "{errors}"),
        }
    }
});

fn run(scene: &Scene) {
    let mut world = World::new();
    world.init_resource::<Clock>();
    let root = scene.spawn(&mut world);
    for x in [0.0, -1.5, 1e300] {
        let mut instance = world.get_mut::<SceneInstance>(root).unwrap();
        instance.set("x", x).unwrap();
        let texture = instance.output();
        world.run_system_once(play_timelines).unwrap();
        let value = &world.get::<SimMaterial>(texture).unwrap().params["v"];
        assert!(matches!(value, Value::Number(number) if number.is_finite()));
        assert!(world.get::<SimTexture>(texture).unwrap().size.extent().x > 0);
    }
}
