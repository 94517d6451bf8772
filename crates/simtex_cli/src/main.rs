//! The `simtex` command.

mod built_in;
mod commands;
mod console;
#[cfg(target_os = "linux")]
mod mesa;
mod scene_args;
#[cfg(feature = "viewer")]
mod viewer;

use std::process::ExitCode;

use clap::{Parser, Subcommand};

use commands::{check, effects, info, new, plan, render, selftest, view};

/// Textures that simulate themselves.
#[derive(Parser)]
#[command(
    name = "simtex",
    version,
    after_help = "\
Examples:
  simtex view simtex::water       play with a ready effect
  simtex new demo                 start a scene
  simtex view demo/ripples.ron    watch it while you edit it
  simtex render demo/ripples.ron  write ripples.png

WGPU_BACKEND (vulkan, metal, dx12, gl) and WGPU_ADAPTER_NAME choose the adapter.
Exit status: 0, 1 for a bad scene, shader or file, 2 for bad usage."
)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    Render(render::Args),
    View(view::Args),
    Check(check::Args),
    Plan(plan::Args),
    New(new::Args),
    Effects(effects::Args),
    Info(info::Args),
    Selftest(selftest::Args),
}

fn main() -> ExitCode {
    #[cfg(target_os = "linux")]
    mesa::set_defaults();
    let outcome = match Cli::parse().command {
        Command::Render(args) => render::run(&args),
        Command::View(args) => view::run(&args),
        Command::Check(args) => check::run(&args),
        Command::Plan(args) => plan::run(&args),
        Command::New(args) => new::run(&args),
        Command::Effects(args) => effects::run(&args),
        Command::Info(args) => info::run(&args),
        Command::Selftest(args) => selftest::run(&args),
    };
    outcome.map_or_else(|error| console::report(&error), |()| ExitCode::SUCCESS)
}
