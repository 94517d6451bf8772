//! What recording a step needs, and how it finds the GPU memory that the step names.

use bevy_ecs::prelude::*;
use glam::UVec3;

use super::Backend;
use super::calls::BoundCall;
use super::gpu_texture::GpuTexture;
use super::memory::{Memory, Spot};
use super::resources::Resources;
use crate::plan::{Draw, Location, Plan, TextureRef, TextureSlot};
use crate::report::Error;

pub(super) struct Encoder<'a> {
    pub backend: &'a mut Backend,
    pub plan: &'a Plan,
    pub resources: &'a Resources<'a, 'a>,
    pub frame: u64,
    /// Draws that bind alike. It keeps its memory from one render pass to the next.
    pub bound: Vec<(&'a [Draw], &'a wgpu::RenderPipeline, BoundCall<'a>)>,
}

impl<'a> Encoder<'a> {
    /// The readers of a stopped texture see what it held when it stopped.
    pub fn memory(&self, mut texture: TextureRef) -> Result<&'a Memory, Error> {
        if matches!(texture.slot, TextureSlot::A | TextureSlot::B) && !self.backend.stopped.is_empty() {
            texture.slot = self.backend.stopped.get(&texture.entity).copied().unwrap_or(texture.slot);
        }
        self.resources.memory(texture)
    }

    pub fn texture(&self, texture: TextureRef) -> Result<&'a GpuTexture, Error> {
        self.memory(texture)?.texture()
    }

    pub fn spot(&self, Location { texture, mip, origin }: Location) -> Result<Spot<'a>, Error> {
        Ok(if mip == 0 { self.memory(texture) } else { self.resources.memory(texture) }?.at(mip, origin))
    }

    pub fn copy(&mut self, entity: Entity, from: Location, to: Location, size: UVec3) -> Result<(), Error> {
        let (from, to) = (self.spot(from)?, self.spot(to)?);
        self.backend
            .copy(self.resources.owner(entity), |copier, encoder| from.copy_to(to, size, copier, encoder))
    }
}
