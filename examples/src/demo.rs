//! One of the repository's scenes, running in a window.

use anyhow::{Context, Result};
use simtex::bevy_ecs::component::Mutable;
use simtex::bevy_ecs::prelude::*;
use simtex::{Clock, Gpu, Output, Scene, SceneInstance, Simulation, wgpu};

use crate::{Frame, Screen};

/// The seconds that one frame of the scenes stands for.
const STEP: f64 = 1.0 / 60.0;

/// Shows a scene's output.
pub struct Demo {
    gpu: Gpu,
    simulation: Simulation,
    screen: Screen,
    output: Entity,
    /// The seconds that have passed and are not simulated yet.
    owed: f64,
}

impl Demo {
    /// Opens the scene with this file name in `assets/scenes`.
    pub fn open(gpu: &Gpu, format: wgpu::TextureFormat, name: &str) -> Result<Self> {
        let mut simulation = Simulation::new(gpu);
        let root = simulation
            .spawn(&Scene::open(format!("{}/../assets/scenes/{name}", env!("CARGO_MANIFEST_DIR")))?);
        let world = simulation.world_mut();
        let output = world.get::<SceneInstance>(root).context("the scene is missing")?.output();
        world.entity_mut(output).insert(Output::default());
        world.resource_mut::<Clock>().delta = STEP;
        Ok(Self { gpu: gpu.clone(), simulation, screen: Screen::new(gpu, format), output, owed: 0.0 })
    }

    /// A component of one of the scene's textures, to change.
    pub fn edit<C: Component<Mutability = Mutable>>(&mut self, texture: &str) -> Result<Mut<'_, C>> {
        let entity = self.simulation.find(texture);
        entity
            .and_then(|entity| self.simulation.world_mut().get_mut(entity))
            .with_context(|| format!("there is no {texture:?}"))
    }

    /// Runs a frame if one is due, so that a fast display does not speed the waves up, and draws the output.
    pub fn show(&mut self, frame: &Frame<'_>) -> Result<()> {
        self.owed = (self.owed + frame.delta).min(STEP);
        if self.owed > 0.0 {
            self.owed -= STEP;
            self.simulation.step()?;
            self.screen
                .bind(self.simulation.world().entity(self.output).get_ref().context("there is no output")?);
        }
        self.screen.submit(self.gpu.device().create_command_encoder(&Default::default()), frame.target);
        Ok(())
    }
}
