//! What effects and formulas cost, and how checking and refusing grow.

use std::io;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::task::Poll;

use anyhow::{Context, Result, bail, ensure};
use simtex::{Gpu, Library, Loader, Scene, SceneInstance, Simulation};

use crate::contender::{Contender, Simtex, check_same};
use crate::table::Table;
use crate::table::Target::AtMost;
use crate::timing::timed;

/// Two textures that soften and then trail, with their names after `prefix`.
fn textures(prefix: &str, side: &str, keep: &str) -> String {
    format!(
        r#""{prefix}soft": (size: D2({side}, {side}), double_buffered: true,
            material: (shader: "passes.wgsl", pass: "soften", params: {{"keep": {keep}}})),
        "{prefix}trail": (size: D2({side}, {side}), double_buffered: true,
            material: (shader: "passes.wgsl", pass: "trail", params: {{"keep": {keep}}}, inputs: {{"leader": Texture("{prefix}soft")}})),"#
    )
}

/// A scene of so many instances of the effect that [`Counting`] holds.
fn instances(count: usize) -> String {
    let effects: String =
        (0..count).map(|at| format!(r#""{at}": (scene: "effect.ron", params: {{"keep": 0.75}}),"#)).collect();
    format!("(effects: {{{effects}}})")
}

/// Holds one effect and its shader, and counts how often they are read.
#[derive(Clone, Default)]
struct Counting(Arc<AtomicUsize>);

impl Loader for Counting {
    fn load(&mut self, path: &str, _: u64) -> Poll<io::Result<Arc<[u8]>>> {
        self.0.fetch_add(1, Ordering::Relaxed);
        let text = match path {
            "effect.ron" => format!(
                r#"(params: {{"side": (default: 16), "keep": (default: 0.5)}}, textures: {{{}}})"#,
                textures("", r#"Param("side")"#, r#"Param("keep")"#)
            ),
            _ => include_str!("passes.wgsl").to_owned(),
        };
        Poll::Ready(Ok(text.as_bytes().into()))
    }
}

impl Counting {
    fn spawn(&self, gpu: &Gpu, scene: &str) -> Result<Simtex> {
        let Poll::Ready(scene) = Scene::parse_with(scene, "workload.ron", &mut self.clone()) else {
            bail!("a file is pending")
        };
        let mut simulation = Simulation::new(gpu);
        simulation.world_mut().insert_resource(Library::new(self.clone()));
        let root = simulation.spawn(&scene?);
        let output =
            simulation.world().get::<SceneInstance>(root).context("the scene was not spawned")?.output();
        Ok(Simtex { simulation, output })
    }
}

pub fn pasted(gpu: &Gpu, table: &mut Table) -> Result<()> {
    let pasted: String = (0..100).map(|at| textures(&format!("{at}/"), "16", "0.75")).collect();
    let mut pasted = Simtex::on(gpu, &format!("(textures: {{{pasted}}})"))?;
    let mut effects = Counting::default().spawn(gpu, &instances(100))?;
    check_same(gpu, &mut effects, &mut pasted, 0.0)?;
    let counts = effects.counts();
    table.fact(
        "a frame of 100 effects",
        "their pasted form",
        ("the same work", counts == pasted.counts()),
        Some(counts),
    );
    Ok(())
}

pub fn loading(gpu: &Gpu, table: &mut Table) -> Result<()> {
    let (large, small, files) = (instances(1000), instances(100), Counting::default());
    // The library links and compiles a shader once for each time that it reads it.
    files.spawn(gpu, &large)?.frame(gpu)?;
    let reads = files.0.load(Ordering::Relaxed);
    table.fact(
        "1,000 effects",
        &format!("{reads} reads"),
        ("1 of the scene, 1 of the shader", reads == 2),
        None,
    );

    let load = |scene: &str| {
        let mut loaded = None;
        timed(|| loaded.insert(files.spawn(gpu, scene)?).frame(gpu).map(drop))
    };
    let found = table.compare(|| load(&large), || load(&small))?;
    table.ratio(["loading 1,000 effects", "100"], found, AtMost(12.0), None);
    Ok(())
}

pub fn curve(gpu: &Gpu, table: &mut Table) -> Result<()> {
    let scene = |first: &str| {
        let rest: String = (1..500).map(|at| textures(&at.to_string(), "16", "0.75")).collect();
        let with_one = textures("0", "16", "KEEP").replacen("KEEP", first, 1).replace("KEEP", "0.75");
        Simtex::on(gpu, &format!("(textures: {{{with_one}{rest}}})"))
    };
    let (mut curved, mut still) = (scene("Curve(keys: [(0, 0.5), (1, 0.9)], repeat: true)")?, scene("0.75")?);
    for _ in 0..2 {
        curved.frame(gpu)?;
        still.frame(gpu)?;
    }
    let found = table.compare(|| curved.cpu_frame(gpu), || still.cpu_frame(gpu))?;
    table.ratio(
        ["CPU, a curve on one of 1,000 textures", "no curve"],
        found,
        AtMost(1.1),
        Some(curved.counts()),
    );
    Ok(())
}

pub fn long_timeline(_: &Gpu, table: &mut Table) -> Result<()> {
    let scene = |count: usize| {
        let all: String = (0..count / 2).map(|at| textures(&at.to_string(), "16", "0.75")).collect();
        let entry = |at: usize| {
            format!(r#"{at}: [SetParam("0soft", "keep", 0.{at}1), Stamp("{}trail", ())],"#, at / 2)
        };
        let timeline: String = (0..count).map(entry).collect();
        Scene::parse(format!("(textures: {{{all}}}, timeline: {{{timeline}}})"), "workload.ron")
    };
    let check = |scene: &Scene| {
        timed(|| {
            let errors = scene.check_with(Library::new(Counting::default())).errors;
            ensure!(errors.is_empty(), "the check fails: {errors:?}");
            Ok(())
        })
    };
    let (large, small) = (scene(2000)?, scene(200)?);
    check(&small)?;
    let found = table.compare(|| check(&large), || check(&small))?;
    table.ratio(["checking 2,000 textures and entries", "200"], found, AtMost(12.0), None);
    Ok(())
}

pub fn refused_stamps(_: &Gpu, table: &mut Table) -> Result<()> {
    let scene = |texture: &str, stamps: u32, zone: &str| {
        let material = r#"material: (shader: "passes.wgsl", pass: "start")"#;
        let emitters = format!("emitters: [(rate: {}, zone: ({zone}))]", 60 * stamps);
        Simtex::new(
            Simulation::without_gpu(),
            &format!(r#"(textures: {{"a": ({texture}, {material}, {emitters})}})"#),
        )
    };
    let mut planned = scene("size: D2(256, 256)", 100_000, "size: (0.02, 0.02)")?;
    for (name, texture, zone) in [
        ("repeats", "size: D2(8, 8)", "repeat: 2"),
        ("layers", "size: Array(8, 8, 256)", ""),
        ("wrapped pieces", "size: D2(8, 8), wrap_zones: true", "size: (4, 4)"),
    ] {
        let mut refused = scene(texture, 1_000_000, zone)?;
        ensure!(refused.submit().is_err(), "a million stamps with their {name} are not refused");
        // The same error is not written twice.
        let found = table.compare(|| timed(|| refused.submit()), || timed(|| planned.submit()))?;
        table.ratio(
            [&format!("refusing 1,000,000 stamps for their {name}"), "planning 100,000"],
            found,
            AtMost(1.0),
            None,
        );
    }
    Ok(())
}
