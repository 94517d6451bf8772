//! `simtex check`.

use std::path::PathBuf;

use anyhow::{Result, ensure};
use simtex::Scene;

use crate::console::say;

/// Check scenes with their shaders and images; needs no GPU
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  simtex check water.ron
  simtex check scenes/*.ron")]
pub struct Args {
    /// The scene files
    #[arg(required = true, value_name = "SCENE")]
    scenes: Vec<PathBuf>,
}

pub fn run(args: &Args) -> Result<()> {
    let mut failed = 0;
    for path in &args.scenes {
        let (errors, warnings) = match Scene::open(path).map(|scene| scene.check()) {
            Ok(checked) => (checked.errors, checked.warnings),
            Err(errors) => (errors.to_vec(), Vec::new()),
        };
        warnings.iter().for_each(|warning| say(format_args!("warning: {warning}")));
        errors.iter().for_each(|error| say(format_args!("error: {error}")));
        if errors.is_empty() {
            say(format_args!("{}: ok", path.display()));
        } else {
            failed += 1;
        }
    }
    ensure!(failed == 0, "{failed} of {} scenes failed the check", args.scenes.len());
    Ok(())
}
