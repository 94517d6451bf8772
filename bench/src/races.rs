//! Each workload against its baseline.

use anyhow::Result;
use simtex::{Counts, Gpu};

use crate::baseline::{Agents, Chain, Coupled, Histogram, Paint, Tiles, Water};
use crate::contender::{Contender, Simtex, check_same};
use crate::table::Table;
use crate::table::Target::{AtLeast, AtMost};
use crate::workloads::{self, DAB, DROPS, ROUNDS};

/// Blending adds in another order than a shader does, and interpolates across other triangles.
const ROUNDING: f64 = 1e-5;

/// Races simtex against hand-written wgpu, and returns a frame's work.
fn race(
    gpu: &Gpu,
    table: &mut Table,
    (name, scene): (&str, &str),
    mut baseline: impl Contender,
    limit: f64,
) -> Result<Counts> {
    let mut simtex = Simtex::on(gpu, scene)?;
    check_same(gpu, &mut simtex, &mut baseline, ROUNDING)?;
    let found = table.compare(|| simtex.frame(gpu), || baseline.frame(gpu))?;
    table.ratio([name, "hand-written"], found, AtMost(limit), Some(simtex.counts()));
    Ok(simtex.counts())
}

fn race_reference(gpu: &Gpu, table: &mut Table, name: &str, scene: &str) -> Result<()> {
    let (mut literal, mut planned) = (Simtex::on(gpu, scene)?.in_reference_mode(), Simtex::on(gpu, scene)?);
    check_same(gpu, &mut literal, &mut planned, 0.0)?;
    let found = table.compare(|| literal.frame(gpu), || planned.frame(gpu))?;
    table.ratio([&format!("{name} in reference mode"), name], found, AtLeast(10.0), Some(literal.counts()));
    Ok(())
}

pub fn wave(gpu: &Gpu, table: &mut Table) -> Result<()> {
    let counts = race(gpu, table, ("wave", &workloads::wave()), Water::still(gpu), 1.05)?;
    table.fact("wave", "", ("no copy", counts.copied_texels == 0), Some(counts));
    Ok(())
}

pub fn rain(gpu: &Gpu, table: &mut Table) -> Result<()> {
    race(gpu, table, ("rain", &workloads::rain()), Water::rain(gpu), 1.3)?;
    race_reference(gpu, table, "rain", &workloads::rain())
}

pub fn storm(gpu: &Gpu, table: &mut Table) -> Result<()> {
    race(gpu, table, ("storm", &workloads::storm(DROPS)), Water::storm(gpu), 1.3)?;
    race_reference(gpu, table, "storm", &workloads::storm(DROPS))
}

pub fn tiles(gpu: &Gpu, table: &mut Table) -> Result<()> {
    let (each, once) = (workloads::tiles(true), workloads::tiles(false));
    race(gpu, table, ("tiles, one swap", &once), Tiles::new(gpu), 1.1)?;
    let (mut swapping, mut plain) = (Simtex::on(gpu, &each)?, Simtex::on(gpu, &once)?);
    check_same(gpu, &mut swapping, &mut Simtex::on(gpu, &each)?.in_reference_mode(), 0.0)?;
    let found = table.compare(|| swapping.frame(gpu), || plain.frame(gpu))?;
    table.ratio(["tiles", "tiles, one swap"], found, AtMost(1.3), Some(swapping.counts()));
    Ok(())
}

pub fn paint(gpu: &Gpu, table: &mut Table) -> Result<()> {
    let counts = race(gpu, table, ("paint", &workloads::paint()), Paint::new(gpu), 1.3)?;
    table.fact(
        "paint",
        "",
        ("copies ≤ 2 dabs", counts.copied_texels <= 2 * (DAB * DAB) as u64),
        Some(counts),
    );
    Ok(())
}

pub fn many(gpu: &Gpu, table: &mut Table) -> Result<()> {
    race(gpu, table, ("many", &workloads::many(1000)), Chain::new(gpu, 1000), 1.15).map(drop)
}

pub fn group(gpu: &Gpu, table: &mut Table) -> Result<()> {
    let counts = race(gpu, table, ("group", &workloads::group()), Coupled::group(gpu), 1.1)?;
    let is_lean = counts.render_passes == 3 * ROUNDS as u64
        && counts.copied_texels <= 3 * u64::from(workloads::FIELD.pow(2));
    table.fact("group", "", ("300 passes, ≤ 3 copies", is_lean), Some(counts));

    let (mut group, mut lone) = (Simtex::on(gpu, &workloads::group())?, Simtex::on(gpu, &workloads::lone())?);
    group.frame(gpu)?;
    lone.frame(gpu)?;
    let found = table.compare(|| group.cpu_frame(gpu), || lone.cpu_frame(gpu))?;
    table.ratio(["CPU, group", "one texture with 300 steps"], found, AtMost(1.3), Some(lone.counts()));
    Ok(())
}

pub fn outputs(gpu: &Gpu, table: &mut Table) -> Result<()> {
    race(gpu, table, ("outputs", &workloads::outputs()), Coupled::outputs(gpu), 1.1).map(drop)
}

pub fn agents(gpu: &Gpu, table: &mut Table) -> Result<()> {
    let counts = race(gpu, table, ("agents", &workloads::agents()), Agents::new(gpu), 1.1)?;
    table.fact(
        "agents",
        "",
        ("2 dispatches, no copy", (counts.dispatches, counts.copied_texels) == (2, 0)),
        Some(counts),
    );
    Ok(())
}

pub fn histogram(gpu: &Gpu, table: &mut Table) -> Result<()> {
    race(gpu, table, ("histogram", &workloads::histogram()), Histogram::new(gpu), 1.1).map(drop)
}

pub fn idle(gpu: &Gpu, table: &mut Table) -> Result<()> {
    let (mut simtex, mut later) = (Simtex::on(gpu, &workloads::idle())?, Counts::default());
    simtex.frame(gpu)?;
    for _ in 0..100 {
        simtex.frame(gpu)?;
        later += simtex.counts();
    }
    table.fact("idle", "", ("no pass", later.render_passes == 0), Some(later));
    Ok(())
}
