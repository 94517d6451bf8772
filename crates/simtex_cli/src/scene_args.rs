//! The arguments of every command that runs a scene.

use std::path::PathBuf;

use anyhow::{Result, anyhow};
use simtex::{Clock, Options, Scene, Simulation, Value};

#[derive(Clone, clap::Args)]
pub struct SceneArgs {
    /// The scene file
    pub scene: PathBuf,
    /// Frames a second; each frame advances the clock by 1/FPS
    #[arg(long, default_value_t = 60.0, value_parser = parse_fps, allow_negative_numbers = true)]
    pub fps: f64,
    /// Sets a param, with the value written as in a scene file
    #[arg(long = "set", value_name = "TEXTURE.PARAM=VALUE", value_parser = parse_setting)]
    settings: Vec<Setting>,
    /// Swaps literally and skips nothing; slower, with the same texels
    #[arg(long)]
    reference: bool,
    /// The texture memory that the scene may use
    #[arg(long, value_name = "MIB", default_value_t = Options::default().memory_limit >> 20)]
    memory_limit: u64,
}

#[derive(Clone)]
struct Setting {
    texture: String,
    param: String,
    value: Value,
}

impl SceneArgs {
    /// Reads the scene, with each `--set` applied.
    pub fn open(&self) -> Result<Scene> {
        let mut scene = Scene::open(&self.scene)?;
        for Setting { texture, param, value } in &self.settings {
            scene.set_param(texture, param, value.clone()).map_err(|error| anyhow!("--set: {error}"))?;
        }
        Ok(scene)
    }

    /// Gives a simulation the clock and options that were asked for.
    pub fn configure(&self, mut simulation: Simulation) -> Simulation {
        let world = simulation.world_mut();
        world.resource_mut::<Clock>().delta = self.fps.recip();
        let mut options = world.resource_mut::<Options>();
        options.reference = self.reference;
        options.memory_limit = self.memory_limit.saturating_mul(1 << 20);
        simulation
    }
}

fn parse_fps(text: &str) -> Result<f64, &'static str> {
    let fps = text.parse().ok().filter(|fps| (1e-6..=1e9).contains(fps));
    fps.ok_or("it must be a finite number from 0.000001 to 1000000000, such as 60 or 29.97")
}

fn parse_setting(text: &str) -> Result<Setting, String> {
    // A texture's name may hold anything, but a param's name has no dot, and a value no equals sign.
    let parts = text.rsplit_once('=').and_then(|(name, value)| Some((name.rsplit_once('.')?, value)));
    let ((texture, param), value) = parts.ok_or("write it as in `water.damping=0.99`")?;
    let value = Scene::parse_value(value).map_err(|error| error.to_string())?;
    Ok(Setting { texture: texture.to_owned(), param: param.trim().to_owned(), value })
}
