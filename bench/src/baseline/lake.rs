//! `lake`: a drop now and then, a wave step and a normal map, both over every texel.

use anyhow::Result;
use simtex::{Gpu, Texels, TextureFormat, wgpu};

use super::kit::{ADD, Kit, begin};
use crate::contender::Contender;
use crate::workloads::{CANVAS, DROP, FRAMES_PER_SPLASH, corners};

pub struct Lake {
    kit: Kit,
    pair: [wgpu::TextureView; 2],
    splash: (wgpu::RenderPipeline, wgpu::Buffer),
    ripple: (wgpu::RenderPipeline, [wgpu::BindGroup; 2]),
    shade: (wgpu::RenderPipeline, [wgpu::BindGroup; 2]),
    normals: wgpu::TextureView,
    frames: u64,
}

impl Lake {
    pub fn new(gpu: &Gpu) -> Self {
        let kit = Kit::new(gpu, CANVAS, TextureFormat::Rg32Float);
        let bytes = Kit::new(gpu, CANVAS, TextureFormat::Rgba8Unorm);
        let pair = [kit.blank(), kit.blank()];
        let with_readers = |pipeline: wgpu::RenderPipeline| (pipeline.clone(), kit.readers(&pipeline, &pair));
        Self {
            splash: (kit.pipeline("splash", Some(ADD)), kit.buffer(wgpu::BufferUsages::VERTEX, &[0.0; 2])),
            ripple: with_readers(kit.pipeline("ripple", None)),
            shade: with_readers(bytes.pipeline("normals", None)),
            normals: bytes.blank(),
            frames: 0,
            kit,
            pair,
        }
    }
}

impl Contender for Lake {
    fn submit(&mut self) -> Result<()> {
        let (front, back) = (self.frames as usize % 2, 1 - self.frames as usize % 2);
        let due = self.frames / FRAMES_PER_SPLASH..(self.frames + 1) / FRAMES_PER_SPLASH;
        self.kit.submit(|encoder| {
            if let Some(corner) = corners(due, CANVAS, DROP).next() {
                let (pipeline, buffer) = &self.splash;
                self.kit.gpu.queue().write_buffer(buffer, 0, bytemuck::cast_slice(&corner.to_array()));
                let mut pass = begin(encoder, &self.pair[front], pipeline);
                pass.set_vertex_buffer(0, buffer.slice(..));
                pass.draw(0..4, 0..1);
            }
            for (target, (pipeline, readers), source) in
                [(&self.pair[back], &self.ripple, front), (&self.normals, &self.shade, back)]
            {
                let mut pass = begin(encoder, target, pipeline);
                pass.set_bind_group(0, &readers[source], &[]);
                pass.draw(0..3, 0..1);
            }
        });
        self.frames += 1;
        Ok(())
    }

    fn texels(&mut self) -> Result<Texels> {
        self.kit.read(&self.normals)
    }
}
