//! `simtex new`.

use std::fs::{self, File};
use std::io::Write;
use std::path::PathBuf;

use anyhow::{Result, anyhow, bail, ensure};

use crate::built_in::BuiltIn;
use crate::console::say;

const FILES: [(&str, &str); 2] = [
    ("ripples.ron", include_str!("../template/ripples.ron")),
    ("ripples.wgsl", include_str!("../template/ripples.wgsl")),
];

/// Write a small working scene and shader to start from; overwrites nothing
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  simtex new demo && simtex render demo/ripples.ron
  simtex new pond --from water && simtex view pond/water.ron")]
pub struct Args {
    /// The folder, which is made if it is missing
    dir: PathBuf,
    /// Copy out one of the ready effects instead, such as water, to be edited
    #[arg(long, value_name = "EFFECT")]
    from: Option<String>,
}

pub fn run(Args { dir, from }: &Args) -> Result<()> {
    let files = match from {
        Some(effect) => BuiltIn::find(effect)?.files(),
        None => FILES.map(|(name, text)| (name.to_owned(), text.to_owned())),
    };
    let paths = files.each_ref().map(|(name, _)| dir.join(name));
    for path in &paths {
        ensure!(
            path.symlink_metadata().is_err(),
            "{} exists, so nothing was written; choose another folder",
            path.display()
        );
    }
    fs::create_dir_all(dir).map_err(|error| anyhow!("cannot make the folder {}: {error}", dir.display()))?;
    let mut made = Vec::new();
    for (path, (_, text)) in paths.iter().zip(files) {
        let file = File::create_new(path).inspect(|_| made.push(path));
        if let Err(error) = file.and_then(|mut file| file.write_all(text.as_bytes())) {
            // Half a scene would be in the way of the next try.
            made.into_iter().for_each(|path| _ = fs::remove_file(path));
            bail!("cannot write {}: {error}", path.display());
        }
    }
    paths.iter().for_each(|path| say(format_args!("wrote {}", path.display())));
    say("next: give the scene to `simtex view` for a live window, or to `simtex render` for a picture");
    Ok(())
}
