//! What recording a step needs, and how it finds the GPU textures that the step names.

use simtex_copy::Place;

use super::Backend;
use super::gpu_texture::GpuTexture;
use super::material::GpuPass;
use super::resources::Resources;
use crate::plan::{Draw, Location, Plan, TextureRef, TextureSlot};
use crate::report::Error;

pub(super) struct Encoder<'a> {
    pub backend: &'a mut Backend,
    pub plan: &'a Plan,
    pub resources: &'a Resources<'a, 'a>,
    pub frame: u64,
    /// Keeps its memory from one render pass to the next.
    pub bound: Vec<BoundDraws<'a>>,
}

/// Draws that bind alike, with all that they bind.
pub(super) struct BoundDraws<'a> {
    pub draws: &'a [Draw],
    pub pass: &'a GpuPass,
    pub pipeline: &'a wgpu::RenderPipeline,
    pub runtime: wgpu::BindGroup,
    /// With its dynamic offsets.
    pub author: Option<(wgpu::BindGroup, Vec<u32>)>,
}

impl<'a> Encoder<'a> {
    /// The readers of a stopped texture see what it held when it stopped.
    pub fn texture(&self, mut texture: TextureRef) -> Result<&'a GpuTexture, Error> {
        if matches!(texture.slot, TextureSlot::A | TextureSlot::B) && !self.backend.stopped.is_empty() {
            texture.slot = self.backend.stopped.get(&texture.entity).copied().unwrap_or(texture.slot);
        }
        self.resources.texture(texture)
    }

    pub fn place(
        &self,
        Location { texture, mip, origin }: Location,
    ) -> Result<Place<&'a wgpu::Texture>, Error> {
        let texture = if mip == 0 { self.texture(texture) } else { self.resources.texture(texture) }?;
        Ok(Place::new(&texture.texture).mip(mip).origin(origin.x, origin.y).layer(origin.z))
    }
}
