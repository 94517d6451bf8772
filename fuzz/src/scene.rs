//! Any bytes are a scene or errors, and a scene that is written reads back as the same text.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Ok(scene) = simtex::Scene::parse(bytes, "fuzz.ron") {
        scene.spawn(&mut simtex::bevy_ecs::world::World::new());
        let write = |scene: &simtex::Scene| scene.to_file("fuzz.ron").unwrap().to_ron().unwrap();
        let text = write(&scene);
        assert_eq!(write(&simtex::Scene::parse(&text, "fuzz.ron").unwrap()), text);
    }
});
