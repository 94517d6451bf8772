//! A simulation of one scene, with its textures at hand by name.

use std::sync::LazyLock;

use simtex::bevy_ecs::component::Mutable;
use simtex::bevy_ecs::prelude::*;
use simtex::*;

pub static GPU: LazyLock<Gpu> = LazyLock::new(|| Gpu::headless().unwrap());

/// Small passes whose results are easy to work out. Scenes call it `basic.wgsl`.
pub const BASIC: &str = include_str!("basic.wgsl");

pub struct Rig(pub Simulation);

impl Rig {
    pub fn new(scene: &str) -> Self {
        Self::on(Simulation::new(&GPU), scene)
    }

    pub fn without_gpu(scene: &str) -> Self {
        Self::on(Simulation::without_gpu(), scene)
    }

    /// A scene of one texture, called "t".
    pub fn single(texture: &str) -> Self {
        Self::new(&single(texture))
    }

    pub fn on(mut simulation: Simulation, scene: &str) -> Self {
        simulation.spawn(&Scene::parse(scene, "test.ron").unwrap());
        Self(simulation).with("basic.wgsl", BASIC)
    }

    pub fn with(mut self, path: &str, contents: impl AsRef<[u8]>) -> Self {
        self.write(path, contents);
        self
    }

    pub fn write(&mut self, path: &str, contents: impl AsRef<[u8]>) {
        self.world().resource_mut::<Library>().insert(path, contents);
    }

    pub fn world(&mut self) -> &mut World {
        self.0.world_mut()
    }

    #[track_caller]
    pub fn run(&mut self, frames: u64) -> &mut Self {
        self.0.run(frames).unwrap();
        self
    }

    /// Runs a frame that must fail, with a message that holds each of these words.
    #[track_caller]
    pub fn fail(&mut self, words: &[&str]) -> Errors {
        let errors = self.0.step().expect_err("the frame has no error");
        for word in words {
            assert!(errors.to_string().contains(word), "`{word}` is not in: {errors}");
        }
        errors
    }

    pub fn entity(&self, name: &str) -> Entity {
        self.0.find(name).unwrap()
    }

    pub fn get<C: Component>(&self, name: &str) -> &C {
        self.0.world().get(self.entity(name)).unwrap()
    }

    pub fn edit<C: Component<Mutability = Mutable>>(&mut self, name: &str) -> Mut<'_, C> {
        let entity = self.entity(name);
        self.world().get_mut(entity).unwrap()
    }

    pub fn ask(&mut self, name: &str) -> Mut<'_, Requests> {
        self.edit(name)
    }

    /// The work of the latest frame.
    pub fn counts(&self, name: &str) -> Counts {
        self.get::<Stats>(name).frame
    }

    pub fn texels(&mut self, name: &str) -> Texels {
        self.0.read(self.entity(name)).unwrap()
    }

    pub fn reds(&mut self, name: &str) -> Vec<f64> {
        self.texels(name).iter().map(|texel| texel[0]).collect()
    }

    /// The red of a texture that must be the same everywhere.
    #[track_caller]
    pub fn red(&mut self, name: &str) -> f64 {
        let reds = self.reds(name);
        assert!(reds.iter().all(|&red| red == reds[0]), "{name} is uneven: {reds:?}");
        reds[0]
    }
}

pub fn single(texture: &str) -> String {
    format!(r#"(textures: {{"t": ({texture})}})"#)
}

/// The fields of a 4 x 4 texture that adds 1 in each update.
pub const COUNTER: &str =
    r#"size: D2(4, 4), double_buffered: true, material: (shader: "basic.wgsl", pass: "count")"#;

/// The fields of a 4 x 4 texture that shows this input.
pub fn follower(input: &str) -> String {
    format!(
        r#"size: D2(4, 4), material: (shader: "basic.wgsl", pass: "follow", inputs: {{"source": {input}}})"#
    )
}

/// Each place of a texture of this size, in the order of its texels.
pub fn places([width, height, layers]: [u32; 3]) -> impl Iterator<Item = [u32; 3]> {
    (0..layers).flat_map(move |z| (0..height).flat_map(move |y| (0..width).map(move |x| [x, y, z])))
}

#[track_caller]
pub fn assert_near(found: [f64; 4], expected: [f64; 4], tolerance: f64, what: impl std::fmt::Debug) {
    let is_near = found.iter().zip(expected).all(|(found, expected)| (found - expected).abs() <= tolerance);
    assert!(is_near, "{what:?}: found {found:?}, expected {expected:?}");
}
