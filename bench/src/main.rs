//! Measures simtex against hand-written wgpu. Arguments choose the rows whose names hold them.
//!
//! Every figure is a ratio of two things measured in turn in this run. A baseline counts only once it has been
//! seen to compute the texels that simtex does. `--untimed` checks just that, and the counts.

mod baseline;
mod calm;
mod contender;
mod effects;
mod files;
mod groups;
mod library;
mod races;
mod scaling;
mod table;
mod timing;
mod workloads;

use std::process::ExitCode;

use anyhow::Result;
use simtex::Gpu;

use crate::table::Table;

type Section = fn(&Gpu, &mut Table) -> Result<()>;

const SECTIONS: &[(&str, Section)] = &[
    ("lake", calm::lake),
    ("sea", calm::sea),
    ("soup", calm::soup),
    ("wall", calm::wall),
    ("wave", races::wave),
    ("rain", races::rain),
    ("storm", races::storm),
    ("tiles", races::tiles),
    ("paint", races::paint),
    ("many", races::many),
    ("group", races::group),
    ("outputs", races::outputs),
    ("agents", races::agents),
    ("histogram", races::histogram),
    ("idle", races::idle),
    ("textures", scaling::textures),
    ("members", groups::members),
    ("scrolls", groups::scrolls),
    ("stamps", scaling::stamps),
    ("dyes", scaling::dyes),
    ("params", scaling::params),
    ("memory", scaling::memory),
    ("edits", scaling::edits),
    ("images", files::images),
    ("unused images", files::unused_images),
    ("flags", files::out_flags),
    ("pasted effects", effects::pasted),
    ("loading effects", effects::loading),
    ("curve", effects::curve),
    ("timeline", effects::long_timeline),
    ("blur", library::blur),
    ("refusals", effects::refused_stamps),
];

fn main() -> Result<ExitCode> {
    let (flags, words): (Vec<String>, Vec<String>) =
        std::env::args().skip(1).partition(|word| word == "--untimed");
    let gpu = Gpu::headless()?;
    let mut table = Table::begin(&gpu, flags.is_empty());
    for (name, section) in SECTIONS {
        if words.is_empty() || words.iter().any(|word| name.contains(word)) {
            section(&gpu, &mut table)?;
        }
    }
    Ok(table.end())
}
