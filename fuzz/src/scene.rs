//! Any bytes are a scene or errors.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Ok(scene) = simtex::Scene::parse(bytes, "fuzz.ron") {
        scene.spawn(&mut simtex::bevy_ecs::world::World::new());
    }
});
