//! Random scenes of buffers and kernels, among textures and fragment passes, give the bits of reference mode.

use fastrand::Rng;
use simtex::TextureFormat::{R8Unorm, Rgba8Unorm, Rgba8UnormSrgb, Rgba16Float};
use simtex::bevy_ecs::prelude::*;
use simtex::glam::Vec2;
use simtex::*;

use super::{FRAMES, scatter_over_parts, scene_count, states};
use crate::rig::GPU;

/// Those that read `previous` come last.
const BUFFER_PASSES: (&[&str], &[&str]) =
    (&["fill", "fill", "some", "grow", "tick"], &["shift", "shift", "shift_some"]);
const TEXTURE_PASSES: (&[&str], &[&str]) = (&["store", "store_some", "paint", "mark"], &["slide", "smear"]);

struct Works {
    random: Rng,
    /// Those with a material. The first is a texture, and the second a buffer.
    drawn: Vec<Entity>,
    /// Each one's output, if it has one.
    tallies: Vec<Option<Entity>>,
    /// A texture and a buffer that only requests change.
    stills: [Entity; 2],
    group: Entity,
}

impl Works {
    fn spawn(world: &mut World, seed: u64) -> Self {
        let mut random = Rng::with_seed(seed);
        let mut drawn = Vec::new();
        for index in 0..random.usize(2..6) {
            let double_buffered = random.u8(..3) > 0;
            drawn.push(if index == 0 || (index > 1 && random.bool()) {
                let mut texture = SimTexture::new(TextureSize::D2(random.u32(3..12), random.u32(2..9)));
                texture.format = random.choice([Rgba8Unorm, Rgba8UnormSrgb, Rgba16Float, R8Unorm]).unwrap();
                texture.mips = random.choice([Mips::Off, Mips::Off, Mips::Auto, Mips::Manual]).unwrap();
                texture.double_buffered = double_buffered;
                world.spawn(texture).id()
            } else {
                let mut buffer = SimBuffer::new(random.u32(3..20));
                buffer.double_buffered = double_buffered;
                world.spawn(buffer).id()
            });
        }
        let tally = |_| random.bool().then(|| world.spawn(SimBuffer::new(2).double_buffered()).id());
        let tallies = drawn.iter().map(tally).collect();
        let stills = [
            world.spawn(SimTexture::new(TextureSize::D2(2, 2))).id(),
            world.spawn((SimBuffer::new(3), Initialization::from_values([5, 6]))).id(),
        ];
        let mut works = Self { random, drawn, tallies, stills, group: world.spawn_empty().id() };
        let is_grouped = works.one_in(3);
        for index in 0..works.drawn.len() {
            let mode = works.pick(&[Mode::Realtime, Mode::Realtime, Mode::Realtime, Mode::OnLoad]);
            let updates = Updates::new(if is_grouped && index < 2 { Mode::Realtime } else { mode });
            let updates = updates.with_steps(works.pick(&[1, 1, 2, 3]));
            let settings =
                (works.material(world, index), works.zones(world, index), works.init(world, index), updates);
            world.entity_mut(works.drawn[index]).insert(settings);
        }
        if is_grouped {
            let rounds = Updates::default().with_steps(works.random.u32(1..4));
            world.entity_mut(works.group).insert((SimGroup::new(works.drawn[..2].iter().copied()), rounds));
        }
        works
    }

    fn resources(&self) -> Vec<Entity> {
        self.drawn.iter().chain(self.tallies.iter().flatten()).chain(&self.stills).copied().collect()
    }

    /// Only what comes earlier is read as it is now, so there is no cycle. Nor does the group read what follows it.
    fn input(&mut self, world: &World, index: usize, is_buffer: bool) -> Input {
        let others = (self.drawn.iter().zip(&self.tallies).enumerate())
            .flat_map(|(at, (&own, &tally))| [own].into_iter().chain(tally).map(move |it| (at < index, it)));
        let others = others.chain(self.stills.map(|it| (true, it)));
        let others: Vec<_> =
            others.filter(|&(_, it)| world.get::<SimBuffer>(it).is_some() == is_buffer).collect();
        match self.pick(&others) {
            (true, other) if is_buffer => Input::Buffer(other),
            (true, other) => Input::Texture(other),
            (false, other) => Input::Previous(other),
        }
    }

