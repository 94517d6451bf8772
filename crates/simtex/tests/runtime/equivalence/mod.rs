//! The planner's texels are those of reference mode, bit for bit, under both cost models, for whole scenes
//! drawn at random.
//!
//! `SIMTEX_SCENES=5000` tries more of them.

mod calm;
mod coupling;
mod dice;
mod edits;
mod kernels;
mod rounds;
mod states;

use simtex::bevy_ecs::prelude::*;
use simtex::*;

use self::dice::{Dice, shaders};
use crate::rig::GPU;

const FRAMES: usize = 6;

fn scene_count(usual: u64) -> u64 {
    std::env::var("SIMTEX_SCENES").map_or(usual, |count| count.parse().unwrap())
}

/// Has every third scene run in several parts of the frame, which must change no texel.
fn scatter_over_parts(world: &mut World, seed: u64, textures: &[Entity]) {
    let mut random = fastrand::Rng::with_seed(seed);
    for &texture in textures.iter().filter(|_| seed % 3 == 1) {
        world.entity_mut(texture).insert(FramePart(random.u32(..3)));
    }
}

/// Each texture's base and first two mips after each frame, the plans, and the texels that swaps copied.
///
/// Without a cost model it runs in reference mode.
fn play(
    simulation: &mut Simulation,
    seed: u64,
    cost_model: Option<CostModel>,
) -> (Vec<Vec<Texels>>, Vec<String>, u64) {
    let world = simulation.world_mut();
    world.insert_resource(Clock::default());
    let mut options = world.resource_mut::<Options>();
    (options.reference, options.cost_model) = (cost_model.is_none(), cost_model);
    let mut dice = Dice::new(seed);
    let textures = dice.spawn_scene(world);
    if cost_model.is_some() {
        scatter_over_parts(world, seed, &textures);
    }

    let (mut frames, mut plans) = (Vec::new(), Vec::new());
    // Reference mode is never broken off. Of the others, one saves before a frame after the first.
    let saves_before = (cost_model == Some([CostModel::Card, CostModel::Software][seed as usize % 2]))
        .then(|| fastrand::Rng::with_seed(seed).usize(1..FRAMES));
    for frame in 0..FRAMES {
        if saves_before == Some(frame) {
            states::save_and_rewind(simulation);
        }
        dice.meddle(simulation.world_mut());
        simulation.step().unwrap_or_else(|errors| panic!("seed {seed}: {errors}"));
        let mut read = |texture: Entity| {
            let mips = simulation.world().get::<SimTexture>(texture).unwrap().mip_count().min(3);
            (0..mips)
                .map(|mip| simulation.read_region(texture, Region::default().with_mip(mip)).unwrap())
                .collect::<Vec<_>>()
        };
        frames.push(textures.iter().flat_map(|&texture| read(texture)).collect());
        plans.push(inspect::plan(simulation.world()));
    }
    let world = simulation.world_mut();
    let copied =
        textures.iter().map(|&texture| world.get::<Stats>(texture).unwrap().total.copied_texels).sum();
    textures.into_iter().chain(dice.group()).for_each(|entity| assert!(world.despawn(entity)));
    (frames, plans, copied)
}

#[test]
fn the_planner_gives_the_texels_of_reference_mode() {
    let scenes = scene_count(80);
    // One simulation for all, so that pipelines are compiled once.
    let mut simulation = Simulation::new(&GPU);
    for (path, source) in shaders() {
        let mut library = simulation.world_mut().resource_mut::<Library>();
        if path == "plane" {
            library.insert("twin", coupling::twin_shader(&source));
        }
        library.insert(path, source);
    }
    let model = "v 0 0 0\nvt 0 0.1\nvt 0.9 0\nvt 1.2 0.8\nvt 0.3 1\nf 1/1 1/2 1/3 1/4";
    simulation.world_mut().resource_mut::<Library>().insert("model.obj", model);
    let (mut planned_totals, mut literal_total) = ([0; 2], 0);
    for seed in 0..scenes {
        let (literal, _, literal_copies) = play(&mut simulation, seed, None);
        literal_total += literal_copies;
        for (model, total) in [CostModel::Card, CostModel::Software].into_iter().zip(&mut planned_totals) {
            let (planned, plans, planned_copies) = play(&mut simulation, seed, Some(model));
            if let Some(frame) = (0..FRAMES).find(|&frame| planned[frame] != literal[frame]) {
                let read = planned[frame].iter().zip(&literal[frame]).position(|(a, b)| a != b);
                panic!(
                    "seed {seed}, {model:?}, frame {frame}: read {read:?} differs after\n{}",
                    plans[..=frame].join("\n")
                );
            }
            *total += planned_copies;
        }
    }
    for total in planned_totals {
        assert!(0 < total && 2 * total < literal_total, "{total} against {literal_total}");
    }
}
