//! Records a render pass of the author's draws.

use bevy_ecs::prelude::*;
use glam::{DVec4, UVec3};
use simtex_shader::Quad;

use super::Backend;
use super::bind_groups::Handle;
use super::encoder::{BoundDraws, Encoder};
use super::factory::Owner;
use super::gpu_texture::GpuTexture;
use super::material::{AuthorBinding, GpuPass};
use super::tiles::List;
use crate::geometry::TexelBox;
use crate::plan::{Draw, Input, Load, RenderPass};
use crate::report::Error;

/// wgpu has no more on any adapter.
const MAX_ATTACHMENTS: usize = 8;

impl<'a> Encoder<'a> {
    /// Everything that can fail comes before the pass begins.
    pub fn render_pass(&mut self, entity: Entity, step: usize, planned: &RenderPass) -> Result<(), Error> {
        let (plan, owner) = (self.plan, self.resources.owner(entity));
        let mut attachments: [_; MAX_ATTACHMENTS] = Default::default();
        let (mut locations, mut extent) = (0, UVec3::ONE);
        for attached in plan.attachments(planned) {
            let (texture, location) = (self.texture(attached.texture)?, attached.location as usize);
            let made = texture.attachment(
                &self.backend.factory,
                planned.mip,
                planned.layer,
                load_op(attached.load),
            )?;
            *attachments.get_mut(location).ok_or_else(|| Error::gpu("a pass has too many outputs"))? =
                Some(made);
            (locations, extent) = (locations.max(location + 1), texture.layout.size.mip_extent(planned.mip));
        }
        self.bound.clear();
        // wgpu drops a repeated binding, but not one with a dynamic offset.
        for draws in plan.draws(planned).chunk_by(Draw::binds_like) {
            let material = self.resources.material(entity, planned.work.role())?;
            let pass =
                material.passes.get(draws[0].pass).ok_or_else(|| Error::gpu("a pass has no pipeline"))?;
            let (runtime, author) = (
                self.runtime_group(owner, pass, &draws[0])?,
                self.author_group(owner, planned, pass, &draws[0])?,
            );
            let pipeline = match planned.tiles {
                Some(_) => {
                    pass.pipeline.for_tiles.as_ref().ok_or_else(|| Error::gpu("a pass cannot draw tiles"))?
                }
                None => &pass.pipeline.pipeline,
            };
            self.bound.push(BoundDraws { draws, pass, pipeline, runtime, author });
        }

        let Backend { factory, commands, uniforms, quads, timer, tiles, .. } = self.backend;
        let quads = plan
            .draws(planned)
            .iter()
            .map(|draw| draw.quads.end)
            .max()
            .map(|end| quads.holding(end))
            .transpose()?;
        let list = planned.tiles.map(|list| tiles.list(list)).transpose()?;
        commands.passes += 1;
        let descriptor = wgpu::RenderPassDescriptor {
            label: Some(self.bound.first().map_or(owner.name, |first| &first.pass.label)),
            color_attachments: &attachments[..locations],
            timestamp_writes: timer.writes(step),
            ..Default::default()
        };
        let mut pass = simtex_copy::begin_render_pass(commands.encoder(factory), &descriptor);
        if let Some((quads, _)) = quads {
            pass.set_vertex_buffer(0, quads.slice(..));
        }
        let has_groups = self.bound.len() > 1;
        for bound in &self.bound {
            has_groups.then(|| pass.push_debug_group(&bound.pass.label));
            pass.set_pipeline(bound.pipeline);
            pass.set_bind_group(0, &bound.runtime, &[bound.draws[0].uniforms * uniforms.stride as u32]);
            if let Some((author, offsets)) = &bound.author {
                pass.set_bind_group(1, author, offsets);
            }
            for draw in bound.draws {
                let clip = draw.clip.unwrap_or(TexelBox::whole(extent));
                pass.set_scissor_rect(clip.min.x, clip.min.y, clip.size().x, clip.size().y);
                match list.as_ref().zip(quads) {
                    Some((list, (quads, _))) => draw_tiles(&mut pass, draw, quads, list),
                    None => draw_quads(&mut pass, draw, bound.pass),
                }
            }
            has_groups.then(|| pass.pop_debug_group());
        }
        Ok(())
    }

