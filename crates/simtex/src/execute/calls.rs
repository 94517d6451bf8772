//! Finds the bind groups of a draw or a dispatch.

use bevy_ecs::prelude::*;

use super::Backend;
use super::bind_groups::Handle;
use super::encoder::Encoder;
use super::factory::Owner;
use super::material::{AuthorBinding, GpuPass};
use super::memory::Memory;
use crate::geometry::STORE_LOCATION;
use crate::plan::{Attachment, Call, Input, Work};
use crate::report::Error;

/// A [`Call`] with its GPU objects.
pub(super) struct BoundCall<'a> {
    pub pass: &'a GpuPass,
    /// Each with its dynamic offsets.
    runtime: (wgpu::BindGroup, [u32; 1]),
    author: Option<(wgpu::BindGroup, Vec<u32>)>,
    /// Where its indirect arguments are, if the GPU counts for it.
    pub arguments: Option<(wgpu::Buffer, u64)>,
}

impl BoundCall<'_> {
    pub fn groups(&self) -> impl Iterator<Item = (u32, &wgpu::BindGroup, &[u32])> {
        let author = self.author.iter().map(|(group, offsets)| (1, group, &offsets[..]));
        [(0, &self.runtime.0, &self.runtime.1[..])].into_iter().chain(author)
    }
}

/// A call, with what it writes.
#[derive(Clone, Copy)]
struct Site<'a> {
    owner: Owner<'a>,
    pass: &'a GpuPass,
    call: &'a Call,
    written: &'a [Attachment],
    mip: u32,
}

impl<'a> Encoder<'a> {
    pub fn bind(
        &mut self,
        entity: Entity,
        work: Work,
        call: &'a Call,
        written: &'a [Attachment],
        mip: u32,
    ) -> Result<BoundCall<'a>, Error> {
        let material = self.resources.material(entity, work.role())?;
        let pass = material.passes.get(call.pass).ok_or_else(|| Error::gpu("a pass has no pipeline"))?;
        let site = Site { owner: self.resources.owner(entity), pass, call, written, mip };
        let arguments =
            call.is_counted.then(|| self.backend.counters.arguments(call.uniforms)).transpose()?;
        Ok(BoundCall {
            pass,
            runtime: self.runtime_group(site)?,
            author: self.author_group(site)?,
            arguments,
        })
    }

    /// Group 0: `crt`, each `previous` with its sampler, and what `crt_store` writes.
    fn runtime_group(&mut self, site: Site<'a>) -> Result<(wgpu::BindGroup, [u32; 1]), Error> {
        let (Site { owner, pass, call, .. }, factory) = (site, &self.backend.factory);
        let uniforms = if call.is_counted { &self.backend.counters.entries } else { &self.backend.uniforms };
        let mut handles: Vec<&Handle> = Vec::with_capacity(2 + 2 * pass.previous.len());
        handles.push(&uniforms.holding(call.uniforms + 1)?.1);
        let with_samplers = pass.previous.iter().map(|(target, sampler)| (target, sampler.as_ref()));
        for (target, sampler) in
            with_samplers.chain(pass.previous_aliases.iter().map(|target| (target, None)))
        {
            let previous = self.input(
                call,
                |input| matches!(input, Input::Previous { target: named, .. } if named == target),
            )?;
            handles.push(previous.whole(factory)?);
            handles.extend(sampler);
        }
        if let Some(stored) = site.written.iter().find(|written| written.location == STORE_LOCATION) {
            handles.push(match pass.packs {
                true => &self.resources.packed(stored.texture.entity)?.handle,
                false => self.memory(stored.texture)?.storage(factory, site.mip)?,
            });
        }
        let offset = call.uniforms * uniforms.stride as u32;
        Ok((self.backend.groups.get(factory, owner, &pass.pipeline.runtime, &handles)?, [offset]))
    }

    fn author_group(&mut self, site: Site<'a>) -> Result<Option<(wgpu::BindGroup, Vec<u32>)>, Error> {
        let Site { owner, pass, call, .. } = site;
        let Some(layout) = &pass.pipeline.author else { return Ok(None) };
        let (mut handles, mut offsets) = (Vec::with_capacity(pass.bindings.len()), Vec::new());
        for &AuthorBinding { binding, ref handle, has_dynamic_offset, is_target } in &pass.bindings {
            let own = self.plan.params(call).iter().find(|slice| slice.binding == binding);
            let (handle, offset) = match (own, handle) {
                (Some(&slice), _) => self.backend.zone_params.bind(slice, has_dynamic_offset)?,
                (None, Some(handle)) => (handle.clone(), 0),
                (None, None) if is_target => (self.target(site, binding)?.clone(), 0),
                (None, None) => (self.author_input(site, binding)?.clone(), 0),
            };
            handles.push(handle);
            offsets.extend(has_dynamic_offset.then_some(offset));
        }
        let Backend { factory, groups, .. } = self.backend;
        Ok(Some((groups.get(factory, owner, layout, &handles)?, offsets)))
    }

    fn input(&self, call: &Call, is_it: impl Fn(&Input) -> bool) -> Result<&'a Memory, Error> {
        self.memory(self.plan.inputs(call).iter().find(|input| is_it(input)).ok_or_else(empty)?.texture())
    }

    fn target(&self, site: Site<'a>, binding: u32) -> Result<&'a Handle, Error> {
        let written = site.written.iter().find(|written| written.location == binding).ok_or_else(empty)?;
        self.memory(written.texture)?.storage(&self.backend.factory, site.mip)
    }

    fn author_input(&self, site: Site<'a>, binding: u32) -> Result<&'a Handle, Error> {
        let input = self.input(
            site.call,
            |input| matches!(*input, Input::Texture { binding: named, .. } if named == binding),
        )?;
        // A host can hand a texture's own output back as its input, which the graph of entities does not show.
        for written in site.written {
            if let (Memory::Texture(written), Memory::Texture(read)) = (self.memory(written.texture)?, input)
                && written.texture == read.texture
            {
                return Err(Error::setting(
                    "it reads its own output as a host texture; read `previous` in its place",
                ));
            }
        }
        input.whole(&self.backend.factory)
    }
}

fn empty() -> Error {
    Error::gpu("the plan leaves a binding empty")
}
