//! Writes steps into the plan.

use std::ops::Range;

use bevy_ecs::prelude::*;
use glam::{DVec4, IVec2, UVec3};
use simtex_shader::Uniforms;

use super::costs::Prices;
use super::inputs::Inputs;
use super::{
    Attachment, CopyMethod, CopyReason, Draw, Input, Load, Mirror, Plan, RenderPass, Step, TextureRef,
    TextureSlot, Work,
};
use crate::geometry::{ParamSlice, PassTraits, TexelBox, ZoneParams, ZoneQuad};
use crate::schedule::TickStep;
use crate::settings::TextureSize;

/// What shaders see of time.
#[derive(Clone, Copy, Debug)]
pub(super) struct TimeUniforms {
    pub time: f64,
    pub delta: f32,
    pub frame: u32,
    pub update: u32,
    pub step: TickStep,
}

impl TimeUniforms {
    fn uniforms(self) -> Uniforms {
        let Self { time, delta, frame, update, step: TickStep { index, count, lag } } = self;
        let step_time = (time - lag) as f32;
        let mut uniforms =
            Uniforms { delta, frame, update, step: index, steps: count, step_time, ..Uniforms::default() };
        uniforms.set_clock(time);
        uniforms
    }
}

/// Quads that are in the plan, with what their passes need.
pub(super) struct Loaded<'a> {
    pub work: Work,
    pub quads: &'a [ZoneQuad],
    pub passes: &'a [PassTraits],
    pub inputs: &'a Inputs,
    pub first_quad: u32,
    pub params: &'a ZoneParams,
    pub first_param_block: u32,
}

/// The slots of one target while a batch is drawn.
#[derive(Clone, Copy, Debug)]
pub(super) struct Slots {
    pub entity: Entity,
    pub front: TextureSlot,
    pub previous: TextureSlot,
}

/// Writes the steps of one texture's work.
pub(super) struct PlanBuilder<'a> {
    pub plan: &'a mut Plan,
    pub texture: Entity,
    pub size: TextureSize,
    /// An attachment that a pass replaces is not loaded.
    pub discards: bool,
    /// The sum of the texture's scrolls so far.
    pub origin: IVec2,
}

