//! Any bytes are a scene or errors, and a scene that is written reads back as the same text.
#![no_main]

use std::io;
use std::sync::Arc;
use std::task::Poll;

use simtex::{Errors, Loader, Scene};

/// Keeps the paths in an input away from the disk. Built-in effects need no file.
struct NoFiles;

impl Loader for NoFiles {
    fn load(&mut self, _: &str, _: u64) -> Poll<io::Result<Arc<[u8]>>> {
        Poll::Ready(Err(io::ErrorKind::NotFound.into()))
    }
}

fn parse(bytes: &[u8]) -> Result<Scene, Errors> {
    let Poll::Ready(scene) = Scene::parse_with(bytes, "fuzz.ron", &mut NoFiles) else {
        panic!("no file is pending")
    };
    scene
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Ok(scene) = parse(bytes) {
        scene.spawn(&mut simtex::bevy_ecs::world::World::new());
        let write = |scene: &Scene| scene.to_file("fuzz.ron").unwrap().to_ron().unwrap();
        let text = write(&scene);
        assert_eq!(write(&parse(text.as_bytes()).unwrap()), text);
    }
});
