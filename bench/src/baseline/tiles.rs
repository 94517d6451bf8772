//! `tiles` with one swap: the tiles join into one square, and the margin is the same in both textures.

use anyhow::Result;
use simtex::{Gpu, Texels, TextureFormat, wgpu};

use super::kit::{Kit, begin};
use crate::contender::Contender;
use crate::workloads::{POOL, TILE};

pub struct Tiles {
    kit: Kit,
    pair: [wgpu::TextureView; 2],
    readers: [wgpu::BindGroup; 2],
    soften: wgpu::RenderPipeline,
    front: usize,
}

impl Tiles {
    pub fn new(gpu: &Gpu) -> Self {
        let kit = Kit::new(gpu, POOL, TextureFormat::Rgba32Float);
        let (pair, soften) = (kit.pair(), kit.pipeline("soften", None));
        Self { readers: kit.readers(&soften, &pair), kit, pair, soften, front: 0 }
    }
}

impl Contender for Tiles {
    fn submit(&mut self) -> Result<()> {
        self.kit.submit(|encoder| {
            let mut pass = begin(encoder, &self.pair[1 - self.front], &self.soften);
            pass.set_bind_group(0, &self.readers[self.front], &[]);
            pass.set_scissor_rect(0, 0, 5 * TILE, 5 * TILE);
            pass.draw(0..3, 0..1);
        });
        self.front = 1 - self.front;
        Ok(())
    }

    fn texels(&mut self) -> Result<Texels> {
        self.kit.read(&self.pair[self.front])
    }
}