impl PlanBuilder<'_> {
    pub fn push(&mut self, step: Step) {
        self.plan.steps.push((self.texture, step));
    }

    /// Fills the base level with a colour, in one render pass for each layer.
    pub fn clear(&mut self, texture: TextureRef, color: DVec4) {
        for layer in 0..self.size.extent().z {
            let attachment = Attachment { location: 0, texture, load: Load::Clear(color) };
            let attachments = append(&mut self.plan.attachments, [attachment]);
            self.push(Step::Pass(RenderPass {
                work: Work::Initialization,
                mip: 0,
                layer,
                attachments,
                draws: 0..0,
                tiles: None,
                texels: 0,
            }));
        }
    }

    /// Copies boxes to the same place in another slot, in the cheaper way.
    pub fn mirror(
        &mut self,
        (from, to): (TextureRef, TextureSlot),
        mip: u32,
        boxes: &[TexelBox],
        (reason, prices): (CopyReason, &Prices),
    ) {
        if boxes.is_empty() {
            return;
        }
        let method = match mip == 0 && prices.prefers_draw(boxes) {
            true => CopyMethod::Draw(self.rects(boxes)),
            false => CopyMethod::Transfer,
        };
        let boxes = append(&mut self.plan.boxes, boxes.iter().copied());
        self.plan
            .steps
            .push((from.entity, Step::Mirror(Mirror { from: from.slot, to, mip, boxes, method, reason })));
    }

    pub fn rects(&mut self, boxes: &[TexelBox]) -> Range<u32> {
        let rects = boxes.iter().map(TexelBox::rect);
        let Range { start, end } = append(&mut self.plan.rects, rects);
        start as u32..end as u32
    }

    /// Puts the quads in the plan, and returns the index of the first.
    pub fn load(&mut self, quads: &[ZoneQuad]) -> u32 {
        let all = &mut self.plan.quads;
        // Textures of one size all draw the same whole zone.
        let is_repeat = matches!((quads, all.last()), ([only], Some(last)) if same_bytes(&only.quad, last));
        if !is_repeat {
            all.extend(quads.iter().map(|quad| quad.quad));
        }
        (all.len() - quads.len()) as u32
    }

    /// Puts the zones' params in the plan, once however often they are drawn, and returns the index of the first block.
    pub fn load_params(&mut self, work: Work, params: &ZoneParams) -> u32 {
        if params.blocks.is_empty() {
            return 0;
        }
        let Plan { param_blocks, loaded_params, .. } = self.plan;
        let load = || append(param_blocks, params.blocks.iter().copied()).start as u32;
        *loaded_params.entry((self.texture, work)).or_insert_with(load)
    }

    /// Draws a batch of loaded quads, in one render pass for each set of attachments and each layer.
    pub fn draw(&mut self, loaded: &Loaded<'_>, batch: Range<usize>, slots: &[Slots], time: TimeUniforms) {
        let share_attachments = |a: &ZoneQuad, b: &ZoneQuad| {
            a.mip == b.mip
                && (a.pass == b.pass || loaded.passes[a.pass].attaches_like(&loaded.passes[b.pass]))
        };
        let mut first = loaded.first_quad + batch.start as u32;
        for quads in loaded.quads[batch].chunk_by(share_attachments) {
            let hull = quads.iter().map(|quad| quad.bounds).reduce(TexelBox::hull).unwrap_or_default();
            for layer in hull.min.z..hull.max.z {
                let in_layer = |quad: &ZoneQuad| (quad.bounds.min.z..quad.bounds.max.z).contains(&layer);
                let start = self.plan.draws.len();
                for (quad, index) in quads.iter().zip(first..).filter(|(quad, _)| in_layer(quad)) {
                    self.draw_quad(loaded, (quad, index), start, (slots, layer, time));
                }
                if start < self.plan.draws.len() {
                    let attachments = self.attach(loaded, quads, layer, slots);
                    let (mip, draws) = (quads[0].mip, start..self.plan.draws.len());
                    let texels = quads.iter().filter(|quad| in_layer(quad)).map(ZoneQuad::area).sum();
                    self.push_pass(RenderPass {
                        work: loaded.work,
                        mip,
                        layer,
                        attachments,
                        draws,
                        tiles: None,
                        texels,
                    });
                }
            }
            first += quads.len() as u32;
        }
    }

    fn push_pass(&mut self, pass: RenderPass) {
        let step = Step::Pass(pass);
        if cfg!(debug_assertions) {
            self.plan.for_each_write(self.texture, &step, |written| {
                let check = |read| assert_ne!(read, written, "a pass reads what it draws to");
                self.plan.for_each_read(self.texture, &step, check);
            });
        }
        self.push(step);
    }

    /// Adds a quad to the render pass whose draws begin at `start`, as one more instance where it can.
    fn draw_quad(
        &mut self,
        loaded: &Loaded<'_>,
        (quad, index): (&ZoneQuad, u32),
        start: usize,
        (slots, layer, time): (&[Slots], u32, TimeUniforms),
    ) {
        let (traits, clip) = (&loaded.passes[quad.pass], quad.overhangs.then_some(quad.bounds));
        let params = self.param_slices(loaded, quad);
        let (uniforms, inputs) =
            match self.plan.draws[start..].last_mut().filter(|last| last.pass == quad.pass) {
                Some(last)
                    if last.quads.end == index && last.params == params && last.clip.or(clip).is_none() =>
                {
                    return last.quads.end += 1;
                }
                Some(last) => (last.uniforms, last.inputs.clone()),
                None => {
                    let previous = traits.previous.iter().map(|read| {
                        let Slots { entity, previous, .. } = slots[read.target];
                        Input::Previous { target: read.target, texture: previous.of(entity) }
                    });
                    let inputs =
                        append(&mut self.plan.inputs, previous.chain(loaded.inputs.of_pass(quad.pass)));
                    (self.uniforms(traits, (quad.mip, layer), time), inputs)
                }
            };
        let (pass, quads) = (quad.pass, index..index + 1);
        self.plan.draws.push(Draw {
            pass,
            quads,
            uniforms,
            inputs,
            params,
            clip,
            is_triangle: clip.is_some(),
        });
    }

    /// Quads in a row with one set of params get the same range.
    fn param_slices(&mut self, loaded: &Loaded<'_>, quad: &ZoneQuad) -> Range<usize> {
        let Some(set) = quad.params else { return 0..0 };
        let in_plan = |slice: &ParamSlice| ParamSlice {
            first_block: loaded.first_param_block + slice.first_block,
            ..*slice
        };
        let (slices, all) = (loaded.params.slices(set).iter().map(in_plan), &mut self.plan.param_slices);
        let last = all.len().saturating_sub(slices.len())..all.len();
        if slices.clone().eq(all[last.clone()].iter().copied()) { last } else { append(all, slices) }
    }

    fn attach(
        &mut self,
        loaded: &Loaded<'_>,
        quads: &[ZoneQuad],
        layer: u32,
        slots: &[Slots],
    ) -> Range<usize> {
        let (mip, is_volume) = (quads[0].mip, matches!(self.size, TextureSize::D3(..)));
        let mut attached = TexelBox::whole(self.size.mip_extent(mip));
        // wgpu takes a clear of one slice for the whole volume's, and would leave the others uninitialised.
        if !is_volume {
            (attached.min.z, attached.max.z) = (layer, layer + 1);
        }
        let outputs = loaded.passes[quads[0].pass].outputs.iter().enumerate();
        let attachments = outputs.map(|(index, output)| {
            let replaces = |quad: &ZoneQuad| {
                quad.solid
                    && quad.bounds.contains(attached)
                    && loaded.passes[quad.pass].outputs[index].overwrites
            };
            let Slots { entity, front, .. } = slots[output.target];
            Attachment {
                location: output.location,
                texture: if mip == 0 { front } else { TextureSlot::A }.of(entity),
                load: if self.discards && quads.iter().any(replaces) { Load::Discard } else { Load::Keep },
            }
        });
        append(&mut self.plan.attachments, attachments)
    }

    fn uniforms(&mut self, traits: &PassTraits, (mip, layer): (u32, u32), time: TimeUniforms) -> u32 {
        // Leaving out a clock that nobody reads lets draws share their uniforms, and frames their upload.
        let clock = if traits.reads_clock { time.uniforms() } else { Uniforms::default() };
        let extent = self.size.mip_extent(mip);
        let size = if self.size.has_depth() { extent } else { UVec3 { z: 1, ..extent } }.as_vec3();
        let uniforms = Uniforms {
            size: size.to_array(),
            texel_size: size.recip().to_array(),
            mip,
            layer,
            count: traits.mesh.map_or(0, |mesh| mesh.vertices),
            grid: traits.mesh.map_or([0, 0], |mesh| mesh.grid),
            origin: self.origin.to_array(),
            ..clock
        };
        let all = &mut self.plan.uniforms;
        if !all.last().is_some_and(|last| same_bytes(last, &uniforms)) {
            all.push(uniforms);
        }
        all.len() as u32 - 1
    }
}

fn append<T>(list: &mut Vec<T>, items: impl IntoIterator<Item = T>) -> Range<usize> {
    let start = list.len();
    list.extend(items);
    start..list.len()
}

fn same_bytes<T: bytemuck::Pod>(a: &T, b: &T) -> bool {
    bytemuck::bytes_of(a) == bytemuck::bytes_of(b)
}
