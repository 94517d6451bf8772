//! Records a render pass of the author's draws.

use bevy_ecs::prelude::*;
use glam::{DVec4, UVec3};
use simtex_shader::Quad;

use super::Backend;
use super::encoder::Encoder;
use super::material::GpuPass;
use super::pipelines::Stages;
use super::tiles::List;
use crate::geometry::TexelBox;
use crate::plan::{Draw, Load, RenderPass};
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
        for draws in plan.draws(planned).chunk_by(|a, b| a.call == b.call) {
            let call =
                self.bind(entity, planned.work, &draws[0].call, plan.attachments(planned), planned.mip)?;
            let pipeline = match &call.pass.pipeline.stages {
                Stages::Render { for_tiles, .. } if planned.tiles.is_some() => for_tiles.as_ref(),
                Stages::Render { pipeline, .. } => Some(pipeline),
                Stages::Compute(_) => None,
            };
            self.bound.push((
                draws,
                pipeline.ok_or_else(|| Error::gpu("a pass cannot be drawn as planned"))?,
                call,
            ));
        }

        let Backend { factory, commands, quads, timer, tiles, .. } = self.backend;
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
            label: Some(self.bound.first().map_or(owner.name, |(.., call)| &call.pass.label)),
            color_attachments: &attachments[..locations],
            timestamp_writes: timer.writes(step),
            ..Default::default()
        };
        let mut pass = simtex_copy::begin_render_pass(commands.encoder(factory), &descriptor);
        if let Some((quads, _)) = quads {
            pass.set_vertex_buffer(0, quads.slice(..));
        }
        let has_groups = self.bound.len() > 1;
        for (draws, pipeline, call) in &self.bound {
            has_groups.then(|| pass.push_debug_group(&call.pass.label));
            pass.set_pipeline(pipeline);
            call.groups().for_each(|(index, group, offsets)| pass.set_bind_group(index, group, offsets));
            for draw in *draws {
                let clip = draw.clip.unwrap_or(TexelBox::whole(extent));
                pass.set_scissor_rect(clip.min.x, clip.min.y, clip.size().x, clip.size().y);
                match (quads, &list, &call.arguments) {
                    (Some((quads, _)), Some(list), _) => draw_tiles(&mut pass, draw, quads, list),
                    (Some((quads, _)), _, Some((arguments, offset))) => {
                        draw_counted(&mut pass, draw, quads, arguments, *offset);
                    }
                    _ => draw_quads(&mut pass, draw, call.pass),
                }
            }
            has_groups.then(|| pass.pop_debug_group());
        }
        Ok(())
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

/// An indirect draw starts at instance 0, so its one quad has to be the first of the buffer meanwhile.
fn draw_counted(
    pass: &mut wgpu::RenderPass<'_>,
    draw: &Draw,
    quads: &wgpu::Buffer,
    arguments: &wgpu::Buffer,
    offset: u64,
) {
    pass.set_vertex_buffer(0, quads.slice(u64::from(draw.quads.start) * size_of::<Quad>() as u64..));
    pass.draw_indirect(arguments, offset);
    pass.set_vertex_buffer(0, quads.slice(..));
}

/// Every rectangle reads the one quad, whose stride is zero.
fn draw_tiles(pass: &mut wgpu::RenderPass<'_>, draw: &Draw, quads: &wgpu::Buffer, list: &List<'_>) {
    pass.set_vertex_buffer(0, quads.slice(u64::from(draw.quads.start) * size_of::<Quad>() as u64..));
    pass.set_vertex_buffer(1, list.rects);
    pass.draw_indirect(list.args, list.offset);
}
