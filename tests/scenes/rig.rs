//! A running scene whose textures a test changes and reads by name.

use std::path::{Path, PathBuf};
use std::sync::LazyLock;

use simtex::bevy_ecs::component::Mutable;
use simtex::bevy_ecs::prelude::*;
use simtex::glam::{DVec2, DVec4, IVec2};
use simtex::{
    Clock, FileFormat, Gpu, Initialization, Input, Library, Requests, Scene, SceneInstance, SimMaterial,
    SimTexture, Simulation, Stats, Texels, TextureFormat, TextureSize, Value, Wrap, Zone,
};

static GPU: LazyLock<Gpu> = LazyLock::new(|| Gpu::headless().unwrap_or_else(|error| panic!("{error}")));

pub fn scene_folder() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../assets/scenes")
}

pub struct Rig {
    simulation: Simulation,
    root: Entity,
}

impl Rig {
    pub fn new(scene: &Scene) -> Self {
        Self::on(&GPU, scene)
    }

    pub fn on(gpu: &Gpu, scene: &Scene) -> Self {
        let mut simulation = Simulation::new(gpu);
        let root = simulation.spawn(scene);
        Self { simulation, root }
    }

    /// A shipped scene, with only these of its textures.
    pub fn open(name: &str, keep: &[&str]) -> Self {
        let scene = Scene::open(scene_folder().join(format!("{name}.ron")))
            .unwrap_or_else(|errors| panic!("{errors}"));
        let mut rig = Self::new(&scene);
        for texture in scene.names().filter(|texture| !keep.contains(texture)) {
            let entity = rig.entity(texture);
            rig.simulation.world_mut().despawn(entity);
        }
        rig
    }

    fn entity(&self, texture: &str) -> Entity {
        self.simulation.find(texture).unwrap_or_else(|| panic!("there is no texture {texture:?}"))
    }

