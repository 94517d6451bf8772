//! How time and memory grow with the number of files that are read and written.

use std::io;
use std::path::Path;
use std::process::Command;
use std::sync::Arc;
use std::task::Poll;

use anyhow::{Context, Result, ensure};
use simtex::{FileFormat, Gpu, Library, Loader, Scene, Simulation, Texels, TextureFormat};

use crate::scaling::{report_growth, resident_mib};
use crate::table::Table;
use crate::table::Target::AtMost;
use crate::timing::timed;

/// Gives a new copy of one image for every path.
struct Copies(Vec<u8>);

impl Copies {
    fn of_side(side: u32) -> Result<Self> {
        let bytes = vec![1; 4 * (side * side) as usize];
        Ok(Self(Texels::new(TextureFormat::Rgba8Unorm, [side, side, 1], bytes)?.encode(FileFormat::Ktx2)?))
    }
}

impl Loader for Copies {
    fn load(&mut self, _: &str, _: u64) -> Poll<io::Result<Arc<[u8]>>> {
        Poll::Ready(Ok(self.0.as_slice().into()))
    }
}

/// A scene of the textures "t0", "t1" and so on, each with the fields for its index.
fn scene_of(count: u32, fields: impl Fn(u32) -> String) -> String {
    let textures: String =
        (0..count).map(|index| format!("\"t{index}\": (size: D2(2, 2), {}),", fields(index))).collect();
    format!("(textures: {{{textures}}})")
}

fn from_image(index: u32) -> String {
    format!("init: (texture: Raw(\"{index}.ktx2\"))")
}

pub fn images(_: &Gpu, table: &mut Table) -> Result<()> {
    let [large, small] = [10_000, 1000].map(|count| Scene::parse(scene_of(count, from_image), "images.ron"));
    let (large, small) = (large?, small?);
    let load = |scene: &Scene| {
        let mut simulation = Simulation::without_gpu();
        simulation.world_mut().insert_resource(Library::new(Copies::of_side(2)?));
        simulation.spawn(scene);
        timed(|| Ok(simulation.step()?))
    };
    let found = table.compare(|| load(&large), || load(&small))?;
    table.ratio(["loading 10,000 images", "1,000"], found, AtMost(15.0), None);
    Ok(())
}

pub fn unused_images(gpu: &Gpu, table: &mut Table) -> Result<()> {
    let mut simulation = Simulation::new(gpu);
    simulation.world_mut().insert_resource(Library::new(Copies::of_side(1024)?));
    let mut resident_after = |images: std::ops::Range<u32>| -> Result<Option<f64>> {
        for index in images {
            let root = simulation.spawn(&Scene::parse(scene_of(1, |_| from_image(index)), "image.ron")?);
            simulation.step()?;
            gpu.device().poll(simtex::wgpu::PollType::wait_indefinitely())?;
            simulation.world_mut().despawn(root);
        }
        Ok(resident_mib())
    };
    let found = resident_after(0..20)?.zip(resident_after(20..220)?);
    report_growth(table, "the process over 200 images of 4 MiB", found, 32.0);
    Ok(())
}

/// Runs the `simtex` command that lies beside this program.
pub fn out_flags(_: &Gpu, table: &mut Table) -> Result<()> {
    let command = std::env::current_exe()?.with_file_name(format!("simtex{}", std::env::consts::EXE_SUFFIX));
    let folder = tempfile::tempdir()?;
    let render = |count: u32| {
        std::fs::write(folder.path().join("scene.ron"), scene_of(count, |_| String::new()))?;
        let flags = (0..count).map(|index| format!("--out=t{index}={index}.npy"));
        timed(|| run(Command::new(&command).args(["render", "scene.ron"]).args(flags), folder.path()))
    };
    let found = table.compare(|| render(1000), || render(100))?;
    table.ratio(["rendering to 1,000 `--out` flags", "100"], found, AtMost(12.0), None);
    Ok(())
}

fn run(command: &mut Command, folder: &Path) -> Result<()> {
    let output = command
        .current_dir(folder)
        .output()
        .context("cannot run `simtex`; use scripts/bench, which builds it")?;
    ensure!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    Ok(())
}
