//! The results, as a Markdown table.

use std::process::ExitCode;
use std::time::Duration;

use anyhow::Result;
use simtex::{Counts, Gpu};

use crate::timing::{Comparison, compare};

#[derive(Clone, Copy)]
pub enum Target {
    AtMost(f64),
    AtLeast(f64),
}

pub struct Table {
    missed: usize,
    is_timed: bool,
}

impl Table {
    pub fn begin(gpu: &Gpu, is_timed: bool) -> Self {
        let info = gpu.adapter().get_info();
        println!("{} on {}, {}\n", info.name, info.backend, info.driver_info);
        println!("| Measured | Against | Times (ms) | Ratio | Target | Passes | Copied texels |");
        println!("|---|---|---|---|---|---|---|");
        Self { missed: 0, is_timed }
    }

    /// Each side runs once and returns the time that counts.
    pub fn compare(
        &self,
        first: impl FnMut() -> Result<Duration>,
        second: impl FnMut() -> Result<Duration>,
    ) -> Result<Option<Comparison>> {
        self.is_timed.then(|| compare(first, second)).transpose()
    }

    /// `counts` is the work of one frame of what was measured.
    pub fn ratio(
        &mut self,
        names: [&str; 2],
        found: Option<Comparison>,
        target: Target,
        counts: Option<Counts>,
    ) {
        let Some(Comparison { seconds: [first, second], ratio }) = found else {
            return self.row(names, " | ", ("", true), counts);
        };
        let (target, is_met) = match target {
            Target::AtMost(limit) => (format!("≤ {limit}"), ratio <= limit),
            Target::AtLeast(limit) => (format!("≥ {limit}"), ratio >= limit),
        };
        let figures = format!("{:.2} / {:.2} | {ratio:.2}", 1e3 * first, 1e3 * second);
        self.row(names, &figures, (&target, is_met), counts);
    }

    /// A target that is no ratio of times.
    pub fn fact(&mut self, name: &str, found: &str, verdict: (&str, bool), counts: Option<Counts>) {
        self.row([name, found], " | ", verdict, counts);
    }

    pub fn end(self) -> ExitCode {
        println!("\nTargets missed: {}", self.missed);
        if self.missed == 0 { ExitCode::SUCCESS } else { ExitCode::FAILURE }
    }

    fn row(
        &mut self,
        [measured, against]: [&str; 2],
        figures: &str,
        (target, is_met): (&str, bool),
        counts: Option<Counts>,
    ) {
        self.missed += usize::from(!is_met);
        let verdict = if is_met { "" } else { " **missed**" };
        let counts = counts.map_or(" | ".to_owned(), |counts| {
            format!("{} | {}", counts.render_passes + counts.dispatches, counts.copied_texels)
        });
        println!("| {measured} | {against} | {figures} | {target}{verdict} | {counts} |");
    }
}
