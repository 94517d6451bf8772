//! `group` and `outputs`: three pairs that ping-pong in step, with a bind group for each side.

use anyhow::Result;
use simtex::wgpu::{self, BindingResource::TextureView};
use simtex::{Gpu, Texels, TextureFormat};

use super::kit::{Kit, begin, begin_all};
use crate::contender::Contender;
use crate::workloads::{FIELD, ROUNDS, keep_of};

pub struct Coupled {
    kit: Kit,
    pairs: Vec<[wgpu::TextureView; 2]>,
    pipeline: wgpu::RenderPipeline,
    /// For each pass of a round, by the side that is in front.
    readers: Vec<[wgpu::BindGroup; 2]>,
}

impl Coupled {
    /// A pass for each field. The first trails the last as the round began, and the others the one just drawn.
    pub fn group(gpu: &Gpu) -> Self {
        let kit = Kit::new(gpu, FIELD, TextureFormat::Rgba32Float);
        let (pairs, pipeline) = (kit.pairs(3), kit.pipeline("trail", None));
        let readers = |index: usize| {
            let keep = kit.buffer(wgpu::BufferUsages::UNIFORM, &[keep_of(index)]);
            [0, 1].map(|front| {
                let leader = if index == 0 { &pairs[2][front] } else { &pairs[index - 1][1 - front] };
                let own = &pairs[index][front];
                kit.group(&pipeline, &[TextureView(own), TextureView(leader), keep.as_entire_binding()])
            })
        };
        Self { readers: (0..3).map(readers).collect(), kit, pairs, pipeline }
    }

    /// One pass with three attachments.
    pub fn outputs(gpu: &Gpu) -> Self {
        let kit = Kit::new(gpu, FIELD, TextureFormat::Rg32Float);
        let (pairs, pipeline) = (kit.pairs(3), kit.pipeline_for(3, "circle", None));
        let keep = kit.buffer(wgpu::BufferUsages::UNIFORM, &[keep_of(0)]);
        let readers = [0, 1].map(|front| {
            let [first, second, third] = [0, 1, 2].map(|index| TextureView(&pairs[index][front]));
            kit.group(&pipeline, &[first, second, keep.as_entire_binding(), third])
        });
        Self { readers: vec![readers], kit, pairs, pipeline }
    }
}

impl Contender for Coupled {
    /// The rounds are even in number, so each frame starts and ends on side 0.
    fn submit(&mut self) -> Result<()> {
        self.kit.submit(|encoder| {
            for front in (0..ROUNDS).map(|round| round % 2) {
                let backs = [0, 1, 2].map(|index| &self.pairs[index][1 - front]);
                for (readers, back) in self.readers.iter().zip(backs) {
                    let mut pass = match self.readers.len() {
                        1 => begin_all(encoder, backs, &self.pipeline),
                        _ => begin(encoder, back, &self.pipeline),
                    };
                    pass.set_bind_group(0, &readers[front], &[]);
                    pass.draw(0..3, 0..1);
                }
            }
        });
        Ok(())
    }

    fn texels(&mut self) -> Result<Texels> {
        self.kit.read(&self.pairs[2][0])
    }
}
