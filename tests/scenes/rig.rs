//! A running scene whose textures a test changes and reads by name.

use std::path::{Path, PathBuf};
use std::sync::LazyLock;

use simtex::bevy_ecs::component::Mutable;
use simtex::bevy_ecs::prelude::*;
use simtex::glam::DVec4;
use simtex::{
    Clock, FileFormat, Gpu, Initialization, Input, Library, Scene, SimMaterial, SimTexture, Simulation,
    Texels, TextureFormat, TextureSize, Value,
};

static GPU: LazyLock<Gpu> = LazyLock::new(|| Gpu::headless().unwrap_or_else(|error| panic!("{error}")));

pub fn scene_folder() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../assets/scenes")
}

pub struct Rig(Simulation);

impl Rig {
    pub fn new(scene: &Scene) -> Self {
        let mut simulation = Simulation::new(&GPU);
        simulation.spawn(scene);
        Self(simulation)
    }

    /// A shipped scene, with only these of its textures.
    pub fn open(name: &str, keep: &[&str]) -> Self {
        let scene = Scene::open(scene_folder().join(format!("{name}.ron")))
            .unwrap_or_else(|errors| panic!("{errors}"));
        let mut rig = Self::new(&scene);
        for texture in scene.names().filter(|texture| !keep.contains(texture)) {
            let entity = rig.entity(texture);
            rig.0.world_mut().despawn(entity);
        }
        rig
    }

    fn entity(&self, texture: &str) -> Entity {
        self.0.find(texture).unwrap_or_else(|| panic!("there is no texture {texture:?}"))
    }

    pub fn get<C: Component<Mutability = Mutable>>(&mut self, texture: &str) -> Mut<'_, C> {
        let entity = self.entity(texture);
        self.0.world_mut().get_mut(entity).unwrap()
    }

    pub fn clock(&mut self) -> Mut<'_, Clock> {
        self.0.world_mut().resource_mut()
    }

    pub fn resize(&mut self, texture: &str, size: TextureSize) {
        self.get::<SimTexture>(texture).size = size;
    }

    pub fn set_param(&mut self, texture: &str, param: &str, value: impl Into<Value>) {
        self.get::<SimMaterial>(texture).set_param(param, value);
    }

    pub fn add_file(&mut self, path: &str, contents: impl AsRef<[u8]>) {
        self.0.world_mut().resource_mut::<Library>().insert(path, contents);
    }

    /// Makes a texture start from these texels.
    pub fn start_from(&mut self, texture: &str, field: &Field) {
        let bytes =
            field.texels.iter().flat_map(|texel| texel.as_vec4().to_array()).flat_map(f32::to_le_bytes);
        let texels =
            Texels::new(TextureFormat::Rgba32Float, field.size.map(|side| side as u32), bytes.collect());
        let path = format!("{texture}.npy");
        self.add_file(&path, texels.unwrap().encode(FileFormat::Npy).unwrap());
        *self.get(texture) = Initialization::from_texture(Input::Raw(path));
    }

    pub fn run(&mut self, frames: u64) {
        self.0.run(frames).unwrap_or_else(|errors| panic!("{errors}"));
    }

    /// A texture's texels, which must be finite: a NaN would slip through `max`.
    pub fn read(&mut self, texture: &str) -> Field {
        let texels = self.0.read(self.entity(texture)).unwrap();
        let field = Field {
            size: texels.size().map(|side| side as i32),
            texels: texels.iter().map(DVec4::from).collect(),
        };
        assert!(field.texels.iter().all(|texel| texel.is_finite()), "{texture:?} is not finite");
        field
    }
}

/// Texels on the CPU, row by row and layer by layer.
#[derive(Clone, PartialEq)]
pub struct Field {
    pub size: [i32; 3],
    pub texels: Vec<DVec4>,
}

impl Field {
    pub fn new(size: [i32; 3], texel: impl Fn(i32, i32, i32) -> DVec4) -> Self {
        Self { size, texels: places(size).map(|[x, y, z]| texel(x, y, z)).collect() }
    }

    /// A texel, wrapping round on each axis.
    pub fn at(&self, x: i32, y: i32, z: i32) -> DVec4 {
        let [width, height, depth] = self.size;
        self.texels
            [((z.rem_euclid(depth) * height + y.rem_euclid(height)) * width + x.rem_euclid(width)) as usize]
    }

    pub fn iter(&self) -> impl Iterator<Item = ([i32; 3], DVec4)> {
        places(self.size).zip(self.texels.iter().copied())
    }

    pub fn sum(&self) -> DVec4 {
        self.texels.iter().sum()
    }

    pub fn mean(&self) -> DVec4 {
        self.sum() / self.texels.len() as f64
    }

    /// The largest `measure` of a texel.
    pub fn max(&self, measure: impl Fn([i32; 3], DVec4) -> f64) -> f64 {
        self.iter().map(|(place, texel)| measure(place, texel)).fold(f64::MIN, f64::max)
    }

    /// The 9-point Laplacian in a layer.
    pub fn laplacian9(&self, x: i32, y: i32) -> DVec4 {
        let weights = [[1.0, 4.0, 1.0], [4.0, -20.0, 4.0], [1.0, 4.0, 1.0]];
        let terms = places([3, 3, 1])
            .map(|[i, j, _]| weights[j as usize][i as usize] * self.at(x + i - 1, y + j - 1, 0));
        terms.sum::<DVec4>() / 6.0
    }
}

fn places([width, height, depth]: [i32; 3]) -> impl Iterator<Item = [i32; 3]> {
    (0..width * height * depth)
        .map(move |index| [index % width, index / width % height, index / (width * height)])
}

/// Prints a figure, and fails unless it is below the limit.
#[track_caller]
pub fn assert_below(what: &str, measured: f64, limit: f64) {
    println!("{what}: {measured:.3e} (limit {limit:.1e})");
    assert!(measured < limit, "{what} is {measured}, which is not below {limit}");
}
