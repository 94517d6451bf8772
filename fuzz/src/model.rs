//! Any bytes are a model or an error.
#![no_main]

use std::io;
use std::sync::Arc;
use std::task::Poll;

/// Every path leads to the same bytes.
struct Always(Arc<[u8]>);

impl simtex::Loader for Always {
    fn load(&mut self, _: &str, _: u64) -> Poll<io::Result<Arc<[u8]>>> {
        Poll::Ready(Ok(self.0.clone()))
    }
}

// A glTF file is known by its content, whatever its name.
const SCENE: &str = r#"(textures: {"a": (size: D2(1, 1), material: (
    shader: "simtex::seams", passes: {"pad": (scatter: (vertex: "v", mesh: Model("a.obj")))},
))})"#;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    // Listing a scene's files reads its models.
    _ = simtex::Scene::parse(SCENE, "fuzz.ron").map(|scene| scene.files(&mut Always(bytes.into())));
});
