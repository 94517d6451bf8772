//! The two sides of a race: simtex running a scene, or hand-written wgpu.

use std::time::Duration;

use anyhow::{Context, Result, ensure};
use simtex::bevy_ecs::entity::Entity;
use simtex::{Counts, Gpu, Library, Options, Scene, SceneInstance, Simulation, Stats, Texels, wgpu};

use crate::timing::timed;

/// Frames before the texels are compared. They also warm up both sides.
const CHECKED_FRAMES: usize = 5;

pub trait Contender {
    /// Records and submits one frame.
    fn submit(&mut self) -> Result<()>;

    fn texels(&mut self) -> Result<Texels>;

    /// The time of one frame, with the GPU's work finished.
    fn frame(&mut self, gpu: &Gpu) -> Result<Duration> {
        timed(|| {
            self.submit()?;
            gpu.device().poll(wgpu::PollType::wait_indefinitely())?;
            Ok(())
        })
    }

    /// The time that one frame takes to record and submit.
    fn cpu_frame(&mut self, gpu: &Gpu) -> Result<Duration> {
        let time = timed(|| self.submit())?;
        gpu.device().poll(wgpu::PollType::wait_indefinitely())?;
        Ok(time)
    }
}

/// Fails unless two fresh contenders compute the same texels, to within `tolerance`.
pub fn check_same(
    gpu: &Gpu,
    first: &mut impl Contender,
    second: &mut impl Contender,
    tolerance: f64,
) -> Result<()> {
    for _ in 0..CHECKED_FRAMES {
        first.frame(gpu)?;
        second.frame(gpu)?;
    }
    let (first, second) = (first.texels()?, second.texels()?);
    ensure!(
        (first.format(), first.size()) == (second.format(), second.size()),
        "the two sides differ in size or format"
    );
    let differs = |(a, b): &([f64; 4], [f64; 4])| !a.iter().zip(b).all(|(a, b)| (a - b).abs() <= tolerance);
    let difference = first.iter().zip(second.iter()).find(differs);
    ensure!(difference.is_none(), "the two sides compute different texels: {difference:?}");
    Ok(())
}

pub struct Simtex {
    pub simulation: Simulation,
    pub output: Entity,
}

impl Simtex {
    pub fn new(mut simulation: Simulation, scene: &str) -> Result<Self> {
        let mut library = simulation.world_mut().resource_mut::<Library>();
        library.insert("passes.wgsl", include_str!("passes.wgsl"));
        library.insert("outputs.wgsl", include_str!("outputs.wgsl"));
        library.insert("kernels.wgsl", include_str!("kernels.wgsl"));
        library.insert("calm.wgsl", include_str!("calm.wgsl"));
        let root = simulation.spawn(&Scene::parse(scene, "workload.ron")?);
        let output =
            simulation.world().get::<SceneInstance>(root).context("the scene was not spawned")?.output();
        Ok(Self { simulation, output })
    }

    pub fn on(gpu: &Gpu, scene: &str) -> Result<Self> {
        Self::new(Simulation::new(gpu), scene)
    }

    pub fn in_reference_mode(mut self) -> Self {
        self.simulation.world_mut().resource_mut::<Options>().reference = true;
        self
    }

    /// A texture's bytes on the GPU.
    pub fn memory(&self, name: &str) -> Result<u64> {
        let stats =
            self.simulation.find(name).and_then(|entity| self.simulation.world().get::<Stats>(entity));
        Ok(stats.context("the texture has no stats")?.memory)
    }

    /// The work of the latest frame, over all textures.
    pub fn counts(&mut self) -> Counts {
        let (world, mut counts) = (self.simulation.world_mut(), Counts::default());
        world.query::<&Stats>().iter(world).for_each(|stats| counts += stats.frame);
        counts
    }
}

impl Contender for Simtex {
    fn submit(&mut self) -> Result<()> {
        Ok(self.simulation.step()?)
    }

    fn texels(&mut self) -> Result<Texels> {
        Ok(self.simulation.read(self.output)?)
    }
}
