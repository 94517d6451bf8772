//! Refuses a scene that is past the memory limit as a whole. The runtime refuses only the textures that do not
//! fit, and would first fill the limit with those that do.

use std::io;
use std::sync::Arc;
use std::task::Poll;

use anyhow::{Result, bail};
use simtex::bevy_ecs::prelude::*;
use simtex::{Library, Loader, Options, Scene, Simulation, Stats};

use crate::scene_args::SceneArgs;

/// Sizes need no shader and no image.
struct NoFiles;

impl Loader for NoFiles {
    fn load(&mut self, _: &str, _: u64) -> Poll<io::Result<Arc<[u8]>>> {
        Poll::Pending
    }
}

pub fn refuse_excess(args: &SceneArgs, scene: &Scene) -> Result<()> {
    let mut simulation = args.configure(Simulation::without_gpu());
    simulation.world_mut().insert_resource(Library::new(NoFiles));
    let limit =
        std::mem::replace(&mut simulation.world_mut().resource_mut::<Options>().memory_limit, u64::MAX);
    simulation.spawn(scene);
    // The render itself reports any other error, in the words of the real adapter.
    _ = simulation.step();

    let world = simulation.world_mut();
    let textures: Vec<_> =
        world.query::<(&Stats, &Name)>().iter(world).map(|(stats, name)| (stats.memory, name)).collect();
    let total: u64 = textures.iter().map(|(bytes, _)| bytes).sum();
    if let Some((bytes, name)) = textures.into_iter().max().filter(|_| total > limit) {
        let [total, bytes] = [total, bytes].map(|bytes| bytes.div_ceil(1 << 20));
        bail!(
            "{}: the textures need {total} MiB, past the memory limit of {} MiB; the largest is \"{name}\" with \
             {bytes} MiB; use smaller sizes or formats, or raise --memory-limit",
            args.scene.display(),
            limit >> 20
        );
    }
    Ok(())
}
