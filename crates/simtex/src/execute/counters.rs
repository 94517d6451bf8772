//! Turns the first number of a buffer into the `crt` and the indirect arguments of a draw or a dispatch.

use std::mem::offset_of;
use std::sync::Arc;

use bevy_ecs::prelude::*;
use simtex_shader::GROUPS_IN_A_ROW;
use wgpu::{BindingType, BufferBindingType, BufferUsages};

use super::Backend;
use super::bind_groups::{BindGroups, GroupLayout};
use super::encoder::Encoder;
use super::factory::Factory;
use super::per_frame_buffer::PerFrameBuffer;
use crate::plan::{Counter, TextureRef};
use crate::report::Error;

// `counter.wgsl` spells these out.
const _: () =
    assert!(offset_of!(Counter, uniforms.count) == 44 && offset_of!(Counter, uniforms.threads) == 96);
const _: () =
    assert!(offset_of!(Counter, arguments) == 144 && size_of::<Counter>() == 176 && GROUPS_IN_A_ROW == 4096);

pub(super) struct Counters {
    pub entries: PerFrameBuffer,
    pipeline: Option<(wgpu::ComputePipeline, Arc<GroupLayout>)>,
}

impl Counters {
    pub fn new(limits: &wgpu::Limits) -> Self {
        let usage = BufferUsages::UNIFORM | BufferUsages::STORAGE | BufferUsages::INDIRECT;
        let alignment =
            limits.min_uniform_buffer_offset_alignment.max(limits.min_storage_buffer_offset_alignment);
        Self { entries: PerFrameBuffer::new::<Counter>("counters", usage, alignment), pipeline: None }
    }

    /// The buffer with a counter's indirect arguments, and their offset.
    pub fn arguments(&self, counter: u32) -> Result<(wgpu::Buffer, u64), Error> {
        let offset = counter as usize * self.entries.stride + offset_of!(Counter, arguments);
        Ok((self.entries.holding(counter + 1)?.0.clone(), offset as u64))
    }
}

impl Encoder<'_> {
    pub fn count(&mut self, entity: Entity, from: TextureRef, counter: u32) -> Result<(), Error> {
        let (owner, counted) = (self.resources.owner(entity), self.memory(from)?);
        let Backend { factory, commands, groups, counters: Counters { entries, pipeline }, .. } =
            self.backend;
        let (pipeline, layout) = match pipeline {
            Some(made) => made,
            None => pipeline.insert(create(factory, groups)?),
        };
        let group = groups.get(
            factory,
            owner,
            layout,
            &[&entries.holding(counter + 1)?.1, counted.whole(factory)?],
        )?;
        let pass = commands.compute_pass(factory, owner.name);
        pass.set_pipeline(pipeline);
        pass.set_bind_group(0, &group, &[counter * entries.stride as u32]);
        pass.dispatch_workgroups(1, 1, 1);
        Ok(())
    }
}

fn create(
    factory: &Factory,
    groups: &mut BindGroups,
) -> Result<(wgpu::ComputePipeline, Arc<GroupLayout>), Error> {
    let entry = |binding, is_counter: bool| wgpu::BindGroupLayoutEntry {
        binding,
        visibility: wgpu::ShaderStages::COMPUTE,
        ty: BindingType::Buffer {
            ty: BufferBindingType::Storage { read_only: !is_counter },
            has_dynamic_offset: is_counter,
            min_binding_size: None,
        },
        count: None,
    };
    let layout = groups.layout(factory, vec![entry(0, true), entry(1, false)])?;
    let pipeline =
        factory.own_kernel("simtex: count", include_str!("counter.wgsl"), "complete", &[&layout])?;
    Ok((pipeline, layout))
}
