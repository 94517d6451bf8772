//! Mostly calm scenes, woken in every way that there is, give the bits of reference mode for a part of its work.

use fastrand::Rng;
use simtex::TextureFormat::{R32Float, Rgba8Unorm};
use simtex::bevy_ecs::prelude::*;
use simtex::glam::{IVec2, UVec2, Vec2};
use simtex::*;

use super::{scatter_over_parts, scene_count};
use crate::rig::GPU;

const FRAMES: usize = 24;
/// No side is a multiple of a tile. The last is too small to have tiles at all. A card's tiles start at twice these.
const SIZES: [(u32, u32); 5] = [(300, 230), (300, 230), (257, 263), (601, 130), (150, 115)];
const KINDS: [(TextureFormat, Wrap); 2] = [(R32Float, Wrap::Clamp), (Rgba8Unorm, Wrap::Repeat)];

fn write_shaders(world: &mut World, loss: &str) {
    let text = include_str!("calm.wgsl").replace("0.1875", loss);
    let mut library = world.resource_mut::<Library>();
    library.insert("pair.wgsl", text.clone() + include_str!("calm_pair.wgsl"));
    library.insert("calm.wgsl", text);
}

struct Pond {
    random: Rng,
    scale: u32,
    /// Those with a material.
    drawn: Vec<Entity>,
    /// Those, and their outputs.
    textures: Vec<Entity>,
    group: Entity,
}

impl Pond {
    fn spawn(world: &mut World, seed: u64, model: CostModel) -> Self {
        let mut random = Rng::with_seed(seed);
        let drawn: Vec<_> = (0..random.usize(2..4)).map(|_| world.spawn_empty().id()).collect();
        let scale = if model == CostModel::Card { 2 } else { 1 };
        let mut pond =
            Self { random, scale, textures: drawn.clone(), drawn, group: world.spawn_empty().id() };
        (0..pond.drawn.len()).for_each(|index| pond.spawn_texture(world, index));
        if pond.one_in(3) {
            let rounds = Updates::default().with_steps(pond.random.u32(1..3));
            world.entity_mut(pond.group).insert((SimGroup::new(pond.drawn[..2].iter().copied()), rounds));
        }
        pond
    }

    fn spawn_texture(&mut self, world: &mut World, index: usize) {
        let (width, height) = self.pick(&SIZES);
        let mut texture = self.texture(TextureSize::D2(self.scale * width, self.scale * height));
        let passes: &[&str] = match (index, self.one_in(2)) {
            (0, _) | (_, true) => {
                &["spread", "spread", "spread", "leap", "stain", "holes", "rot", "pair", "pair"]
            }
            _ => &["follow", "follow", "slope", "slope", "mirror"],
        };
        let pass = self.pick(passes);
        texture.double_buffered = passes.len() > 5 || self.one_in(3);
        let mut material = SimMaterial::new(if pass == "pair" { "pair.wgsl" } else { "calm.wgsl" })
            .with_pass(pass)
            .with_param("spark", Vec2::new(30.0, 63.0))
            .with_input("source", self.input(index))
            .with_pass_settings("stain", PassSettings::default().with_blend(Blend::Max));
        if pass == "pair" {
            let echo = world.spawn(self.texture(texture.size)).id();
            self.textures.push(echo);
            material = material.with_output("echo", echo);
        }
        let updates = Updates::default().with_steps(self.pick(&[1, 1, 2]));
        world.entity_mut(self.drawn[index]).insert((texture, material, updates, self.zones()));
    }

    fn texture(&mut self, size: TextureSize) -> SimTexture {
        let (format, wrap) = self.pick(&KINDS);
        let mut texture = SimTexture::new(size).with_format(format).with_mips(self.pick(&[
            Mips::Off,
            Mips::Off,
            Mips::Auto,
        ]));
        (texture.sampler.wrap, texture.double_buffered) = (wrap, true);
        texture
    }

    /// `Texture` looks only at earlier textures, and so makes no cycle.
    fn input(&mut self, index: usize) -> Input {
        match index > 0 && !self.one_in(4) {
            true => Input::Texture(self.drawn[self.random.usize(..index)]),
            false => Input::Previous(self.textures[self.random.usize(..self.textures.len())]),
        }
    }

    fn zones(&mut self) -> Zones {
        let halves =
            [0.26, 0.77].map(|x| Zone::new(Vec2::new(x, 0.45), Vec2::new(0.48, 0.9)).with_swap(false));
        match self.random.u8(..8) {
            0 => Zones::new(halves),
            1 => Zones::new([halves[0].clone().with_rotation(20.0)]),
            _ => Zones::default(),
        }
        .with_wrap(true)
    }

