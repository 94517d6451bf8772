//! `wave`, `rain` and `storm`: all drops blended in one draw, then wave steps from one texture to the other.

use anyhow::Result;
use simtex::glam::Vec2;
use simtex::{Gpu, Texels, TextureFormat, wgpu};

use super::kit::{ADD, Kit, begin};
use crate::contender::Contender;
use crate::workloads::{DROP, DROPS, POOL, corners, fixed_drops};

pub struct Water {
    kit: Kit,
    pair: [wgpu::TextureView; 2],
    readers: [wgpu::BindGroup; 2],
    wave: wgpu::RenderPipeline,
    front: usize,
    steps: u32,
    drops: Option<(wgpu::RenderPipeline, wgpu::Buffer)>,
    /// Where the drops move, the index of the next.
    next_drop: Option<u64>,
}

impl Water {
    pub fn still(gpu: &Gpu) -> Self {
        let kit = Kit::new(gpu, POOL, TextureFormat::Rg32Float);
        let (pair, wave) = (kit.pair(), kit.pipeline("wave", None));
        Self {
            readers: kit.readers(&wave, &pair),
            kit,
            pair,
            wave,
            front: 0,
            steps: 4,
            drops: None,
            next_drop: None,
        }
    }

    pub fn rain(gpu: &Gpu) -> Self {
        let still = Self::still(gpu);
        let pipeline = still.kit.pipeline("drop", Some(ADD));
        let buffer = still.kit.buffer(wgpu::BufferUsages::VERTEX, &numbers(fixed_drops()));
        Self { steps: 1, drops: Some((pipeline, buffer)), ..still }
    }

    pub fn storm(gpu: &Gpu) -> Self {
        Self { next_drop: Some(0), ..Self::rain(gpu) }
    }
}

impl Contender for Water {
    fn submit(&mut self) -> Result<()> {
        if let (Some(next), Some((_, buffer))) = (&mut self.next_drop, &self.drops) {
            let moved = numbers(corners(*next..*next + DROPS, POOL, DROP));
            self.kit.gpu.queue().write_buffer(buffer, 0, bytemuck::cast_slice(&moved));
            *next += DROPS;
        }
        self.kit.submit(|encoder| {
            if let Some((pipeline, buffer)) = &self.drops {
                let mut pass = begin(encoder, &self.pair[self.front], pipeline);
                pass.set_vertex_buffer(0, buffer.slice(..));
                pass.draw(0..4, 0..DROPS as u32);
            }
            for _ in 0..self.steps {
                let mut pass = begin(encoder, &self.pair[1 - self.front], &self.wave);
                pass.set_bind_group(0, &self.readers[self.front], &[]);
                pass.draw(0..3, 0..1);
                self.front = 1 - self.front;
            }
        });
        Ok(())
    }

    fn texels(&mut self) -> Result<Texels> {
        self.kit.read(&self.pair[self.front])
    }
}

fn numbers(corners: impl Iterator<Item = Vec2>) -> Vec<f32> {
    corners.flat_map(|corner| corner.to_array()).collect()
}
