//! Keeps a render from overwriting what it reads, or one of its outputs with another.

use std::path::PathBuf;

use anyhow::{Result, bail};
use simtex::{Library, Scene, Simulation};

use super::file_name::FileName;
use crate::scene_args::SceneArgs;

pub fn refuse_clashes(outputs: &[&FileName], args: &SceneArgs, scene: &Scene) -> Result<()> {
    for (index, output) in outputs.iter().enumerate() {
        if outputs[..index].iter().any(|earlier| earlier.overlaps(output)) {
            bail!("{} is named as an output twice; give each its own file", output.path().display());
        }
    }
    // Finding the inputs means loading them, and a file that is not there yet cannot be one.
    if !outputs.iter().any(|output| output.is_numbered() || output.path().exists()) {
        return Ok(());
    }
    for input in inputs(args, scene) {
        if let Some(output) = outputs.iter().find(|output| output.would_write(&input)) {
            let (output, input) = (output.path().display(), input.display());
            bail!(
                "writing {output} would overwrite {input}, which the scene reads; choose another name with --out"
            );
        }
    }
    Ok(())
}

fn inputs(args: &SceneArgs, scene: &Scene) -> Vec<PathBuf> {
    let mut simulation = args.configure(Simulation::without_gpu());
    simulation.spawn(scene);
    // The render itself reports any error, in the words of the real adapter.
    _ = simulation.step();
    simulation.world().resource::<Library>().paths().map(PathBuf::from).chain([args.scene.clone()]).collect()
}
