//! Writes what a draw or a dispatch binds: its `crt`, its inputs and its zone's params.

use std::ops::Range;

use glam::UVec3;
use simtex_shader::{Counted, Uniforms};

use super::builder::append;
use super::passes::{Batch, Drawing, Loaded, Slots, same_bytes};
use super::{Call, Counter, Input, Plan, Step, Work};
use crate::geometry::{COUNT_BINDING, Count, ParamSlice, ZoneQuad};

impl Loaded<'_> {
    /// A count is read by a step of its own, which this adds to the plan.
    pub fn call(&self, plan: &mut Plan, batch: &Batch<'_>, quad: &ZoneQuad, uniforms: Uniforms) -> Call {
        let (pass, count) = (quad.pass, self.drawing.program.traits[quad.pass].count);
        let (inputs, params) = (self.inputs(plan, batch, pass), self.param_slices(plan, quad));
        let uniforms = match count {
            Some(count) => self.count(plan, batch, pass, count, uniforms),
            None => {
                if !plan.uniforms.last().is_some_and(|last| same_bytes(last, &uniforms)) {
                    plan.uniforms.push(uniforms);
                }
                plan.uniforms.len() as u32 - 1
            }
        };
        Call { pass, uniforms, is_counted: count.is_some(), inputs, params }
    }

    pub fn uniforms(&self, batch: &Batch<'_>, quad: &ZoneQuad, layer: u32) -> Uniforms {
        let Drawing { program, work, clock, .. } = &self.drawing;
        let (traits, extent) = (&program.traits[quad.pass], program.target.size.mip_extent(quad.mip));
        // Leaving out a clock that nobody reads lets draws share their uniforms, and frames their upload.
        let update = (*work == Work::Update).then_some(batch.update);
        let time = if traits.reads_clock { clock.uniforms(update) } else { Uniforms::default() };
        let size = if program.target.size.has_depth() { extent } else { UVec3 { z: 1, ..extent } }.as_vec3();
        Uniforms {
            size: size.to_array(),
            texel_size: size.recip().to_array(),
            mip: quad.mip,
            layer,
            turn: quad.turn,
            count: traits.mesh.map_or(0, |mesh| mesh.vertices),
            grid: traits.mesh.map_or([0, 0], |mesh| mesh.grid),
            origin: clock.origin.to_array(),
            ..time
        }
    }

    /// Quads in a row with one set of params get the same range.
    pub fn param_slices(&self, plan: &mut Plan, quad: &ZoneQuad) -> Range<usize> {
        let Some(set) = quad.params else { return 0..0 };
        let in_plan = |slice: &ParamSlice| ParamSlice {
            first_block: self.start.param_block + slice.first_block,
            ..*slice
        };
        let (slices, all) = (self.drawing.params.slices(set).iter().map(in_plan), &mut plan.param_slices);
        let last = all.len().saturating_sub(slices.len())..all.len();
        if slices.clone().eq(all[last.clone()].iter().copied()) { last } else { append(all, slices) }
    }

    fn inputs(&self, plan: &mut Plan, batch: &Batch<'_>, pass: usize) -> Range<usize> {
        let Drawing { program, inputs, .. } = self.drawing;
        let previous = program.traits[pass].previous.iter().map(|read| {
            let Slots { front, previous } = batch.slots[read.target];
            Input::Previous { target: read.target, texture: previous.of(front.entity) }
        });
        append(&mut plan.inputs, previous.chain(inputs.of_pass(pass)))
    }

    /// Returns the index of the counter.
    fn count(
        &self,
        plan: &mut Plan,
        batch: &Batch<'_>,
        pass: usize,
        count: Count,
        uniforms: Uniforms,
    ) -> u32 {
        let Drawing { owner, program, inputs, .. } = self.drawing;
        let vertices = match count.of {
            Counted::Threads => [0, 0],
            Counted::Points => [1, 1],
            Counted::Triangles => [3, 3],
            Counted::Quads => [6, 4],
        };
        let workgroup_width = program.traits[pass].kernel.map_or(0, |kernel| kernel.workgroup_size.x);
        let counter = plan.counters.len() as u32;
        plan.counters.push(Counter {
            uniforms,
            arguments: [0; 4],
            most: count.most,
            workgroup_width,
            vertices,
        });
        let input =
            inputs.of_pass(pass).find(|input| matches!(input, Input::Texture { binding: COUNT_BINDING, .. }));
        let from =
            count.target.map(|target| batch.slots[target].front).or(input.map(|input| input.texture()));
        plan.steps.extend(from.map(|from| (owner, Step::Count { from, counter })));
        counter
    }
}
