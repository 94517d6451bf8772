//! `simtex view`.

use anyhow::Result;

use crate::scene_args::SceneArgs;

/// Show a scene in a window, to inspect and tune it; reloads each file as you save it
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  simtex view water.ron
  simtex view water.ron --paused --set height.damping=0.95

In the window, click or drag to stamp, scroll to zoom, and press F1 for the keys.")]
pub struct Args {
    #[command(flatten)]
    scene: SceneArgs,
    /// Stop after the first frame
    #[arg(long)]
    paused: bool,
}

#[cfg(feature = "viewer")]
pub fn run(args: &Args) -> Result<()> {
    crate::viewer::run(&args.scene, args.paused)
}

#[cfg(not(feature = "viewer"))]
pub fn run(_: &Args) -> Result<()> {
    anyhow::bail!("this simtex was built without the `viewer` feature; `simtex render` writes pictures")
}
