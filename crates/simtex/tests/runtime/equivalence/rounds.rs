//! N rounds of a group give the bits of N frames without it, where `EachRound` stands for `Realtime`.

use fastrand::Rng;
use simtex::bevy_ecs::prelude::*;
use simtex::glam::Vec2;
use simtex::*;

use super::scene_count;
use crate::rig::GPU;

/// Two to four textures that read each other, some with an output. In odd scenes some have the init mode `afresh`.
fn spawn(world: &mut World, seed: u64, afresh: Mode) -> Vec<Entity> {
    let mut random = Rng::with_seed(seed);
    let (mut textures, mut drawers) = (Vec::new(), Vec::new());
    for _ in 0..random.usize(2..5) {
        drawers.push((textures.len(), random.u8(..4) == 0));
        for _ in 0..1 + usize::from(drawers[drawers.len() - 1].1) {
            let mips = if random.u8(..4) == 0 { Mips::Auto } else { Mips::Off };
            let mut texture = SimTexture::new(TextureSize::D2(8, 8))
                .with_format(TextureFormat::Rgba32Float)
                .with_mips(mips);
            texture.double_buffered = random.u8(..4) > 0;
            let init = Initialization::from_material(SimMaterial::new("rounds.wgsl"));
            textures.push(world.spawn((texture, init)).id());
        }
    }
    let (drawn, mut read_early): (Vec<usize>, _) =
        (drawers.iter().map(|&(index, _)| index).collect(), Vec::new());
    for (index, has_output) in drawers {
        let mut entity = world.entity_mut(textures[index]);
        entity.get_mut::<SimTexture>().unwrap().double_buffered |= has_output;
        let passes = if entity.get::<SimTexture>().unwrap().double_buffered { 4 } else { 2 };
        let pass =
            if has_output { "both" } else { ["plain", "still", "near", "near"][random.usize(..passes)] };
        let mut material = SimMaterial::new("rounds.wgsl").with_pass(pass);
        for name in ["first", "second"] {
            let read = random.usize(..textures.len());
            let input = if read < index && random.bool() { Input::Texture } else { Input::Previous };
            read_early.extend((read > index).then_some(textures[read]));
            material = material.with_input(name, input(textures[read]));
        }
        material.outputs.extend(has_output.then(|| ("other".to_owned(), textures[index + 1])));
        let zone = |x| Zone::new(Vec2::splat(x), Vec2::splat(0.5));
        let zones = [zone(0.3), zone(0.6)].into_iter().take([0, 0, 1, 2][random.usize(..4)]);
        entity.insert((
            material,
            Zones::new(zones),
            Updates::default().with_steps([1, 1, 1, 2, 3][random.usize(..5)]),
        ));
    }
    for (index, &texture) in textures.iter().enumerate().filter(|_| seed % 2 == 1 && random.bool()) {
        // Only an init that no earlier texture waits for can read an earlier one without a cycle.
        let earlier =
            drawn[..drawn.partition_point(|&drawer| drawer <= index) - 1].last().map(|&it| textures[it]);
        let mut init = world.get_mut::<Initialization>(texture).unwrap();
        if let Some(read) = earlier.filter(|_| !read_early.contains(&texture)) {
            let material = SimMaterial::new("rounds.wgsl").with_pass("plain");
            init.material = Some(
                material
                    .with_input("first", Input::Previous(read))
                    .with_input("second", Input::Texture(read)),
            );
        }
        init.mode = afresh;
    }
    textures
}

fn play(
    simulation: &mut Simulation,
    seed: u64,
    frames: u64,
    rounds: Option<u32>,
    reference: bool,
) -> Vec<Texels> {
    let world = simulation.world_mut();
    world.resource_mut::<Options>().reference = reference;
    let textures = spawn(world, seed, if rounds.is_some() { Mode::EachRound } else { Mode::Realtime });
    // The order of the list means nothing.
    let group = rounds
        .map(|steps| (SimGroup::new(textures.iter().rev().copied()), Updates::default().with_steps(steps)));
    let group = group.map(|group| world.spawn(group).id());
    simulation.run(frames).unwrap_or_else(|errors| panic!("seed {seed}: {errors}"));
    let texels = textures.iter().map(|&texture| simulation.read(texture).unwrap()).collect();
    textures.into_iter().chain(group).for_each(|entity| assert!(simulation.world_mut().despawn(entity)));
    texels
}

#[test]
fn six_rounds_give_the_bits_of_six_frames() {
    let mut simulation = Simulation::new(&GPU);
    simulation.world_mut().resource_mut::<Library>().insert("rounds.wgsl", include_str!("rounds.wgsl"));
    for seed in 0..scene_count(60) {
        let expected = play(&mut simulation, seed, 6, None, true);
        for (frames, rounds, reference) in [(1, 6, false), (2, 3, false), (3, 2, true)] {
            let found = play(&mut simulation, seed, frames, Some(rounds), reference);
            assert!(
                found == expected,
                "seed {seed}, {frames} frames of {rounds} rounds, reference: {reference}"
            );
        }
    }
}
