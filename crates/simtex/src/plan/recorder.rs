//! Writes one texture's steps into the plan, and counts them.

use std::ops::Range;

use bevy_ecs::prelude::*;
use glam::UVec3;
use simtex_shader::Uniforms;

use super::{Buffer, CopyReason, Draw, Plan, Site, Step, Work};
use crate::geometry::{PassTraits, TexelBox, ZoneQuad};
use crate::{Counts, ScatterMesh, TextureSize};

/// What shaders see of time.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Moment {
    pub time: f32,
    pub delta: f32,
    pub frame: u32,
    pub update: u32,
}

/// Quads that are in the plan, with what their passes need.
pub(super) struct Loaded<'a> {
    pub work: Work,
    pub quads: &'a [ZoneQuad],
    pub passes: &'a [PassTraits],
    /// Where each pass's buffers start in [`Plan::inputs`].
    pub inputs: &'a [usize],
    pub first_quad: u32,
}

pub(super) struct Recorder<'a> {
    pub plan: &'a mut Plan,
    pub texture: Entity,
    pub size: TextureSize,
    pub counts: &'a mut Counts,
}

impl Recorder<'_> {
    pub fn push(&mut self, step: Step) {
        match &step {
            Step::Clear { .. } => self.counts.render_passes += u64::from(self.size.extent().z),
            Step::Pass { draws, .. } => {
                self.counts.render_passes += 1;
                self.counts.draws += draws.len() as u64;
            }
            Step::Copy { size, reason, .. } if reason.is_swap() => {
                self.counts.copied_texels += TexelBox::whole(*size).volume();
            }
            Step::Mips { .. } => self.counts.mip_chains += 1,
            Step::Copy { .. } | Step::Read { .. } | Step::Skip { .. } => {}
        }
        self.plan.steps.push((self.texture, step));
    }

    /// Copies texels to the same place in another of the texture's buffers.
    pub fn mirror(&mut self, (from, to): (Buffer, Buffer), mip: u32, texels: TexelBox, reason: CopyReason) {
        let [from, to] = [from, to].map(|buffer| Site { buffer, mip, origin: texels.min });
        self.push(Step::Copy { source: self.texture, from, to, size: texels.size(), reason });
    }

    /// Puts the quads' quads in the plan, and returns the index of the first.
    pub fn load(&mut self, pieces: &[ZoneQuad]) -> u32 {
        let quads = &mut self.plan.quads;
        // Textures of one size all draw the same whole zone.
        let is_repeat =
            matches!((pieces, quads.last()), ([only], Some(last)) if same_bytes(&only.quad, last));
        if !is_repeat {
            quads.extend(pieces.iter().map(|piece| piece.quad));
        }
        (quads.len() - pieces.len()) as u32
    }

    /// Draws a run of loaded quads, in one render pass for each layer that they touch.
    pub fn draw(&mut self, target: Buffer, loaded: &Loaded<'_>, run: Range<usize>, moment: Moment) {
        let pieces = &loaded.quads[run.clone()];
        let Some(hull) = pieces.iter().map(|piece| piece.bounds).reduce(TexelBox::hull) else { return };
        for layer in hull.min.z..hull.max.z {
            let first_draw = self.plan.draws.len();
            for (piece, quad) in pieces.iter().zip(loaded.first_quad + run.start as u32..) {
                if !(piece.bounds.min.z..piece.bounds.max.z).contains(&layer) {
                    continue;
                }
                match self.plan.draws[first_draw..].last_mut() {
                    Some(last)
                        if last.pass == piece.pass
                            && last.quads.end == quad
                            && last.clip.is_none()
                            && !piece.overhangs =>
                    {
                        last.quads.end += 1;
                    }
                    _ => {
                        let traits = &loaded.passes[piece.pass];
                        let uniforms = self.uniforms(traits, layer, moment);
                        let (mesh, clip) = (traits.mesh, piece.overhangs.then_some(piece.bounds));
                        let (pass, inputs) = (piece.pass, loaded.inputs[piece.pass]);
                        self.plan.draws.push(Draw {
                            pass,
                            quads: quad..quad + 1,
                            uniforms,
                            inputs,
                            mesh,
                            clip,
                        });
                    }
                }
            }
            if first_draw < self.plan.draws.len() {
                self.push(Step::Pass {
                    target,
                    layer,
                    draws: first_draw..self.plan.draws.len(),
                    work: loaded.work,
                });
            }
        }
    }

    fn uniforms(&mut self, traits: &PassTraits, layer: u32, moment: Moment) -> u32 {
        // Leaving out a clock that nobody reads lets draws share their uniforms, and frames their upload.
        let Moment { time, delta, frame, update } =
            if traits.reads_clock { moment } else { Moment::default() };
        let extent = self.size.extent();
        let size = if self.size.has_depth() { extent } else { UVec3 { z: 1, ..extent } }.as_vec3();
        let uniforms = Uniforms {
            size: size.to_array(),
            texel_size: size.recip().to_array(),
            time,
            delta,
            frame,
            update,
            layer,
            count: traits.mesh.map_or(0, |mesh| mesh.vertex_count() as u32),
            grid: if let Some(ScatterMesh::Grid(across, down)) = traits.mesh {
                [across, down]
            } else {
                [0, 0]
            },
            padding: [0; 2],
        };
        let all = &mut self.plan.uniforms;
        if !all.last().is_some_and(|last| same_bytes(last, &uniforms)) {
            all.push(uniforms);
        }
        all.len() as u32 - 1
    }
}

fn same_bytes<T: bytemuck::Pod>(a: &T, b: &T) -> bool {
    bytemuck::bytes_of(a) == bytemuck::bytes_of(b)
}
