//! `simtex plan`.

use anyhow::Result;
use simtex::{SceneInstance, Simulation, inspect};

use crate::console::{print, warn};
use crate::scene_args::SceneArgs;

/// The first frame, and the first in which the buffers have settled.
const DEFAULT_FRAMES: [u64; 2] = [0, 2];

/// Show the graph, and a frame's passes and copies with the reason for each; needs no GPU
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  simtex plan water.ron
  simtex plan water.ron --frame 30
  simtex plan water.ron --dot | dot -Tsvg > water.svg")]
pub struct Args {
    #[command(flatten)]
    scene: SceneArgs,
    /// The frame to show, from 0 [default: 0 and 2]
    #[arg(long, value_name = "N")]
    frame: Vec<u64>,
    /// Print the graph alone, for Graphviz
    #[arg(long, conflicts_with = "frame")]
    dot: bool,
}

pub fn run(args: &Args) -> Result<()> {
    let mut simulation = args.scene.configure(Simulation::without_gpu());
    let root = simulation.spawn(&args.scene.open()?);
    simulation.step()?;
    warn(&mut simulation);
    if args.dot {
        return Ok(print(&inspect::dot(simulation.world()))?);
    }
    print(&simulation.world().get(root).map(effects).unwrap_or_default())?;
    print(&inspect::graph(simulation.world()))?;

    let mut frames = if args.frame.is_empty() { DEFAULT_FRAMES.to_vec() } else { args.frame.clone() };
    frames.sort_unstable();
    let mut latest = 0;
    for frame in frames {
        simulation.run(frame - std::mem::replace(&mut latest, frame))?;
        warn(&mut simulation);
        print(&format!("\nFrame {frame}\n{}", inspect::plan(simulation.world())))?;
    }
    Ok(())
}

/// Each effect with its file, its output and the values of its params.
fn effects(instance: &SceneInstance) -> String {
    let mut text = String::new();
    for effect in instance.scene().effects() {
        text += &format!(
            "{:?}: an effect of {}, with the output {:?}\n",
            effect.name(),
            effect.path(),
            effect.output()
        );
        for param in effect.params().keys() {
            let value = instance.value(&format!("{}/{param}", effect.name()));
            text.extend(value.map(|value| format!("  {param} = {value}\n")));
        }
    }
    text
}