    pub fn get<C: Component<Mutability = Mutable>>(&mut self, texture: &str) -> Mut<'_, C> {
        let entity = self.entity(texture);
        self.simulation.world_mut().get_mut(entity).unwrap()
    }

    pub fn instance(&mut self) -> Mut<'_, SceneInstance> {
        self.simulation.world_mut().get_mut(self.root).unwrap()
    }

    /// Sets a param that the scene declares.
    pub fn set(&mut self, param: &str, value: impl Into<Value>) {
        self.instance().set(param, value).unwrap();
    }

    /// Fills a declared input with a new texture of these texels.
    pub fn fill(&mut self, input: &str, layout: SimTexture, field: &Field) {
        let init = self.initialization(input, field);
        let texture = self.simulation.world_mut().spawn((layout, init)).id();
        self.instance().set_input(input, Input::Texture(texture)).unwrap();
    }

    /// Stamps with the scene's brush.
    pub fn stamp(&mut self, mut zone: Zone) {
        let scene = self.instance().scene().clone();
        let brush = scene.brush().unwrap();
        zone.pass = zone.pass.or(brush.pass.map(str::to_owned));
        self.get::<Requests>(brush.texture).stamp(zone);
    }

    /// The texels that all textures shaded in the latest frame.
    pub fn shaded(&mut self) -> u64 {
        let world = self.simulation.world_mut();
        world.query::<&Stats>().iter(world).map(|stats| stats.frame.shaded_texels).sum()
    }

    pub fn clock(&mut self) -> Mut<'_, Clock> {
        self.simulation.world_mut().resource_mut()
    }

    pub fn resize(&mut self, texture: &str, size: TextureSize) {
        self.get::<SimTexture>(texture).size = size;
    }

    pub fn set_param(&mut self, texture: &str, param: &str, value: impl Into<Value>) {
        self.get::<SimMaterial>(texture).set_param(param, value);
    }

    pub fn add_file(&mut self, path: &str, contents: impl AsRef<[u8]>) {
        self.simulation.world_mut().resource_mut::<Library>().insert(path, contents);
    }

    /// Makes a texture start from these texels.
    pub fn start_from(&mut self, texture: &str, field: &Field) {
        *self.get(texture) = self.initialization(texture, field);
    }

    /// The same for a texture of an effect, which writes its own `init` until its inputs have settled.
    pub fn restart_from(&mut self, texture: &str, field: &Field) {
        let delta = std::mem::take(&mut self.clock().delta);
        self.run(1);
        self.clock().delta = delta;
        self.start_from(texture, field);
        self.get::<Requests>(texture).initialize();
    }

    fn initialization(&mut self, name: &str, field: &Field) -> Initialization {
        let bytes =
            field.texels.iter().flat_map(|texel| texel.as_vec4().to_array()).flat_map(f32::to_le_bytes);
        let texels =
            Texels::new(TextureFormat::Rgba32Float, field.size.map(|side| side as u32), bytes.collect());
        let path = format!("{name}.npy");
        self.add_file(&path, texels.unwrap().encode(FileFormat::Npy).unwrap());
        Initialization::from_texture(Input::Raw(path))
    }

    pub fn run(&mut self, frames: u64) {
        self.simulation.run(frames).unwrap_or_else(|errors| panic!("{errors}"));
    }

    /// Runs for so many seconds, at so many frames a second.
    pub fn run_for(&mut self, seconds: f64, fps: f64) {
        self.clock().delta = 1.0 / fps;
        self.run((seconds * fps).round() as u64);
    }

    /// A buffer of elements that take 16 bytes each, as floats.
    pub fn read_elements(&mut self, buffer: &str) -> Vec<[f32; 4]> {
        self.simulation.read_elements(self.entity(buffer)).unwrap().to_vec().unwrap()
    }

    /// A texture's texels, which must be finite: a NaN would slip through `max`.
    pub fn read(&mut self, texture: &str) -> Field {
        let texels = self.simulation.read(self.entity(texture)).unwrap();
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

    /// One layer, whose texels follow from the places of their centres, from 0 to 1.
    pub fn by_uv(size: [i32; 2], texel: impl Fn(DVec2) -> DVec4) -> Self {
        let extent = IVec2::from(size).as_dvec2();
        Self::new([size[0], size[1], 1], |x, y, _| texel((IVec2::new(x, y).as_dvec2() + 0.5) / extent))
    }

    /// The means of blocks of 2 by 2.
    pub fn halved(&self) -> Self {
        let [width, height, depth] = self.size;
        Self::new([width / 2, height / 2, depth], |x, y, z| {
            places([2, 2, 1]).map(|[i, j, _]| self.at(2 * x + i, 2 * y + j, z)).sum::<DVec4>() / 4.0
        })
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

    /// The root mean square of each texel's `measure`.
    pub fn rms(&self, measure: impl Fn([i32; 3], DVec4) -> f64) -> f64 {
        let squares = self.iter().map(|(place, texel)| measure(place, texel).powi(2));
        (squares.sum::<f64>() / self.texels.len() as f64).sqrt()
    }

    /// The largest difference of a channel from that of the same texel of `other`.
    pub fn distance(&self, other: &Self) -> f64 {
        assert_eq!(self.size, other.size);
        self.max(|[x, y, z], texel| (texel - other.at(x, y, z)).abs().max_element())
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

/// The texel that a wrap mode reads for an index on an axis of this length.
pub fn wrapped(index: i32, length: i32, wrap: Wrap) -> i32 {
    match wrap {
        Wrap::Repeat => index.rem_euclid(length),
        Wrap::Mirror => index.rem_euclid(2 * length).min((-1 - index).rem_euclid(2 * length)),
        _ => index.clamp(0, length - 1),
    }
}

/// Prints a figure, and fails unless it is below the limit.
#[track_caller]
pub fn assert_below(what: &str, measured: f64, limit: f64) {
    println!("{what}: {measured:.3e} (limit {limit:.1e})");
    assert!(measured < limit, "{what} is {measured}, which is not below {limit}");
}
