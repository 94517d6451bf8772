//! A program on the GPU: its pipelines, its param buffers and what else its passes bind.

use std::collections::BTreeMap;
use std::sync::Arc;

use wgpu::{BufferBindingType, BufferUsages};

use super::Backend;
use super::bind_groups::{Bindable, Handle};
use super::factory::Owner;
use super::meshes::GpuMesh;
use super::pipelines::Pipeline;
use super::warm_up::WarmUp;
use crate::prepare::{Bound, Program, SlotType, Source};
use crate::report::Error;

#[derive(Default)]
pub(super) struct Material {
    /// One for each of the program's passes.
    pub passes: Vec<GpuPass>,
    pub warm_up: WarmUp,
    /// By binding number. They outlive a change of settings, so that setting a param creates nothing.
    buffers: BTreeMap<u32, ParamBuffer>,
}

pub(super) struct GpuPass {
    /// What a GPU debugger calls its render passes.
    pub label: String,
    pub pipeline: Arc<Pipeline>,
    /// Each target whose `previous` it reads, with a texture's sampler.
    pub previous: Vec<(usize, Option<Handle>)>,
    /// The targets whose `previous` is bound once more, for a further sampler.
    pub previous_aliases: Vec<usize>,
    /// Group 1, in order.
    pub bindings: Vec<AuthorBinding>,
    pub mesh: Option<Arc<GpuMesh>>,
    /// Its `crt_store` writes to a buffer.
    pub packs: bool,
}

pub(super) struct AuthorBinding {
    pub binding: u32,
    /// What fills it unless the plan does.
    pub handle: Option<Handle>,
    pub has_dynamic_offset: bool,
    /// A kernel writes it.
    pub is_target: bool,
}

struct ParamBuffer {
    buffer: wgpu::Buffer,
    handle: Handle,
    bytes: Vec<u8>,
}

impl Material {
    /// Starts again from a new program.
    pub fn rebuild(
        &mut self,
        owner: Owner<'_>,
        program: Option<&Program>,
        backend: &mut Backend,
    ) -> Result<(), Error> {
        // The old passes keep shared meshes alive until the new ones have them.
        let _old = std::mem::take(&mut self.passes);
        let fitting = |binding: &u32| program.and_then(|program| program.buffers.get(binding)).map(Vec::len);
        self.buffers.retain(|binding, held| fitting(binding) == Some(held.bytes.len()));
        let Some(program) = program else { return Ok(()) };
        self.write_params(owner, program, backend)?;
        self.catch_up(owner, program, backend)
    }

    /// Uploads the params that have changed. The buffers' sizes are the same.
    pub fn write_params(
        &mut self,
        owner: Owner<'_>,
        program: &Program,
        backend: &mut Backend,
    ) -> Result<(), Error> {
        let mut buffers =
            self.buffers.iter_mut().filter_map(|(binding, held)| Some((held, program.buffers.get(binding)?)));
        buffers.try_for_each(|(held, bytes)| held.write(owner, bytes, backend))
    }

    /// Adds the passes that the program has bound since the last call.
    pub fn catch_up(
        &mut self,
        owner: Owner<'_>,
        program: &Program,
        backend: &mut Backend,
    ) -> Result<(), Error> {
        for index in self.passes.len()..program.passes.len() {
            let pass = self.pass(owner, program, index, backend)?;
            self.passes.push(pass);
        }
        Ok(())
    }

    fn pass(
        &mut self,
        owner: Owner<'_>,
        program: &Program,
        index: usize,
        backend: &mut Backend,
    ) -> Result<GpuPass, Error> {
        let bound = &program.passes[index];
        let mut bindings = Vec::with_capacity(bound.bindings.len());
        for (slot, source) in bound.key.slots.iter().zip(&bound.bindings) {
            let handle = match source {
                Bound::Params => Some(self.buffer(owner, slot, &program.buffers[&slot.binding], backend)?),
                Bound::Sampler(sampler) => Some(backend.groups.sampler(&backend.factory, *sampler)?),
                Bound::Input(Source::Latest(_) | Source::Previous(_)) | Bound::Target(_) => None,
                Bound::Input(Source::Image(image)) => {
                    Some(backend.image(owner, image)?.whole(&backend.factory)?.clone())
                }
            };
            let has_dynamic_offset = matches!(slot.ty, SlotType::Buffer { has_dynamic_offset: true, .. });
            bindings.push(AuthorBinding {
                binding: slot.binding,
                handle,
                has_dynamic_offset,
                is_target: matches!(source, Bound::Target(_)),
            });
        }
        let Backend { factory, groups, pipelines, meshes, .. } = backend;
        let previous = bound.previous.iter().map(|&(target, sampler)| {
            Ok((target, sampler.map(|it| groups.sampler(factory, it)).transpose()?))
        });
        Ok(GpuPass {
            label: owner.label(&bound.key.pass.name),
            previous: previous.collect::<Result<_, Error>>()?,
            previous_aliases: bound.key.pass.previous_aliases.iter().map(|&(_, target)| target).collect(),
            pipeline: pipelines.get(factory, owner, groups, &bound.key)?,
            bindings,
            packs: program.traits[index].kernel.is_some_and(|kernel| kernel.packs),
            // A mesh that the GPU counts is drawn without indices.
            mesh: (bound.mesh.as_ref().filter(|_| bound.count.is_none()))
                .map(|mesh| meshes.get(factory, owner, mesh))
                .transpose()?,
        })
    }

    fn buffer(
        &mut self,
        owner: Owner<'_>,
        slot: &wgpu::BindGroupLayoutEntry,
        bytes: &[u8],
        backend: &mut Backend,
    ) -> Result<Handle, Error> {
        let usage = match slot.ty {
            SlotType::Buffer { ty: BufferBindingType::Uniform, .. } => BufferUsages::UNIFORM,
            _ => BufferUsages::STORAGE,
        };
        if let Some(held) = self.buffers.get(&slot.binding).filter(|held| held.buffer.usage().contains(usage))
        {
            return Ok(held.handle.clone());
        }
        let buffer = backend.factory.buffer(owner, "params", bytes.len() as u64, usage)?;
        let handle = Arc::new(Bindable::Buffer(buffer.clone()));
        let mut made = ParamBuffer { buffer, handle: handle.clone(), bytes: Vec::new() };
        made.write(owner, bytes, backend)?;
        self.buffers.insert(slot.binding, made);
        Ok(handle)
    }
}

impl ParamBuffer {
    fn write(&mut self, owner: Owner<'_>, bytes: &[u8], backend: &mut Backend) -> Result<(), Error> {
        if self.bytes != bytes {
            backend.factory.write(owner, &self.buffer, bytes)?;
            backend.commands.has_uploads = true;
            bytes.clone_into(&mut self.bytes);
        }
        Ok(())
    }
}
