//! `many`: every texture ping-pongs in step, with a bind group for each side.

use anyhow::Result;
use simtex::wgpu::{self, BindingResource::TextureView};
use simtex::{Gpu, Texels, TextureFormat};

use super::kit::{Kit, begin};
use crate::contender::Contender;
use crate::workloads::{LINK, keep_of};

/// Submitting in parts lets the GPU start while the rest is recorded.
const LINKS_PER_SUBMISSION: usize = 128;

pub struct Chain {
    kit: Kit,
    links: Vec<Link>,
    front: usize,
}

struct Link {
    pair: [wgpu::TextureView; 2],
    readers: [wgpu::BindGroup; 2],
    pipeline: wgpu::RenderPipeline,
}

impl Chain {
    pub fn new(gpu: &Gpu, count: usize) -> Self {
        let kit = Kit::new(gpu, LINK, TextureFormat::Rgba16Float);
        let (soften, trail) = (kit.pipeline("soften_half", None), kit.pipeline("trail_half", None));
        let mut links: Vec<Link> = Vec::new();
        for pair in kit.pairs(count) {
            let Some(leader) = links.last() else {
                links.push(Link { readers: kit.readers(&soften, &pair), pair, pipeline: soften.clone() });
                continue;
            };
            let keep = kit.buffer(wgpu::BufferUsages::UNIFORM, &[keep_of(links.len())]);
            let readers = [0, 1].map(|front| {
                kit.group(
                    &trail,
                    &[
                        TextureView(&pair[front]),
                        TextureView(&leader.pair[1 - front]),
                        keep.as_entire_binding(),
                    ],
                )
            });
            links.push(Link { pair, readers, pipeline: trail.clone() });
        }
        Self { kit, links, front: 0 }
    }
}

impl Contender for Chain {
    fn submit(&mut self) -> Result<()> {
        for links in self.links.chunks(LINKS_PER_SUBMISSION) {
            self.kit.submit(|encoder| {
                for link in links {
                    let mut pass = begin(encoder, &link.pair[1 - self.front], &link.pipeline);
                    pass.set_bind_group(0, &link.readers[self.front], &[]);
                    pass.draw(0..3, 0..1);
                }
            });
        }
        self.front = 1 - self.front;
        Ok(())
    }

    fn texels(&mut self) -> Result<Texels> {
        self.kit.read(&self.links[self.links.len() - 1].pair[self.front])
    }
}
