//! How time and memory grow.

use std::ops::Range;

use anyhow::{Context, Result};
use simtex::glam::Vec2;
use simtex::{
    Blend, Gpu, Library, PassSettings, Requests, SimMaterial, SimTexture, Simulation, TextureFormat,
    TextureSize, Zone,
};

use crate::contender::{Contender, Simtex};
use crate::table::Table;
use crate::table::Target::AtMost;
use crate::timing::timed;
use crate::workloads;

pub fn textures(gpu: &Gpu, table: &mut Table) -> Result<()> {
    let (large, small) = (workloads::many(10_000), workloads::many(1000));
    let load = |scene: &str| {
        let mut loaded = None;
        timed(|| loaded.insert(Simtex::on(gpu, scene)?).frame(gpu).map(drop))
    };
    let found = table.compare(|| load(&large), || load(&small))?;
    table.ratio(["loading 10,000 textures", "1,000"], found, AtMost(12.0), None);

    // wgpu's cost of a pass grows with all the textures of its device, so each side gets its own.
    let other = Gpu::headless()?;
    let (mut large, mut small) = (Simtex::on(gpu, &large)?, Simtex::on(&other, &small)?);
    for _ in 0..2 {
        large.frame(gpu)?;
        small.frame(&other)?;
    }
    let found = table.compare(|| large.frame(gpu), || small.frame(&other))?;
    table.ratio(["running 10,000 textures", "1,000"], found, AtMost(12.0), Some(large.counts()));
    Ok(())
}

pub fn stamps(_: &Gpu, table: &mut Table) -> Result<()> {
    let planner = |drops| Simtex::new(Simulation::without_gpu(), &workloads::storm(drops));
    let (mut large, mut small) = (planner(100_000)?, planner(10_000)?);
    let found = table.compare(|| timed(|| large.submit()), || timed(|| small.submit()))?;
    table.ratio(["planning 100,000 stamps", "10,000"], found, AtMost(15.0), Some(large.counts()));
    Ok(())
}

pub fn dyes(gpu: &Gpu, table: &mut Table) -> Result<()> {
    let frame = |simtex: &mut Simtex, count: u64| {
        let requests = simtex.simulation.world_mut().get_mut::<Requests>(simtex.output);
        let mut requests = requests.context("the texture takes no requests")?;
        for (index, center) in workloads::corners(0..count, workloads::POOL, 0.0).enumerate() {
            requests.stamp(Zone::new(center, Vec2::ONE).with_param("keep", workloads::keep_of(index)));
        }
        simtex.cpu_frame(gpu)
    };
    let (mut large, mut small) =
        (Simtex::on(gpu, &workloads::specks(1))?, Simtex::on(gpu, &workloads::specks(1))?);
    let found = table.compare(|| frame(&mut large, 100_000), || frame(&mut small, 10_000))?;
    table.ratio(["CPU, 100,000 stamps with params", "10,000"], found, AtMost(15.0), Some(large.counts()));
    Ok(())
}

pub fn params(gpu: &Gpu, table: &mut Table) -> Result<()> {
    let scene = workloads::specks(10_000);
    let (mut changing, mut still) = (Simtex::on(gpu, &scene)?, Simtex::on(gpu, &scene)?);
    changing.frame(gpu)?;
    still.frame(gpu)?;
    let mut frames = 0;
    let change = || {
        frames += 1;
        let material = changing.simulation.world_mut().get_mut::<SimMaterial>(changing.output);
        material.context("the texture has no material")?.set_param("keep", workloads::keep_of(frames));
        changing.cpu_frame(gpu)
    };
    let found = table.compare(change, || still.cpu_frame(gpu))?;
    table.ratio(["CPU, 10,000 zones and a new param", "the same param"], found, AtMost(2.0), None);
    Ok(())
}

pub fn memory(gpu: &Gpu, table: &mut Table) -> Result<()> {
    let mut simtex = Simtex::on(gpu, &workloads::paint())?;
    simtex.simulation.run(1000)?;
    let copies = simtex.memory("only")? as f64 / f64::from(4 * workloads::CANVAS.pow(2));
    table.fact("memory of paint", &format!("{copies:.4} copies"), ("≤ 2.04 copies", copies <= 2.04), None);

    let before = resident_mib();
    simtex.simulation.run(10_000)?;
    report_growth(table, "the process over 10,000 frames", before.zip(resident_mib()), 1.0);
    Ok(())
}

/// Each edit needs a shader and a pipeline that no earlier one had.
pub fn edits(gpu: &Gpu, table: &mut Table) -> Result<()> {
    const FEATURES: u32 = 9;
    let terms: String =
        (0..FEATURES).map(|bit| format!("@if(F{bit}) {{ sum += {}.0; }}", 1 << bit)).collect();
    let shader = format!(
        "@fragment fn sum(in: Fragment) -> @location(0) vec4f {{ var sum = 0.0; {terms} return vec4f(sum); }}"
    );
    let mut simtex = Simtex::on(gpu, r#"(textures: {"only": (size: D2(4, 4))})"#)?;
    simtex.simulation.world_mut().resource_mut::<Library>().insert("edits.wgsl", shader);
    let mut resident_after = |edits: Range<u32>| -> Result<Option<f64>> {
        for edit in edits {
            let blend = [Blend::Replace, Blend::Add, Blend::Max][edit as usize % 3];
            let format = [TextureFormat::Rgba8Unorm, TextureFormat::Rgba16Float][edit as usize % 2];
            let mut material = SimMaterial::new("edits.wgsl")
                .with_pass_settings("sum", PassSettings::default().with_blend(blend));
            material.features.extend((0..FEATURES).map(|bit| (format!("F{bit}"), edit >> bit & 1 == 1)));
            let texture = SimTexture::new(TextureSize::D2(4, 4)).with_format(format);
            simtex.simulation.world_mut().get_entity_mut(simtex.output)?.insert((texture, material));
            simtex.frame(gpu)?;
        }
        Ok(resident_mib())
    };
    let found = resident_after(0..60)?.zip(resident_after(60..360)?);
    report_growth(table, "the process over 300 edits of format, blend and features", found, 32.0);
    Ok(())
}

/// `found` is the memory of the process before and after, in MiB.
pub fn report_growth(table: &mut Table, name: &str, found: Option<(f64, f64)>, most: f64) {
    let Some((before, after)) = found else {
        return eprintln!("the process's memory is measured on Linux only");
    };
    let target = format!("grows < {most} MiB");
    table.fact(name, &format!("{before:.1} MiB, then {after:.1}"), (&target, after - before < most), None);
}

pub fn resident_mib() -> Option<f64> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let kib = status.lines().find_map(|line| line.strip_prefix("VmRSS:")?.trim().strip_suffix(" kB"))?;
    kib.parse().ok().map(|kib: f64| kib / 1024.0)
}
