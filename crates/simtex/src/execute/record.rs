//! Records the plan's steps, one after another.

use std::ops::Range;

use bevy_ecs::prelude::*;
use bevy_ecs::system::SystemParam;
use glam::{UVec3, Vec4};
use simtex_copy::Place;

use super::bind_groups::Handle;
use super::factory::guarded;
use super::material::{Filler, GpuPass, Material};
use super::surface::Surface;
use super::{Backend, HostSurface, Resident};
use crate::geometry::TexelBox;
use crate::plan::{Buffer, CopyReason, Draw, Plan, Site, Step};
use crate::status::Health;
use crate::{Clock, Error, HostEncoder, Options, ScatterMesh};

/// Submitting a long frame in parts lets the GPU start early, and bounds the memory of recorded commands.
const STEPS_PER_SUBMISSION: usize = 128;

/// Finds the GPU texture behind an entity.
#[derive(SystemParam)]
pub(crate) struct Surfaces<'w, 's> {
    residents: Query<'w, 's, &'static Resident>,
    hosted: Query<'w, 's, &'static HostSurface>,
}

impl Surfaces<'_, '_> {
    fn get(&self, entity: Entity, buffer: Buffer) -> Result<&Surface, Error> {
        let surface = match self.residents.get(entity) {
            Ok(resident) => resident.surface(buffer),
            Err(_) => self.hosted.get(entity).ok().and_then(|host| host.0.as_ref()),
        };
        surface.ok_or_else(|| Error::gpu(format_args!("{entity} has no texture on the GPU")))
    }

    fn place(
        &self,
        entity: Entity,
        Site { buffer, mip, origin }: Site,
    ) -> Result<Place<&wgpu::Texture>, Error> {
        Ok(Place::new(&self.get(entity, buffer)?.texture).mip(mip).origin(origin.x, origin.y).layer(origin.z))
    }
}

pub(crate) fn execute(
    (plan, clock, options): (Res<Plan>, Res<Clock>, Res<Options>),
    (mut backend, mut host): (ResMut<Backend>, Option<ResMut<HostEncoder>>),
    surfaces: Surfaces,
    mut healths: Query<&mut Health>,
    mut messages: MessageWriter<Error>,
    mut standing: Local<Option<Error>>,
) {
    let gpu = backend.factory.gpu.clone();
    let (backend, host, frame) = (&mut *backend, host.as_deref_mut(), clock.frame());
    let mut recorder = Recorder { backend, host, plan: &plan, surfaces: &surfaces, frame };
    let outcome = guarded(gpu.device(), || {
        let recorded = recorder.record(options.gpu_timing, |texture, step, error| {
            let Ok(mut health) = healths.get_mut(texture) else { return };
            match step {
                Step::Copy { reason: CopyReason::Requested, .. } | Step::Read { .. } => {
                    health.dropped.push(error)
                }
                _ => health.gpu = Some(error),
            }
        });
        recorder.backend.encoder.submit(&recorder.backend.factory);
        recorded
    });
    recorder.backend.sweep();

    let fault = gpu.fault().or(outcome.flatten().err());
    if fault != *standing {
        messages.write_batch(fault.clone());
        *standing = fault;
    }
}

struct Recorder<'a> {
    backend: &'a mut Backend,
    host: Option<&'a mut HostEncoder>,
    plan: &'a Plan,
    surfaces: &'a Surfaces<'a, 'a>,
    frame: u64,
}

