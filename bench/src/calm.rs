//! Large textures that are mostly at rest, against code that shades them all.

use anyhow::Result;
use simtex::Gpu;

use crate::baseline::{Lake, Soup};
use crate::contender::{Contender, Simtex, check_same};
use crate::table::Table;
use crate::table::Target::{AtLeast, AtMost};
use crate::workloads::{self, CANVAS, FRAMES_PER_SPLASH};

/// By this frame as many of the lake's ripples die as are born.
const STEADY: u64 = 240;
/// A wave that differs in its last bit may round to the next of a normal's 256 levels.
const ONE_LEVEL: f64 = 1.01 / 255.0;

pub fn lake(gpu: &Gpu, table: &mut Table) -> Result<()> {
    let (mut simtex, mut dense) = (Simtex::on(gpu, &workloads::lake(CANVAS))?, Lake::new(gpu));
    for _ in 0..FRAMES_PER_SPLASH {
        simtex.frame(gpu)?;
        dense.frame(gpu)?;
    }
    check_same(gpu, &mut simtex, &mut dense, ONE_LEVEL)?;
    // The dense side costs the same in every frame, so it need not catch up.
    simtex.simulation.run(STEADY)?;
    simtex.frame(gpu)?;
    let found = table.compare(|| dense.frame(gpu), || simtex.frame(gpu))?;
    table.ratio(["lake, hand-written and dense", "lake"], found, AtLeast(10.0), Some(simtex.counts()));

    let copies = simtex.memory("water")? as f64 / f64::from(8 * CANVAS.pow(2));
    table.fact("memory of lake", &format!("{copies:.4} copies"), ("≤ 2.04 copies", copies <= 2.04), None);
    Ok(())
}

pub fn sea(gpu: &Gpu, table: &mut Table) -> Result<()> {
    let steady = |side| -> Result<Simtex> {
        let mut simtex = Simtex::on(gpu, &workloads::lake(side))?;
        simtex.simulation.run(STEADY)?;
        simtex.frame(gpu).map(|_| simtex)
    };
    let (mut large, mut small) = (steady(2 * CANVAS)?, steady(CANVAS)?);
    let found = table.compare(|| large.frame(gpu), || small.frame(gpu))?;
    table.ratio(["sea", "lake"], found, AtMost(1.5), Some(large.counts()));
    Ok(())
}

pub fn soup(gpu: &Gpu, table: &mut Table) -> Result<()> {
    let (mut simtex, mut dense) = (Simtex::on(gpu, &workloads::soup())?, Soup::new(gpu));
    check_same(gpu, &mut simtex, &mut dense, 0.0)?;
    let found = table.compare(|| dense.frame(gpu), || simtex.frame(gpu))?;
    table.ratio(["soup, hand-written and dense", "soup"], found, AtLeast(20.0), Some(simtex.counts()));
    Ok(())
}

pub fn wall(gpu: &Gpu, table: &mut Table) -> Result<()> {
    let scene = workloads::wall();
    let (mut literal, mut planned) = (Simtex::on(gpu, &scene)?.in_reference_mode(), Simtex::on(gpu, &scene)?);
    check_same(gpu, &mut literal, &mut planned, 0.0)?;
    let found = table.compare(|| literal.frame(gpu), || planned.frame(gpu))?;
    table.ratio(["wall in reference mode", "wall"], found, AtLeast(50.0), Some(planned.counts()));
    Ok(())
}