    fn material(&mut self, world: &World, index: usize) -> SimMaterial {
        let is_buffer = world.get::<SimBuffer>(self.drawn[index]).is_some();
        let mut material = SimMaterial::new("kernels.wgsl")
            .with_pass(if is_buffer { "fill" } else { "store" })
            .with_param("salt", 1)
            .with_input("numbers", self.input(world, index, true))
            .with_input("source", self.input(world, index, false))
            .with_pass_settings("mark", PassSettings::default().with_scatter("put", ScatterMesh::Points(9)));
        material.outputs.extend(self.tallies[index].map(|tally| ("tally".to_owned(), tally)));
        // No buffer has fewer than three elements.
        for pass in ["fill", "shift", "store", "slide", "count", "mark"] {
            let choice = self.random.u8(..6);
            if choice < 3 && pass != "mark" {
                material = material.with_pass_settings(pass, PassSettings::default().with_threads(3));
            }
            let count = match self.tallies[index].filter(|_| choice == 0) {
                Some(tally) => Input::Buffer(tally),
                None => self.input(world, index, true),
            };
            material.counts.extend((choice < 2).then(|| (pass.to_owned(), count)));
        }
        material
    }

    fn init(&mut self, world: &World, index: usize) -> Initialization {
        let init = match (world.get::<SimBuffer>(self.drawn[index]), self.random.u8(..3)) {
            (Some(_), 0) => Initialization::from_values([9, 8]),
            (Some(_), 1) => {
                Initialization::from_material(SimMaterial::new("kernels.wgsl").with_pass("start"))
            }
            (None, 0) => Initialization::from_material(
                SimMaterial::new("kernels.wgsl")
                    .with_pass(self.pick(&["store", "store_some"]))
                    .with_input("numbers", Input::Buffer(self.stills[1]))
                    .with_input("source", Input::Texture(self.stills[0])),
            ),
            _ => Initialization::default(),
        };
        init.with_mode(self.pick(&[
            Mode::OnLoad,
            Mode::OnLoad,
            Mode::OnLoad,
            Mode::Realtime,
            Mode::EachRound,
        ]))
    }

    fn zones(&mut self, world: &World, index: usize) -> Zones {
        Zones::new((0..self.random.usize(..4)).map(|_| self.zone(world, index)).collect::<Vec<_>>())
    }

    fn zone(&mut self, world: &World, index: usize) -> Zone {
        let (buffer, texture) =
            (world.get::<SimBuffer>(self.drawn[index]), world.get::<SimTexture>(self.drawn[index]));
        let (plain, reading) = if buffer.is_some() { BUFFER_PASSES } else { TEXTURE_PASSES };
        let has_previous =
            buffer.is_some_and(|it| it.double_buffered) || texture.is_some_and(|it| it.double_buffered);
        let pass = match self.random.u8(..5) {
            0 if self.tallies[index].is_some() => "count",
            1 | 2 if has_previous => self.pick(reading),
            _ => self.pick(plain),
        };
        let mut zone = match matches!(pass, "paint" | "smear" | "mark") && self.random.bool() {
            true => Zone::new(Vec2::new(self.random.f32(), self.random.f32()), Vec2::splat(0.5)),
            false => Zone::default(),
        };
        zone.mip = (texture.is_some_and(|it| it.mips == Mips::Manual) && self.one_in(3)).into();
        zone.params.extend(self.one_in(4).then(|| ("salt".to_owned(), 5.into())));
        zone.with_pass(pass).with_swap(self.random.bool()).with_repeat(self.pick(&[1, 1, 1, 2]))
    }