    fn disturb(&mut self, world: &mut World) {
        let index = self.random.usize(..self.drawn.len());
        let any = self.textures[self.random.usize(..self.textures.len())];
        let (event, mut requests) = (self.random.u8(..48), Requests::default());
        let mut entity = world.entity_mut(if event < 8 { any } else { self.drawn[index] });
        let (id, texture) = (entity.id(), *entity.get::<SimTexture>().unwrap());
        let (room, patch) = (texture.size.extent().truncate() - 9, UVec2::splat(9));
        let [from, to] = [(); 2].map(|()| UVec2::new(self.random.u32(..=room.x), self.random.u32(..=room.y)));
        match event {
            0 => requests.initialize(),
            1 | 2 => requests.copy(TextureCopy::new(id, Region::new(from, patch)).with_origin(to)),
            3 | 4 => requests.write(
                Region::new(to, patch),
                Texels::new(texture.format, [9, 9, 1], vec![0x3f; 324]).unwrap(),
            ),
            5 | 6 => _ = entity.insert(Output::default()),
            7 => requests.scroll(IVec2::new(7, -33)),
            8 => entity.get_mut::<SimMaterial>().unwrap().set_param("spark", to.as_vec2()),
            9 => {
                _ = entity.get_mut::<SimMaterial>().unwrap().inputs.insert("source".into(), self.input(index))
            }
            10 => _ = entity.insert(self.zones()),
            11 => entity.world_scope(|world| write_shaders(world, self.pick(&["0.1875", "0.25"]))),
            12..=24 => {
                let has_echo = !entity.get::<SimMaterial>().unwrap().outputs.is_empty();
                let other = if has_echo { "shout" } else { "drop" };
                let pass = if texture.double_buffered { self.pick(&["dab", other]) } else { "dab" };
                // Half of them lie at an edge.
                let center = [(); 2]
                    .map(|()| [self.random.f32(), 0.01, 0.99, self.random.f32()][self.random.usize(..4)]);
                requests.stamp(Zone::new(center.into(), Vec2::splat(0.03)).with_pass(pass));
            }
            _ => {}
        }
        entity.get_mut::<Requests>().unwrap().append(requests);
    }

    fn one_in(&mut self, odds: u8) -> bool {
        self.random.u8(..odds) == 0
    }

    fn pick<T: Copy>(&mut self, options: &[T]) -> T {
        options[self.random.usize(..options.len())]
    }
}

#[derive(Default)]
struct Played {
    /// After some of the frames: the frame, and each texture's base and third mip.
    texels: Vec<(usize, Vec<Texels>)>,
    plans: Vec<String>,
    shaded: u64,
}

fn play(simulation: &mut Simulation, seed: u64, model: CostModel, reference: bool) -> Played {
    let (world, mut played) = (simulation.world_mut(), Played::default());
    write_shaders(world, "0.1875");
    let mut options = world.resource_mut::<Options>();
    (options.reference, options.cost_model) = (reference, Some(model));
    let mut pond = Pond::spawn(world, seed, model);
    if !reference {
        scatter_over_parts(world, seed, &pond.textures);
    }
    for frame in 0..FRAMES {
        if frame > 0 {
            pond.disturb(simulation.world_mut());
        }
        simulation.step().unwrap_or_else(|errors| panic!("seed {seed}: {errors}"));
        played.plans.push(inspect::plan(simulation.world()));
        // A read waits for the GPU, so its counts come back now sooner and now later.
        if pond.one_in(2) || frame + 1 == FRAMES {
            let mut texels = Vec::new();
            for &texture in &pond.textures {
                let mips = simulation.world().get::<SimTexture>(texture).unwrap().mip_count();
                let read = |mip| simulation.read_region(texture, Region::default().with_mip(mip)).unwrap();
                texels.extend([0, 3].into_iter().filter(|&mip| mip < mips).map(read));
            }
            played.texels.push((frame, texels));
        }
    }
    let world = simulation.world_mut();
    played.shaded =
        pond.textures.iter().map(|&texture| world.get::<Stats>(texture).unwrap().total.shaded_texels).sum();
    pond.textures.iter().chain([&pond.group]).for_each(|&entity| assert!(world.despawn(entity)));
    played
}

#[test]
fn sleeping_tiles_give_the_texels_of_reference_mode_at_a_card_s_prices() {
    compare(CostModel::Card, scene_count(12));
}

#[test]
fn sleeping_tiles_give_the_texels_of_reference_mode_at_software_prices() {
    compare(CostModel::Software, scene_count(24));
}

fn compare(model: CostModel, scenes: u64) {
    let mut simulation = Simulation::new(&GPU);
    let mut slept = 0;
    for seed in 0..scenes {
        let [literal, planned] = [true, false].map(|reference| play(&mut simulation, seed, model, reference));
        for ((frame, expected), (_, found)) in literal.texels.iter().zip(&planned.texels) {
            if let Some(read) = expected.iter().zip(found).position(|(a, b)| a.bytes() != b.bytes()) {
                let plans = planned.plans[frame.saturating_sub(3)..=*frame].join("\n");
                panic!("seed {seed}, frame {frame}: read {read} differs after\n{plans}");
            }
        }
        let has_tiles = planned.plans.iter().any(|plan| plan.contains("in the tiles that are awake"));
        slept += u64::from(has_tiles && 2 * planned.shaded < literal.shaded);
    }
    let has_compute =
        GPU.adapter().get_downlevel_capabilities().flags.contains(wgpu::DownlevelFlags::COMPUTE_SHADERS);
    assert!(!has_compute || 4 * slept >= scenes, "tiles halved the work in {slept} of {scenes} scenes");
}