    /// Group 0: `crt`, and each `previous` with its sampler.
    fn runtime_group(
        &mut self,
        owner: Owner<'_>,
        pass: &GpuPass,
        draw: &Draw,
    ) -> Result<wgpu::BindGroup, Error> {
        let mut handles: Vec<&Handle> = Vec::with_capacity(1 + 2 * pass.previous.len());
        handles.push(&self.backend.uniforms.holding(draw.uniforms + 1)?.1);
        let with_samplers = pass.previous.iter().map(|(target, sampler)| (target, Some(sampler)));
        for (target, sampler) in
            with_samplers.chain(pass.previous_aliases.iter().map(|target| (target, None)))
        {
            let texture = self.input(
                draw,
                |input| matches!(input, Input::Previous { target: named, .. } if named == target),
            )?;
            handles.push(texture.whole(&self.backend.factory)?);
            handles.extend(sampler);
        }
        self.backend.groups.get(&self.backend.factory, owner, &pass.pipeline.runtime, &handles)
    }

    fn author_group(
        &mut self,
        owner: Owner<'_>,
        planned: &RenderPass,
        pass: &GpuPass,
        draw: &Draw,
    ) -> Result<Option<(wgpu::BindGroup, Vec<u32>)>, Error> {
        let Some(layout) = &pass.pipeline.author else { return Ok(None) };
        let (mut handles, mut offsets) = (Vec::with_capacity(pass.bindings.len()), Vec::new());
        for &AuthorBinding { binding, ref handle, has_dynamic_offset } in &pass.bindings {
            let own = self.plan.params(draw).iter().find(|slice| slice.binding == binding);
            let (handle, offset) = match (own, handle) {
                (Some(&slice), _) => self.backend.zone_params.bind(slice, has_dynamic_offset)?,
                (None, Some(handle)) => (handle.clone(), 0),
                (None, None) => {
                    let is_it = |input: &Input| matches!(*input, Input::Texture { binding: named, .. } if named == binding);
                    (
                        self.apart_from(planned, self.input(draw, is_it)?)?
                            .whole(&self.backend.factory)?
                            .clone(),
                        0,
                    )
                }
            };
            handles.push(handle);
            offsets.extend(has_dynamic_offset.then_some(offset));
        }
        Ok(Some((self.backend.groups.get(&self.backend.factory, owner, layout, &handles)?, offsets)))
    }

    fn input(&self, draw: &Draw, is_it: impl Fn(&Input) -> bool) -> Result<&'a GpuTexture, Error> {
        let input = self.plan.inputs(draw).iter().find(|input| is_it(input));
        self.texture(input.ok_or_else(|| Error::gpu("the plan leaves a binding empty"))?.texture())
    }

    /// A host can hand a texture's own output back as its input, which the graph of entities does not show.
    fn apart_from(&self, planned: &RenderPass, input: &'a GpuTexture) -> Result<&'a GpuTexture, Error> {
        for attached in self.plan.attachments(planned) {
            if self.texture(attached.texture)?.texture == input.texture {
                return Err(Error::setting(
                    "it reads its own output as a host texture; read `previous` in its place",
                ));
            }
        }
        Ok(input)
    }
}

fn load_op(load: Load) -> wgpu::LoadOp<wgpu::Color> {
    let DVec4 { x: r, y: g, z: b, w: a } = match load {
        Load::Keep => return wgpu::LoadOp::Load,
        Load::Clear(color) => color,
        // As cheap as `DontCare` on a GPU, and neither `unsafe` nor missing from browsers.
        Load::Discard => DVec4::ZERO,
    };
    wgpu::LoadOp::Clear(wgpu::Color { r, g, b, a })
}

fn draw_quads(pass: &mut wgpu::RenderPass<'_>, draw: &Draw, gpu_pass: &GpuPass) {
    match &gpu_pass.mesh {
        Some(mesh) => mesh.draw(pass, draw.quads.clone()),
        None if draw.is_triangle => pass.draw(0..3, draw.quads.clone()),
        None => pass.draw(0..4, draw.quads.clone()),
    }
}

/// Every rectangle reads the one quad, whose stride is zero.
fn draw_tiles(pass: &mut wgpu::RenderPass<'_>, draw: &Draw, quads: &wgpu::Buffer, list: &List<'_>) {
    pass.set_vertex_buffer(0, quads.slice(u64::from(draw.quads.start) * size_of::<Quad>() as u64..));
    pass.set_vertex_buffer(1, list.rects);
    pass.draw_indirect(list.args, list.offset);
}
