//! `simtex render`.

mod animation;
mod clashes;
mod export;
mod file_name;
mod memory;
mod size;
mod state;
mod stats;

use std::path::PathBuf;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use anyhow::{Result, bail};
use indicatif::{ProgressBar, ProgressStyle};
use simtex::{Scene, Simulation};
use simtex_image::AtomicFile;

use self::clashes::Outputs;
use self::export::Export;
use self::file_name::FileName;
use crate::console::{Stop, say, warn};
use crate::scene_args::SceneArgs;

static INTERRUPTED: AtomicBool = AtomicBool::new(false);

/// Run a scene and write its textures to files
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  simtex render water.ron --frames 120 --out water.png
  simtex render water.ron --out height=height.exr --set height.damping=0.95
  simtex render water.ron --frames 180 --every 2 --from 60 --out water.gif
  simtex render water.ron --every 1 --out frames/%04d.png")]
pub struct Args {
    #[command(flatten)]
    scene: SceneArgs,
    /// How many frames to run [default: the scene's `frames`]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u64).range(1..))]
    frames: Option<u64>,
    /// A .png, .exr, .ktx2, .npy or .gif to write; a buffer takes .npy [default: the scene's output, to SCENE.png in this folder]
    #[arg(long, value_name = "[TEXTURE=]FILE")]
    out: Vec<PathBuf>,
    /// Scale every output to this width and height; the simulation keeps its own sizes
    #[arg(long, value_name = "WxH")]
    size: Option<size::Size>,
    /// Write each K-th frame to every GIF, and to every name with %04d, which becomes the frame's index
    #[arg(long, value_name = "K", value_parser = clap::value_parser!(u64).range(1..))]
    every: Option<u64>,
    /// Let so many frames pass before --every starts to count
    #[arg(long, value_name = "N", default_value_t = 0, requires = "every")]
    from: u64,
    /// Fade the last N pictures of each GIF into its first N, so that it loops without a jump
    #[arg(long, value_name = "N", default_value_t = 0, requires = "every")]
    crossfade: u16,
    /// Write the totals of updates, passes, draws and copies
    #[arg(long, value_name = "FILE.json")]
    stats: Option<PathBuf>,
    /// Go on from a saved state; --frames then counts further frames
    #[arg(long, value_name = "FILE")]
    load_state: Option<PathBuf>,
    /// After the last frame, write all that the next one depends on
    #[arg(long, value_name = "FILE")]
    save_state: Option<PathBuf>,
}

impl Args {
    fn is_written(&self, frame: u64) -> bool {
        self.every.is_some_and(|every| frame >= self.from && (frame - self.from + 1).is_multiple_of(every))
    }

    fn refuse_clashes(&self, exports: &[Export], scene: &Scene) -> Result<()> {
        let [stats, state] = [&self.stats, &self.save_state].map(|path| path.clone().map(FileName::plain));
        let names: Vec<_> = exports.iter().map(Export::name).chain(&stats).chain(&state).collect();
        let outputs = Outputs::new(&names)?;
        // The saved state alone may take the place of the one that it goes on from.
        let is_state = |name: &FileName| state.as_ref().is_some_and(|state| std::ptr::eq(state, name));
        if let Some(loaded) = self.load_state.as_ref().filter(|loaded| !outputs.writers(loaded).all(is_state))
        {
            bail!("an output would overwrite {}, the state to load; choose another name", loaded.display());
        }
        outputs.refuse_inputs(scene, &self.scene.scene)
    }

