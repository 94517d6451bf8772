//! Scenes as their authors and hosts meet them: text in, components or messages out.

mod errors;
mod files;
mod following;
mod groups;
mod instances;
mod mutations;
mod params;

use std::collections::HashMap;
use std::io;
use std::sync::Arc;
use std::task::Poll;

use bevy_ecs::prelude::*;
use bevy_ecs::system::RunSystemOnce;

use crate::*;

/// An effect that gives its material twice its `gain`, and is as large as its `source`.
const GAIN: &str = r#"(
    params: {"gain": (default: 2, range: (0, 10)), "bias": (default: 0)},
    presets: {"loud": {"gain": 9}, "lifted": {"bias": 1}},
    inputs: {"source": ()},
    textures: {"result": (size: Like("source"), material: (shader: "a.wgsl", params: {"v": Expr("2 * gain")}, inputs: {"s": Input("source")}))},
)"#;

fn parse(text: &str) -> Scene {
    Scene::parse(text, "art/test.ron").unwrap()
}

/// Files in memory. `gain.ron` is always among them.
struct Folder {
    files: HashMap<String, String>,
    /// Each path that was asked for, in order.
    asked: Vec<String>,
    /// Each file is pending the first time.
    is_slow: bool,
}

impl Folder {
    fn with(files: &[(&str, &str)]) -> Self {
        let files = [("gain.ron", GAIN)].iter().chain(files).map(|&(path, text)| (path.into(), text.into()));
        Self { files: files.collect(), asked: Vec::new(), is_slow: false }
    }

    fn parse(&mut self, text: &str) -> Result<Scene, Errors> {
        loop {
            if let Poll::Ready(scene) = Scene::parse_with(text, "main.ron", self) {
                return scene;
            }
        }
    }
}

impl Loader for Folder {
    fn load(&mut self, path: &str, _: u64) -> Poll<io::Result<Arc<[u8]>>> {
        let is_late = self.is_slow && !self.asked.iter().any(|asked| asked == path);
        self.asked.push(path.to_owned());
        let text = self.files.get(path).ok_or(io::ErrorKind::NotFound.into());
        if is_late { Poll::Pending } else { Poll::Ready(text.map(|text| text.as_bytes().into())) }
    }
}

/// An instance in a world that runs this stage alone, in frames of a quarter of a second.
struct Stage {
    world: World,
    root: Entity,
}

impl Stage {
    fn new(text: &str) -> Self {
        Self::of(&Folder::with(&[]).parse(text).unwrap())
    }

    fn of(scene: &Scene) -> Self {
        let mut world = World::new();
        world.init_resource::<Clock>();
        world.resource_mut::<Clock>().delta = 0.25;
        world.init_resource::<crate::device::Capabilities>();
        world.init_resource::<Messages<Error>>();
        world.init_resource::<Messages<Warning>>();
        Self { root: scene.spawn(&mut world), world }
    }

    /// Runs a frame, and returns its errors.
    fn step(&mut self) -> Vec<String> {
        self.world.clear_trackers();
        self.world.run_system_once(play_timelines).unwrap();
        self.world.resource_mut::<Messages<Error>>().drain().map(|error| error.to_string()).collect()
    }

    #[track_caller]
    fn run(&mut self, frames: usize) -> &mut Self {
        for _ in 0..frames {
            assert_eq!(self.step(), [""; 0]);
        }
        self
    }

    fn instance(&mut self) -> Mut<'_, SceneInstance> {
        self.world.get_mut(self.root).unwrap()
    }

    fn set(&mut self, param: &str, value: impl Into<Value>) -> &mut Self {
        self.instance().set(param, value).unwrap();
        self
    }

    fn entity(&self, name: &str) -> Entity {
        self.world.get::<SceneInstance>(self.root).unwrap().get(name).unwrap()
    }

    fn get<C: Component>(&self, name: &str) -> &C {
        self.world.get(self.entity(name)).unwrap()
    }

    fn size(&self, name: &str) -> TextureSize {
        self.get::<SimTexture>(name).size
    }

    /// The param `v` of a texture's material.
    fn v(&self, name: &str) -> f64 {
        let Value::Number(number) = self.get::<SimMaterial>(name).params["v"] else {
            panic!("`v` is no number")
        };
        number
    }
}
