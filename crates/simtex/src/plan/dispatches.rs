//! Writes the steps that run a kernel for one zone.

use glam::UVec3;
use simtex_shader::Uniforms;

use super::builder::append;
use super::passes::{Batch, Drawing, Loaded};
use super::{Attachment, Dispatch, Edit, Load, Plan, Step};
use crate::geometry::{KernelTraits, STORE_LOCATION, ZoneQuad};

impl Loaded<'_> {
    pub fn dispatch(&self, plan: &mut Plan, batch: &Batch<'_>, quad: &ZoneQuad, kernel: KernelTraits) {
        let Drawing { owner, work, program, .. } = self.drawing;
        let (traits, mip) = (&program.traits[quad.pass], quad.mip);
        let threads = match traits.count {
            // Its counter has the true number.
            Some(_) => UVec3::ONE,
            None => kernel.threads.unwrap_or(program.target.size.mip_extent(mip)),
        };
        if threads.min_element() == 0 {
            return;
        }
        let attachments = traits.outputs.iter().map(|output| {
            let level = if program.layout_of(output.target).is_buffer { 0 } else { mip };
            let texture = batch.slots[output.target].front.holding(level);
            Attachment { location: output.location, texture, load: Load::Keep }
        });
        let attachments = append(&mut plan.attachments, attachments);

        let packed = kernel.packs.then(|| batch.slots[0].front.at(mip, UVec3::ZERO));
        if let Some(from) = packed {
            let is_filled =
                traits.outputs.iter().any(|output| output.location == STORE_LOCATION && output.overwrites);
            let open = &plan.steps[plan.part.steps.end..];
            // Kernels in a row leave the texels in the buffer between them.
            if matches!(open.last(), Some((_, Step::Edit(Edit::Unpack { to }))) if *to == from) {
                plan.steps.pop();
            } else if !is_filled {
                plan.push(owner, Step::Edit(Edit::Pack { from }));
            }
        }
        let uniforms = Uniforms {
            threads: threads.extend(0).into(),
            kernel_zone: quad.quad.zone,
            kernel_data: quad.quad.data,
            ..self.uniforms(batch, quad, 0)
        };
        let all = (threads + kernel.workgroup_size - 1) / kernel.workgroup_size;
        for (first, workgroups) in parts(all, plan.adapter.max_workgroups) {
            let call = self.call(
                plan,
                batch,
                quad,
                Uniforms { kernel_first_group: first.extend(0).into(), ..uniforms },
            );
            plan.push(
                owner,
                Step::Dispatch(Dispatch { work, mip, attachments: attachments.clone(), call, workgroups }),
            );
        }
        plan.steps.extend(packed.map(|to| (owner, Step::Edit(Edit::Unpack { to }))));
    }
}

/// Cuts workgroups into boxes of at most so many along each axis. Each comes as its corner and its size.
fn parts(all: UVec3, most: u32) -> impl Iterator<Item = (UVec3, UVec3)> {
    let starts = move |count: u32| (0..count).step_by(most.max(1) as usize);
    let corners = starts(all.z)
        .flat_map(move |z| starts(all.y).flat_map(move |y| starts(all.x).map(move |x| UVec3::new(x, y, z))));
    corners.map(move |first| (first, (all - first).min(UVec3::splat(most))))
}