impl Recorder<'_> {
    fn record(&mut self, timed: bool, mut fail: impl FnMut(Entity, &Step, Error)) -> Result<(), Error> {
        let Backend { factory, uniforms, quads, timer, .. } = self.backend;
        uniforms.fill(factory, &self.plan.uniforms)?;
        quads.fill(factory, &self.plan.quads)?;
        if timed {
            timer.begin(factory, &self.plan.steps);
        }
        for (index, (texture, step)) in self.plan.steps.iter().enumerate() {
            if let Err(error) = self.step(index, *texture, step) {
                fail(*texture, step, error);
            }
            if (index + 1).is_multiple_of(STEPS_PER_SUBMISSION) {
                self.backend.encoder.submit(&self.backend.factory);
            }
        }
        let Backend { factory, encoder, timer, .. } = self.backend;
        if timer.is_recording() {
            timer.end(encoder.or(self.host.as_deref_mut(), factory));
        }
        Ok(())
    }

    fn step(&mut self, index: usize, texture: Entity, step: &Step) -> Result<(), Error> {
        let surfaces = self.surfaces;
        let Backend { factory, copier, encoder, readbacks, .. } = self.backend;
        match *step {
            Step::Skip { .. } => Ok(()),
            Step::Clear { target, color } => self.clear(surfaces.get(texture, target)?, color),
            Step::Pass { target, layer, ref draws, work } => {
                let material = surfaces.residents.get(texture).map_err(Error::gpu)?.material(work.role());
                self.pass(index, (texture, target, layer), material, draws.clone())
            }
            Step::Copy { source, from, to, size, .. } => {
                let (from, to) = (surfaces.place(source, from)?, surfaces.place(texture, to)?);
                let encoder = encoder.or(self.host.as_deref_mut(), factory);
                copier.copy_region(encoder, from, to, size.to_array()).map_err(Error::gpu)
            }
            Step::Mips { .. } => {
                let encoder = encoder.or(self.host.as_deref_mut(), factory);
                copier.generate_mips(encoder, &surfaces.get(texture, Buffer::A)?.texture).map_err(Error::gpu)
            }
            Step::Read { from, size, id } => {
                let encoder = encoder.or(self.host.as_deref_mut(), factory);
                let bytes = copier
                    .read(encoder, surfaces.place(texture, from)?, size.to_array())
                    .map_err(Error::gpu)?;
                let format = surfaces.get(texture, from.buffer)?.layout.format;
                readbacks.expect(bytes, (texture, id, self.frame), (format, from.origin, size));
                Ok(())
            }
        }
    }

    fn clear(&mut self, target: &Surface, color: Vec4) -> Result<(), Error> {
        let Backend { factory, encoder, .. } = self.backend;
        let [r, g, b, a] = color.as_dvec4().to_array();
        for layer in 0..target.layout.size.extent().z {
            let attachment =
                target.attachment(factory, layer, wgpu::LoadOp::Clear(wgpu::Color { r, g, b, a }));
            let descriptor =
                wgpu::RenderPassDescriptor { color_attachments: &[Some(attachment)], ..Default::default() };
            encoder.or(self.host.as_deref_mut(), factory).begin_render_pass(&descriptor);
        }
        Ok(())
    }

    fn pass(
        &mut self,
        index: usize,
        (texture, buffer, layer): (Entity, Buffer, u32),
        material: &Material,
        draws: Range<usize>,
    ) -> Result<(), Error> {
        let (plan, surfaces) = (self.plan, self.surfaces);
        let Backend { factory, encoder, groups, uniforms, quads, timer, .. } = self.backend;
        let target = surfaces.get(texture, buffer)?;
        let mut pass =
            encoder.or(self.host.as_deref_mut(), factory).begin_render_pass(&wgpu::RenderPassDescriptor {
                color_attachments: &[Some(target.attachment(factory, layer, wgpu::LoadOp::Load))],
                timestamp_writes: timer.writes(index),
                ..Default::default()
            });
        pass.set_vertex_buffer(0, quads.buffer.slice(..));

        let mut handles: Vec<&Handle> = Vec::new();
        // wgpu drops a repeated binding, but not one with a dynamic offset.
        for alike in plan.draws[draws].chunk_by(Draw::binds_like) {
            let draw = &alike[0];
            let gpu_pass =
                material.passes.get(draw.pass).ok_or_else(|| Error::gpu("a pass has no pipeline"))?;
            pass.set_pipeline(&gpu_pass.pipeline.pipeline);

            handles.clear();
            handles.push(&uniforms.handle);
            if let Some(sampler) = &gpu_pass.previous_sampler {
                handles.extend([surfaces.get(texture, buffer.other())?.base(factory), sampler]);
            }
            let offset = draw.uniforms * uniforms.stride as u32;
            pass.set_bind_group(0, groups.get(factory, &gpu_pass.pipeline.runtime, &handles), &[offset]);

            if let Some(layout) = &gpu_pass.pipeline.author {
                handles.clear();
                let mut buffers = plan.inputs[draw.inputs..].iter().copied();
                for filler in &gpu_pass.fillers {
                    handles.push(match *filler {
                        Filler::Fixed(ref handle) => handle,
                        Filler::Texture(read) => {
                            apart_from(target, surfaces.get(read, buffers.next().unwrap_or_default())?)?
                                .whole(factory)
                        }
                    });
                }
                pass.set_bind_group(1, groups.get(factory, layout, &handles), &[]);
            }
            for draw in alike {
                draw_quads(&mut pass, draw, gpu_pass, target.layout.size.extent());
            }
        }
        Ok(())
    }
}

/// A host can hand a texture's own output back as its input, which the graph of entities does not show.
fn apart_from<'a>(target: &Surface, input: &'a Surface) -> Result<&'a Surface, Error> {
    if input.texture == target.texture {
        return Err(Error::setting(
            "it reads its own output as a host texture; read `previous` in its place",
        ));
    }
    Ok(input)
}

fn draw_quads(pass: &mut wgpu::RenderPass<'_>, draw: &Draw, gpu_pass: &GpuPass, extent: UVec3) {
    let clip = draw.clip.unwrap_or(TexelBox::whole(extent));
    pass.set_scissor_rect(clip.min.x, clip.min.y, clip.size().x, clip.size().y);
    match (draw.mesh, &gpu_pass.grid) {
        (Some(ScatterMesh::Grid(across, down)), Some(indices)) => {
            pass.set_index_buffer(indices.slice(..), wgpu::IndexFormat::Uint32);
            pass.draw_indexed(0..6 * across * down, 0, draw.quads.clone());
        }
        (Some(mesh), _) => pass.draw(0..mesh.vertex_count() as u32, draw.quads.clone()),
        // The first triangle of an overhanging quad covers all that the scissor lets through.
        (None, _) if draw.clip.is_some() => pass.draw(0..3, draw.quads.clone()),
        (None, _) => pass.draw(0..4, draw.quads.clone()),
    }
}