    fn exports(&self, scene: &Scene, frames: u64) -> Result<Vec<Export>> {
        let delay = self
            .every
            .map(|every| Duration::try_from_secs_f64(every as f64 / self.scene.fps).unwrap_or(Duration::MAX));
        let exports = if self.out.is_empty() {
            vec![Export::new(scene.output(), FileName::for_scene(&self.scene.scene, delay.is_some()), delay)?]
        } else {
            Export::parse_all(&self.out, scene, delay)?
        };
        match self.every {
            Some(_) if !exports.iter().any(Export::is_series) => {
                bail!(Stop::Usage(
                    "--every needs an output that takes many frames: a .gif, or a name with %04d".into()
                ))
            }
            Some(every) if self.from.saturating_add(every) > frames => {
                bail!(Stop::Usage(format!(
                    "--every {every} writes none of the {frames} frames; give more with --frames"
                )))
            }
            Some(_) if self.crossfade > 0 && !exports.iter().any(Export::is_animation) => {
                bail!(Stop::Usage("--crossfade needs a .gif among the outputs".into()))
            }
            Some(every) if (frames - self.from) / every < 2 * u64::from(self.crossfade) => {
                let (crossfade, pictures) = (self.crossfade, (frames - self.from) / every);
                bail!(Stop::Usage(format!(
                    "--crossfade {crossfade} needs twice as many pictures, and there are {pictures}; give more --frames"
                )))
            }
            _ => {
                let configure = |export: Export| export.with_size(self.size).with_crossfade(self.crossfade);
                Ok(exports.into_iter().map(configure).collect())
            }
        }
    }
}

pub fn run(args: &Args) -> Result<()> {
    let scene = args.scene.open()?;
    let frames = args.frames.unwrap_or(scene.frames()).max(1);
    catch_interrupt();
    let mut exports = args.exports(&scene, frames)?;
    exports.iter().try_for_each(|export| export.check_kind(&scene))?;
    let stats_file = args.stats.as_ref().map(AtomicFile::create).transpose()?;
    let state_file = args.save_state.as_ref().map(AtomicFile::create).transpose()?;
    memory::refuse_excess(&args.scene, &scene)?;
    args.refuse_clashes(&exports, &scene)?;

    let mut simulation = args.scene.configure(Simulation::headless()?);
    let root = simulation.spawn(&scene);
    let first = args.load_state.as_ref().map_or(Ok(0), |path| state::load(path, &mut simulation, root))?;
    let progress = progress_bar(frames);
    for frame in 0..frames {
        let stepped = simulation.step();
        progress.suspend(|| warn(&mut simulation));
        stepped?;
        if INTERRUPTED.load(Ordering::Relaxed) {
            bail!(Stop::Interrupted);
        }
        for export in exports.iter_mut().filter(|export| export.is_series() && args.is_written(frame)) {
            export.write(&mut simulation, root, first + frame)?;
        }
        progress.inc(1);
    }
    drop(progress);

    // One file that cannot be written must not cost the others their render.
    let mut outcomes: Vec<Result<()>> = Vec::new();
    for export in exports {
        outcomes.push(
            export
                .finish(&mut simulation, root, first + frames - 1)
                .map(|path| say(format_args!("wrote {}", path.display()))),
        );
    }
    warn(&mut simulation);
    outcomes.extend(stats_file.map(|file| stats::write(file, simulation.world(), root, frames)));
    outcomes.extend(state_file.map(|file| state::save(file, &mut simulation, root)));
    let mut failures: Vec<_> = outcomes.into_iter().filter_map(Result::err).collect();
    let last = failures.pop();
    failures.iter().for_each(|error| say(format_args!("error: {error}")));
    last.map_or(Ok(()), Err)
}

/// Lets the first Ctrl-C end the render between frames, so that temporary files are removed.
fn catch_interrupt() {
    // Without the handler Ctrl-C still damages no file: it only leaves a temporary one behind.
    _ = ctrlc::set_handler(|| {
        if INTERRUPTED.swap(true, Ordering::Relaxed) {
            std::process::exit(130);
        }
    });
}

/// It shows only on a terminal.
fn progress_bar(frames: u64) -> ProgressBar {
    let style = ProgressStyle::with_template("frame {pos}/{len} {wide_bar} {eta} left");
    ProgressBar::new(frames).with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()))
}
