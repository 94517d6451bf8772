//! `simtex info`.

use anyhow::Result;
use simtex::{FORMATS, FormatUse, Gpu, wgpu};

use crate::console::print;

/// List the adapters, and what each format can do on the chosen one
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  simtex info
  WGPU_BACKEND=gl simtex info")]
pub struct Args {}

pub fn run(_: &Args) -> Result<()> {
    let instance = wgpu::Instance::new(wgpu::InstanceDescriptor::new_without_display_handle_from_env());
    let gpu = Gpu::open(&instance, None)?;
    let mut text = "Adapters (* is the chosen one)\n".to_owned();
    for adapter in pollster::block_on(instance.enumerate_adapters(wgpu::Backends::all())) {
        let info = adapter.get_info();
        let mark = if info == gpu.adapter().get_info() { '*' } else { ' ' };
        let driver = format!("{} {}", info.driver, info.driver_info);
        text +=
            &format!("{mark} {} ({}, {:?}, {})\n", info.name, info.backend, info.device_type, driver.trim());
    }

    let limits = gpu.device().limits();
    let (side, volume, layers) =
        (limits.max_texture_dimension_2d, limits.max_texture_dimension_3d, limits.max_texture_array_layers);
    text += &format!("\nLargest side: {side}, of a volume {volume}; most layers: {layers}\n");

    text += &format!("\n{:16}{:8}{:8}{}\n", "Format", "Render", "Filter", "Blend");
    for &format in FORMATS {
        let [render, filter, blend] = [FormatUse::Render, FormatUse::Filter, FormatUse::Blend]
            .map(|usage| if gpu.supports(format, usage) { "yes" } else { "-" });
        text += &format!("{:16}{render:8}{filter:8}{blend}\n", format!("{format:?}"));
    }
    Ok(print(&text)?)
}
