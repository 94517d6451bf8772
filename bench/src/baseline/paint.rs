//! `paint`: copy what the dab reads to a second texture, and draw the dab through a scissor.

use anyhow::Result;
use simtex::glam::UVec2;
use simtex::{Gpu, Texels, TextureFormat, wgpu};

use super::kit::{Kit, begin};
use crate::contender::Contender;
use crate::workloads::{CANVAS, DAB, corners};

pub struct Paint {
    kit: Kit,
    pair: [wgpu::TextureView; 2],
    readers: [wgpu::BindGroup; 2],
    soften: wgpu::RenderPipeline,
    next_dab: u64,
}

impl Paint {
    pub fn new(gpu: &Gpu) -> Self {
        let kit = Kit::new(gpu, CANVAS, TextureFormat::Rgba8Unorm);
        let (pair, soften) = (kit.pair(), kit.pipeline("soften", None));
        Self { readers: kit.readers(&soften, &pair), kit, pair, soften, next_dab: 0 }
    }
}

impl Contender for Paint {
    fn submit(&mut self) -> Result<()> {
        let canvas = UVec2::splat(CANVAS);
        for corner in
            corners(self.next_dab..self.next_dab + 1, CANVAS, DAB).map(|corner| (corner - 0.5).ceil())
        {
            let (low, high) = (corner.as_uvec2(), (corner + DAB).as_uvec2().min(canvas));
            let (read_low, read_high) = (low.saturating_sub(UVec2::ONE), (high + 1).min(canvas));
            let [from, to] = self.pair.each_ref().map(|view| wgpu::TexelCopyTextureInfo {
                origin: wgpu::Origin3d { x: read_low.x, y: read_low.y, z: 0 },
                ..view.texture().as_image_copy()
            });
            let [width, height] = (read_high - read_low).to_array();
            self.kit.submit(|encoder| {
                encoder.copy_texture_to_texture(
                    from,
                    to,
                    wgpu::Extent3d { width, height, depth_or_array_layers: 1 },
                );
                let mut pass = begin(encoder, &self.pair[0], &self.soften);
                pass.set_bind_group(0, &self.readers[1], &[]);
                pass.set_scissor_rect(low.x, low.y, high.x - low.x, high.y - low.y);
                pass.draw(0..3, 0..1);
            });
        }
        self.next_dab += 1;
        Ok(())
    }

    fn texels(&mut self) -> Result<Texels> {
        self.kit.read(&self.pair[0])
    }
}
