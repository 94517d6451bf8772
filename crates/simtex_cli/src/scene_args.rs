//! The arguments of every command that runs a scene.

use std::path::PathBuf;

use anyhow::{Context, Result, anyhow, bail};
use simtex::{Clock, Options, Scene, Simulation, Value};
use simtex_shader::text::suggest;

use crate::console::Stop;

#[derive(Clone, clap::Args)]
pub struct SceneArgs {
    /// The scene file, or a built-in scene such as simtex::blur
    pub scene: PathBuf,
    /// Frames a second; each frame advances the clock by 1/FPS
    #[arg(long, default_value_t = 60.0, value_parser = parse_fps, allow_negative_numbers = true)]
    pub fps: f64,
    /// Sets a param that the scene declares, or with TEXTURE. in front one of that texture's material
    #[arg(long = "set", value_name = "[TEXTURE.]PARAM=VALUE", value_parser = parse_setting)]
    settings: Vec<Setting>,
    /// Starts from one of the scene's presets, or from an effect's as in glow/soft
    #[arg(long = "preset", value_name = "NAME")]
    presets: Vec<String>,
    /// Swaps literally and skips nothing; slower, with the same texels
    #[arg(long)]
    reference: bool,
    /// The texture memory that the scene may use
    #[arg(long, value_name = "MIB", default_value_t = Options::default().memory_limit >> 20)]
    memory_limit: u64,
}

#[derive(Clone)]
struct Setting {
    name: String,
    value: SettingValue,
}

#[derive(Clone)]
enum SettingValue {
    /// As a scene file writes it.
    Written(Value),
    /// It can only be the name of one of a param's choices. If it is not, the error stands.
    Word(String, simtex::Error),
}

impl Setting {
    fn apply(&self, scene: &mut Scene) -> Result<()> {
        let declared = scene.param(&self.name);
        // A texture's name may hold anything, but the name of a shader's param has no dot.
        let in_material = self.name.rsplit_once('.').filter(|_| declared.is_err());
        let value = match &self.value {
            SettingValue::Written(value) => value.clone(),
            SettingValue::Word(word, error) => match declared.map(|param| &param.choices) {
                Ok(choices) if !choices.is_empty() => {
                    let advice = || suggest(word, choices.keys().map(String::as_str));
                    let choice = choices.get(word);
                    (*choice
                        .with_context(|| format!("`{}` has no choice `{word}`; {}", self.name, advice()))?)
                    .into()
                }
                _ => bail!(Stop::Usage(format!("--set {}: {error}", self.name))),
            },
        };
        match in_material {
            Some((texture, param)) => Ok(scene.set_param(texture, param.trim(), value)?),
            None if scene.params().is_empty() && !self.name.contains('/') => bail!(Stop::Usage(format!(
                "--set {}: the scene declares no params; name a texture's, as in `water.damping=0.99`",
                self.name
            ))),
            None => Ok(scene.set(self.name.trim(), value)?),
        }
    }
}

impl SceneArgs {
    /// Reads the scene, with each `--preset` and then each `--set` applied.
    pub fn open(&self) -> Result<Scene> {
        let mut scene = Scene::open(&self.scene)?;
        for preset in &self.presets {
            scene.set_preset(preset).map_err(|error| anyhow!("--preset: {error}"))?;
        }
        for setting in &self.settings {
            setting
                .apply(&mut scene)
                .map_err(|error| if error.is::<Stop>() { error } else { anyhow!("--set: {error}") })?;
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
    // A name may hold anything, but a value has no equals sign.
    let (name, value) = text.rsplit_once('=').ok_or("write it as in `rain=50` or `water.damping=0.99`")?;
    let value = match Scene::parse_value(value) {
        Ok(value) => SettingValue::Written(value),
        Err(error) if value.starts_with(char::is_alphabetic) => SettingValue::Word(value.to_owned(), error),
        Err(error) => return Err(error.to_string()),
    };
    Ok(Setting { name: name.to_owned(), value })
}