    fn meddle(&mut self, world: &mut World) {
        let (index, mut requests) = (self.random.usize(..self.drawn.len()), Requests::default());
        let (entity, number) = (self.drawn[index], self.random.u32(..12));
        match self.random.u8(..12) {
            0 => requests.initialize(),
            1 | 2 => requests.stamp(self.zone(world, index)),
            3 if world.get::<SimBuffer>(entity).is_some() => requests.write_elements(number % 3, &[number]),
            4 if world.get::<SimBuffer>(entity).is_some() => {
                requests.copy(TextureCopy::new(self.stills[1], Region::default()))
            }
            5 => world.get_mut::<Requests>(self.stills[1]).unwrap().write_elements(0, &[number]),
            6 => world.get_mut::<SimMaterial>(entity).unwrap().set_param("salt", number),
            7 => _ = world.entity_mut(entity).insert(Output::default()),
            8 => {
                let zones = self.zones(world, index);
                world.entity_mut(entity).insert(zones);
            }
            _ => {}
        }
        world.get_mut::<Requests>(entity).unwrap().append(requests);
    }

    fn one_in(&mut self, odds: u8) -> bool {
        self.random.u8(..odds) == 0
    }

    fn pick<T: Copy>(&mut self, options: &[T]) -> T {
        options[self.random.usize(..options.len())]
    }
}

/// After each frame, what every resource holds and the plan. Without a cost model it runs in reference mode.
fn play(simulation: &mut Simulation, seed: u64, cost_model: Option<CostModel>) -> Vec<(Vec<Texels>, String)> {
    let world = simulation.world_mut();
    world.insert_resource(Clock::default());
    let mut options = world.resource_mut::<Options>();
    (options.reference, options.cost_model) = (cost_model.is_none(), cost_model);
    let mut works = Works::spawn(world, seed);
    let (resources, mut frames) = (works.resources(), Vec::new());
    if cost_model.is_some() {
        scatter_over_parts(world, seed, &resources);
    }
    for frame in 0..FRAMES {
        if cost_model.is_some() && frame == 3 && seed.is_multiple_of(4) {
            states::save_and_rewind(simulation);
        }
        works.meddle(simulation.world_mut());
        simulation.step().unwrap_or_else(|errors| panic!("seed {seed}: {errors}"));
        let mut held = Vec::new();
        for &resource in &resources {
            let mips = simulation.world().get::<SimTexture>(resource).map_or(1, |it| it.mip_count().min(2));
            held.extend(
                (0..mips)
                    .map(|mip| simulation.read_region(resource, Region::default().with_mip(mip)).unwrap()),
            );
        }
        frames.push((held, inspect::plan(simulation.world())));
    }
    resources
        .into_iter()
        .chain([works.group])
        .for_each(|entity| assert!(simulation.world_mut().despawn(entity)));
    frames
}

#[test]
fn buffers_and_kernels_give_the_bits_of_reference_mode() {
    let mut simulation = Simulation::new(&GPU);
    simulation.world_mut().resource_mut::<Library>().insert("kernels.wgsl", include_str!("kernels.wgsl"));
    let mut plans = String::new();
    for seed in 0..scene_count(40) {
        let model = [CostModel::Card, CostModel::Software][seed as usize % 2];
        let [literal, planned] = [None, Some(model)].map(|model| play(&mut simulation, seed, model));
        for (frame, ((expected, _), (found, _))) in literal.iter().zip(&planned).enumerate() {
            if let Some(read) = expected.iter().zip(found).position(|(a, b)| a != b) {
                let plans: Vec<_> = planned[..=frame].iter().map(|(_, plan)| plan.as_str()).collect();
                panic!("seed {seed}, frame {frame}: read {read} differs after\n{}", plans.join("\n"));
            }
        }
        plans.extend(planned.into_iter().map(|(_, plan)| plan));
    }
    for words in [
        "skip 1 update",
        "read a count",
        "texels to a buffer",
        "dispatch on mip 1",
        "the next compute pass reads",
    ] {
        assert!(plans.contains(words), "no scene came to `{words}`");
    }
}
