//! Records a dispatch of the author's kernel.

use std::iter::{empty, once};

use bevy_ecs::prelude::*;
use wgpu::{BufferTransition, BufferUses, TextureTransition, TextureUsages, TextureUses};

use super::Backend;
use super::encoder::Encoder;
use super::memory::Memory;
use super::pipelines::Stages;
use crate::plan::Dispatch;
use crate::report::Error;

impl<'a> Encoder<'a> {
    pub fn dispatch_kernel(&mut self, entity: Entity, planned: &'a Dispatch) -> Result<(), Error> {
        let written = &self.plan.attachments[planned.attachments.clone()];
        let call = self.bind(entity, planned.work, &planned.call, written, planned.mip)?;
        let Stages::Compute(pipeline) = &call.pass.pipeline.stages else {
            return Err(Error::gpu("a pass cannot be dispatched"));
        };
        if self.backend.factory.gpu.is_gl() {
            for attachment in written {
                let memory = self.resources.memory(attachment.texture)?;
                wait_for_readers(memory, self.backend.commands.encoder(&self.backend.factory));
            }
        }
        let Backend { factory, commands, .. } = self.backend;
        let pass = commands.compute_pass(factory, &call.pass.label);
        pass.insert_debug_marker(&call.pass.label);
        pass.set_pipeline(pipeline);
        call.groups().for_each(|(index, group, offsets)| pass.set_bind_group(index, group, offsets));
        match &call.arguments {
            Some((arguments, offset)) => pass.dispatch_workgroups_indirect(arguments, *offset),
            None => {
                pass.dispatch_workgroups(planned.workgroups.x, planned.workgroups.y, planned.workgroups.z)
            }
        }
        Ok(())
    }
}

/// OpenGL lets a kernel's write overtake an earlier pass's read unless a barrier lies between them, and wgpu
/// places one only after a write. So the memory is declared as written already.
fn wait_for_readers(memory: &Memory, encoder: &mut wgpu::CommandEncoder) {
    match memory {
        Memory::Buffer(held) => {
            let written = BufferTransition { buffer: &held.buffer, state: BufferUses::STORAGE_READ_WRITE };
            encoder.transition_resources(once(written), empty());
        }
        Memory::Texture(held) if held.texture.usage().contains(TextureUsages::STORAGE_BINDING) => {
            let state = TextureUses::STORAGE_WRITE_ONLY;
            let written = TextureTransition { texture: &held.texture, selector: None, state };
            encoder.transition_resources(empty(), once(written));
        }
        Memory::Texture(_) => {}
    }
}
