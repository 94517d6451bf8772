//! `agents` and `histogram`: simtex's kernels as they are, in one compute pass a frame.

use anyhow::Result;
use simtex::wgpu::{self, BindingResource, BindingResource::TextureView};
use simtex::{Gpu, Texels, TextureFormat};
use simtex_copy::Copier;

use super::kit::Kit;
use crate::contender::Contender;
use crate::workloads::{AGENTS, PHOTO, POOL};

/// A pipeline, with a bind group for each of its two groups.
struct Kernel(wgpu::ComputePipeline, [wgpu::BindGroup; 2]);

impl Kernel {
    fn new(
        kit: &Kit,
        entry: &str,
        previous: Option<&wgpu::TextureView>,
        bound: &[(u32, BindingResource<'_>)],
    ) -> Self {
        let (device, text) = (kit.gpu.device(), include_str!("../kernels.wgsl"));
        let source = wgpu::ShaderSource::Wgsl(
            format!("@group(0) @binding(0) var previous: texture_2d<f32>;\n{text}").into(),
        );
        let pipeline = device.create_compute_pipeline(&wgpu::ComputePipelineDescriptor {
            label: None,
            layout: None,
            module: &device.create_shader_module(wgpu::ShaderModuleDescriptor { label: None, source }),
            entry_point: Some(entry),
            compilation_options: Default::default(),
            cache: None,
        });
        let previous = Vec::from_iter(previous.map(|view| (0, TextureView(view))));
        let groups = [(0, &previous[..]), (1, bound)].map(|(index, resources)| {
            let entry = |(binding, resource): &(u32, _)| wgpu::BindGroupEntry {
                binding: *binding,
                resource: Clone::clone(resource),
            };
            let (layout, entries) =
                (&pipeline.get_bind_group_layout(index), &resources.iter().map(entry).collect::<Vec<_>>());
            device.create_bind_group(&wgpu::BindGroupDescriptor { label: None, layout, entries })
        });
        Self(pipeline, groups)
    }

    fn dispatch(&self, pass: &mut wgpu::ComputePass<'_>, x: u32, y: u32) {
        pass.set_pipeline(&self.0);
        self.1.iter().zip(0..).for_each(|(group, index)| pass.set_bind_group(index, group, &[]));
        pass.dispatch_workgroups(x, y, 1);
    }
}

fn storage(kit: &Kit, words: u32) -> wgpu::Buffer {
    kit.buffer(wgpu::BufferUsages::STORAGE | wgpu::BufferUsages::COPY_SRC, &vec![0.0; words as usize])
}

pub struct Agents {
    kit: Kit,
    trail: [wgpu::TextureView; 2],
    deposits: wgpu::Buffer,
    /// For each front: walking, and spreading.
    kernels: [[Kernel; 2]; 2],
    front: usize,
}

impl Agents {
    pub fn new(gpu: &Gpu) -> Self {
        let kit = Kit::new(gpu, POOL, TextureFormat::R32Float);
        let (agents, deposits) = (storage(&kit, 4 * AGENTS), storage(&kit, POOL * POOL));
        let (trail, spawn) = (
            [kit.for_storage(), kit.for_storage()],
            Kernel::new(&kit, "spawn", None, &[(0, agents.as_entire_binding())]),
        );
        kit.submit(|encoder| {
            spawn.dispatch(&mut encoder.begin_compute_pass(&Default::default()), AGENTS / 64, 1)
        });
        let kernels = [0, 1].map(|front| {
            let walks = [
                (0, agents.as_entire_binding()),
                (1, deposits.as_entire_binding()),
                (2, TextureView(&trail[front])),
            ];
            let spreads = [(3, deposits.as_entire_binding()), (4, TextureView(&trail[1 - front]))];
            [
                Kernel::new(&kit, "walk", None, &walks),
                Kernel::new(&kit, "spread", Some(&trail[front]), &spreads),
            ]
        });
        Self { kit, trail, deposits, kernels, front: 0 }
    }
}

impl Contender for Agents {
    fn submit(&mut self) -> Result<()> {
        let [walk, spread] = &self.kernels[self.front];
        self.kit.submit(|encoder| {
            encoder.clear_buffer(&self.deposits, 0, None);
            let mut pass = encoder.begin_compute_pass(&Default::default());
            walk.dispatch(&mut pass, AGENTS / 64, 1);
            spread.dispatch(&mut pass, POOL / 8, POOL / 8);
        });
        self.front = 1 - self.front;
        Ok(())
    }

    fn texels(&mut self) -> Result<Texels> {
        self.kit.read(&self.trail[self.front])
    }
}

pub struct Histogram {
    kit: Kit,
    bins: wgpu::Buffer,
    tally: Kernel,
}

impl Histogram {
    pub fn new(gpu: &Gpu) -> Self {
        let kit = Kit::new(gpu, PHOTO, TextureFormat::R32Float);
        let (photo, bins) = (kit.for_storage(), storage(&kit, 256));
        let speckle = Kernel::new(&kit, "speckle", None, &[(4, TextureView(&photo))]);
        kit.submit(|encoder| {
            speckle.dispatch(&mut encoder.begin_compute_pass(&Default::default()), PHOTO / 8, PHOTO / 8)
        });
        let tally =
            Kernel::new(&kit, "tally", None, &[(2, TextureView(&photo)), (5, bins.as_entire_binding())]);
        Self { kit, bins, tally }
    }
}

impl Contender for Histogram {
    fn submit(&mut self) -> Result<()> {
        self.kit.submit(|encoder| {
            encoder.clear_buffer(&self.bins, 0, None);
            self.tally.dispatch(&mut encoder.begin_compute_pass(&Default::default()), PHOTO / 16, PHOTO / 16);
        });
        Ok(())
    }

    fn texels(&mut self) -> Result<Texels> {
        let gpu = &self.kit.gpu;
        let bytes = Copier::new(gpu.adapter(), gpu.device(), gpu.queue())
            .read_buffer_blocking(&self.bins, 0..1024)?;
        Ok(Texels::new(TextureFormat::R32Uint, [1, 256, 1], bytes)?)
    }
}
