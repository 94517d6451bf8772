//! A program on the GPU: its pipelines, its param buffers and what else its passes bind.

use std::collections::BTreeMap;
use std::sync::Arc;

use bevy_ecs::prelude::*;
use wgpu::{BufferBindingType, BufferUsages};

use super::Backend;
use super::bind_groups::{Bindable, Handle};
use super::factory::guarded;
use super::pipelines::Pipeline;
use crate::prepare::{Bound, BoundPass, Program, SlotType, Source};
use crate::{Error, HostEncoder, ScatterMesh};

#[derive(Default)]
pub(super) struct Material {
    /// One for each of the program's passes.
    pub passes: Vec<GpuPass>,
    /// By binding number. They outlive a change of settings, so that setting a param creates nothing.
    buffers: BTreeMap<u32, ParamBuffer>,
}

pub(super) struct GpuPass {
    pub pipeline: Arc<Pipeline>,
    pub previous_sampler: Option<Handle>,
    /// What fills group 1, in order.
    pub fillers: Vec<Filler>,
    pub grid: Option<Arc<wgpu::Buffer>>,
}

pub(super) enum Filler {
    Fixed(Handle),
    /// The plan says which of this entity's buffers.
    Texture(Entity),
}

struct ParamBuffer {
    handle: Handle,
    usage: BufferUsages,
    bytes: Vec<u8>,
}

impl Material {
    /// Starts again from a new program.
    pub fn rebuild(
        &mut self,
        program: Option<&Program>,
        backend: &mut Backend,
        mut host: Option<&mut HostEncoder>,
    ) -> Result<(), Error> {
        // The old passes keep shared grids alive until the new ones have them.
        let _old = std::mem::take(&mut self.passes);
        self.buffers
            .retain(|binding, _| program.is_some_and(|program| program.buffers.contains_key(binding)));
        // Uploads pile up in the queue until something is submitted, even when nothing is drawn.
        backend.encoder.or(host.as_deref_mut(), &backend.factory);
        program.map_or(Ok(()), |program| self.catch_up(program, backend, host))
    }

    /// Adds the passes that the program has bound since the last call.
    pub fn catch_up(
        &mut self,
        program: &Program,
        backend: &mut Backend,
        mut host: Option<&mut HostEncoder>,
    ) -> Result<(), Error> {
        for (bound, traits) in program.passes.iter().zip(&program.traits).skip(self.passes.len()) {
            let device = backend.factory.gpu.device().clone();
            let pass =
                guarded(&device, || self.pass(program, bound, traits.mesh, backend, host.as_deref_mut()));
            self.passes.push(pass.flatten().inspect_err(|_| self.buffers.clear())?);
        }
        Ok(())
    }

    fn pass(
        &mut self,
        program: &Program,
        bound: &BoundPass,
        mesh: Option<ScatterMesh>,
        backend: &mut Backend,
        mut host: Option<&mut HostEncoder>,
    ) -> Result<GpuPass, Error> {
        let mut fillers = Vec::with_capacity(bound.bindings.len());
        for (&(binding, slot), filler) in bound.key.slots.iter().zip(&bound.bindings) {
            fillers.push(match filler {
                Bound::Buffer => {
                    Filler::Fixed(self.buffer(binding, slot, &program.buffers[&binding], backend))
                }
                Bound::Sampler(sampler) => Filler::Fixed(backend.groups.sampler(&backend.factory, *sampler)),
                Bound::Texture(Source::Texture(entity) | Source::Previous(entity)) => {
                    Filler::Texture(*entity)
                }
                Bound::Texture(Source::Image(image)) => {
                    Filler::Fixed(backend.image(image, host.as_deref_mut())?.whole(&backend.factory).clone())
                }
            });
        }
        let Backend { factory, groups, pipelines, grids, .. } = backend;
        Ok(GpuPass {
            pipeline: pipelines.get(factory, groups, &bound.key)?,
            previous_sampler: bound.previous_sampler.map(|sampler| groups.sampler(factory, sampler)),
            fillers,
            grid: match mesh {
                Some(ScatterMesh::Grid(across, down)) => Some(grids.indices(factory, across, down)),
                _ => None,
            },
        })
    }

    fn buffer(&mut self, binding: u32, slot: SlotType, bytes: &[u8], backend: &Backend) -> Handle {
        let usage = match slot {
            SlotType::Buffer { ty: BufferBindingType::Uniform, .. } => BufferUsages::UNIFORM,
            _ => BufferUsages::STORAGE,
        };
        let fitting =
            self.buffers.remove(&binding).filter(|old| (old.usage, old.bytes.len()) == (usage, bytes.len()));
        let mut held = fitting.unwrap_or_else(|| {
            let buffer = backend.factory.buffer(bytes.len() as u64, usage);
            ParamBuffer { handle: Arc::new(Bindable::Buffer(buffer)), usage, bytes: Vec::new() }
        });
        if let Some(buffer) = held.handle.buffer().filter(|_| held.bytes != bytes) {
            backend.factory.gpu.queue().write_buffer(buffer, 0, bytes);
            bytes.clone_into(&mut held.bytes);
        }
        self.buffers.entry(binding).or_insert(held).handle.clone()
    }
}
