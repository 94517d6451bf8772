//! `simtex selftest`.

mod cases;
mod compute;
mod verdict;

use std::time::Instant;

use anyhow::{Result, ensure};
use simtex::Gpu;

use self::verdict::Verdict;
use crate::console::print;

/// Run built-in scenes on the chosen adapter, and print a report for a bug tracker
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  simtex selftest > report.txt
  WGPU_BACKEND=gl simtex selftest mips")]
pub struct Args {
    /// Run only the scenes whose names hold this word
    word: Option<String>,
}

pub fn run(args: &Args) -> Result<()> {
    let word = args.word.as_deref().unwrap_or_default();
    let cases: Vec<_> =
        cases::CASES.iter().chain(compute::CASES).filter(|case| case.name.contains(word)).collect();
    ensure!(!cases.is_empty(), "no built-in scene has `{word}` in its name");
    let (start, gpu) = (Instant::now(), Gpu::headless()?);
    print(&header(&gpu))?;

    let (mut failed, mut skipped) = (0, 0);
    for case in &cases {
        // The name comes first, so that a driver that crashes or hangs leaves it as the report's last line.
        print(&format!("{:40}", case.name))?;
        let verdict = Verdict::of(case, &gpu);
        failed += usize::from(matches!(verdict, Verdict::Failed(_)));
        skipped += usize::from(matches!(verdict, Verdict::Skipped(_)));
        print(&format!("{verdict}\n"))?;
    }
    let (passed, seconds) = (cases.len() - failed - skipped, start.elapsed().as_secs_f64());
    print(&format!("\n{passed} passed, {failed} failed, {skipped} skipped in {seconds:.1} s\n"))?;
    ensure!(
        failed == 0,
        "{failed} of {} scenes failed; please send the whole report with a bug",
        cases.len()
    );
    Ok(())
}

/// All that tells one machine from another, and nothing that tells whose it is.
fn header(gpu: &Gpu) -> String {
    let (info, limits) = (gpu.adapter().get_info(), gpu.device().limits());
    let features: Vec<_> = gpu.device().features().iter_names().map(|(name, _)| name).collect();
    let lacks = gpu.adapter().get_downlevel_capabilities().flags.complement();
    let lacks: Vec<_> = lacks.iter_names().map(|(name, _)| name).collect();
    let list = |names: Vec<&str>| if names.is_empty() { "nothing".to_owned() } else { names.join(" ") };
    let rows = [
        ("simtex", env!("CARGO_PKG_VERSION").to_owned()),
        ("system", format!("{} {}", std::env::consts::OS, std::env::consts::ARCH)),
        (
            "adapter",
            format!("{} ({:?}, {:04x}:{:04x})", info.name, info.device_type, info.vendor, info.device),
        ),
        ("backend", info.backend.to_string()),
        ("driver", format!("{} {}", info.driver, info.driver_info).trim().to_owned()),
        ("has", list(features)),
        ("lacks", list(lacks)),
        (
            "sides",
            format!("{}, of a volume {}", limits.max_texture_dimension_2d, limits.max_texture_dimension_3d),
        ),
    ];
    rows.map(|(name, value)| format!("{name:9}{value}\n")).concat() + "\n"
}
