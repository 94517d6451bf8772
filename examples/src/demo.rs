//! One of the repository's scenes of water, running in a window.

use anyhow::{Context, Result};
use simtex::bevy_ecs::prelude::*;
use simtex::glam::Vec2;
use simtex::{Clock, Gpu, Output, Requests, Scene, SceneInstance, Simulation, Value, Zone, wgpu};

use crate::{Frame, Screen};

/// Shows a scene's output.
pub struct Demo {
    gpu: Gpu,
    simulation: Simulation,
    screen: Screen,
    root: Entity,
    output: Entity,
    /// The texture that the scene's brush stamps.
    waves: Entity,
    /// Where the water was touched in the last frame.
    finger: Option<Vec2>,
}

impl Demo {
    /// Opens the scene with this file name in `assets/scenes`.
    pub fn open(gpu: &Gpu, format: wgpu::TextureFormat, name: &str) -> Result<Self> {
        let scene = Scene::open(format!("{}/../assets/scenes/{name}", env!("CARGO_MANIFEST_DIR")))?;
        let mut simulation = Simulation::new(gpu);
        let root = simulation.spawn(&scene);
        let output = simulation.find(scene.output()).context("the scene has no output")?;
        let waves = scene
            .brush()
            .and_then(|brush| simulation.find(brush.texture))
            .context("the scene has no brush")?;
        simulation.world_mut().entity_mut(output).insert(Output::default());
        Ok(Self {
            gpu: gpu.clone(),
            simulation,
            screen: Screen::new(gpu, format),
            root,
            output,
            waves,
            finger: None,
        })
    }

    /// Sets a param that the scene declares.
    pub fn set(&mut self, param: &str, value: impl Into<Value>) -> Result<()> {
        let instance = self.simulation.world_mut().get_mut::<SceneInstance>(self.root);
        Ok(instance.context("the scene is missing")?.set(param, value)?)
    }

    /// A finger makes rings where it comes down, and a wake as it moves. `width` is that of the rings, as a share of the water's.
    pub fn touch(&mut self, finger: Option<Vec2>, width: f32) -> Result<()> {
        let zone = match (std::mem::replace(&mut self.finger, finger), finger) {
            (None, Some(at)) => Zone::line(at, at, width).with_pass("drop"),
            (Some(from), Some(to)) => Zone::line(from, to, 0.4 * width).with_pass("wake"),
            (_, None) => return Ok(()),
        };
        self.simulation
            .world_mut()
            .get_mut::<Requests>(self.waves)
            .context("the water is missing")?
            .stamp(zone);
        Ok(())
    }

    /// Runs a frame, and draws the output.
    pub fn show(&mut self, frame: &Frame<'_>) -> Result<()> {
        self.simulation.world_mut().resource_mut::<Clock>().delta = frame.delta;
        self.simulation.step()?;
        self.screen
            .bind(self.simulation.world().entity(self.output).get_ref().context("there is no output")?);
        self.screen.submit(self.gpu.device().create_command_encoder(&Default::default()), frame.target);
        Ok(())
    }
}
