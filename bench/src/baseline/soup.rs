//! `soup`: a generation of Life over the whole board, from one texture to the other.

use anyhow::Result;
use simtex::{Gpu, Texels, TextureFormat, wgpu};

use super::kit::{Kit, begin};
use crate::contender::Contender;
use crate::workloads::CANVAS;

pub struct Soup {
    kit: Kit,
    pair: [wgpu::TextureView; 2],
    readers: [wgpu::BindGroup; 2],
    life: wgpu::RenderPipeline,
    front: usize,
}

impl Soup {
    pub fn new(gpu: &Gpu) -> Self {
        let kit = Kit::new(gpu, CANVAS, TextureFormat::R8Unorm);
        let (pair, life) = ([kit.blank(), kit.blank()], kit.pipeline("life", None));
        kit.submit(|encoder| begin(encoder, &pair[0], &kit.pipeline("sow", None)).draw(0..3, 0..1));
        Self { readers: kit.readers(&life, &pair), kit, pair, life, front: 0 }
    }
}

impl Contender for Soup {
    fn submit(&mut self) -> Result<()> {
        self.kit.submit(|encoder| {
            let mut pass = begin(encoder, &self.pair[1 - self.front], &self.life);
            pass.set_bind_group(0, &self.readers[self.front], &[]);
            pass.draw(0..3, 0..1);
        });
        self.front = 1 - self.front;
        Ok(())
    }

    fn texels(&mut self) -> Result<Texels> {
        self.kit.read(&self.pair[self.front])
    }
}
