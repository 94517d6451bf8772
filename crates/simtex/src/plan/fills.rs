//! Writes the steps of an init job: over all of a texture, or over what a scroll brings into view.

use std::sync::Arc;

use bevy_ecs::prelude::*;
use glam::{DVec4, I64Vec3, IVec2, UVec3};
use simtex_image::Texels;

use super::frame::Frame;
use super::inputs::{Found, Inputs};
use super::passes::{Batch, DrawArea, Drawing, Slots};
use super::{Edit, Plan, Step, TextureRef, TextureSlot, Work};
use crate::geometry::TexelBox;
use crate::graph::{Job, Read};
use crate::prepare::Fill;
use crate::schedule::JobClock;
use crate::settings::Region;

/// An init job, with all that it needs in this frame.
pub(super) struct Filling<'a> {
    resource: Entity,
    pub whole: TexelBox,
    pub fill: &'a Fill,
    pub revision: u64,
    pub inputs: Inputs,
    clock: JobClock,
    is_buffer: bool,
    values: Option<&'a Arc<Texels>>,
}

impl<'a> Filling<'a> {
    pub fn new(frame: &'a Frame<'_, '_>, job: &Job, locate: impl Fn(Read) -> Found) -> Option<Self> {
        let (resource, (prepared, resolved)) = (job.owner, frame.prepared(job.owner)?);
        let storage = frame.storage(resource)?;
        Some(Self {
            resource,
            is_buffer: storage.allocation?.layout.is_buffer,
            values: storage.values.as_ref(),
            whole: TexelBox::whole(resolved.canvas.size.extent()),
            fill: &resolved.fill,
            revision: prepared.revision,
            inputs: Inputs::of_fill(&resolved.fill, job, locate),
            clock: frame.due.resources[frame.graph.resource_index(resource)?].clock,
        })
    }

    /// `origin` is the one that the scroll leaves.
    pub fn for_scroll(
        frame: &'a Frame<'_, '_>,
        resource: Entity,
        origin: IVec2,
        locate: impl Fn(Read) -> Found,
    ) -> Option<Self> {
        // No texture has moved on yet, and the snapshots are still the last frame's.
        let latest = |read| locate(Read { before: None, ..read });
        let mut filling = Self::new(frame, &frame.graph.resource(resource)?.init, latest)?;
        filling.clock.origin = origin;
        Some(filling)
    }

    pub fn fill(&self, plan: &mut Plan, slot: TextureSlot) {
        let to = slot.of(self.resource);
        match self.background() {
            Some(color) if self.is_buffer => {
                plan.push(
                    self.resource,
                    Step::Edit(Edit::Clear { to: to.at(0, UVec3::ZERO), size: self.whole.max, color }),
                );
            }
            Some(color) => plan.clear_layers(to, self.whole.max.z, color),
            None => {}
        }
        self.paint(plan, to, DrawArea::All);
    }

    /// One copy of the texels that stay in view, and then at most two strips.
    pub fn scroll(&self, plan: &mut Plan, from: TextureRef, slot: TextureSlot, by: IVec2) {
        let (to, kept, mut strips) = (slot.of(self.resource), kept_in_view(self.whole, by), Vec::new());
        if kept.is_empty() {
            strips.push(self.whole);
        } else {
            let source = (kept.min.as_ivec3() + by.extend(0)).as_uvec3();
            let shift = Edit::Shift { from: from.at(0, source), to: to.at(0, kept.min), size: kept.size() };
            plan.push(self.resource, Step::Edit(shift));
            self.whole.around(kept, |strip| strips.push(strip));
        }
        for (strip, color) in strips.iter().filter_map(|strip| Some((strip, self.background()?))) {
            plan.push(
                self.resource,
                Step::Edit(Edit::Clear { to: to.at(0, strip.min), size: strip.size(), color }),
            );
        }
        self.paint(plan, to, DrawArea::Boxes(&strips));
    }

    /// What the texels are cleared to first. Initialising leaves nothing of the old ones, even where a pass does not write.
    fn background(&self) -> Option<DVec4> {
        match self.fill {
            &Fill::Color(color) => Some(color),
            Fill::Values => Some(DVec4::ZERO),
            Fill::Copy(_) => None,
            Fill::Pass(program, list) => {
                let covers =
                    list.quads.iter().all(|quad| quad.solid && program.traits[quad.pass].overwrites(0));
                (!covers).then_some(DVec4::ZERO)
            }
        }
    }

    fn paint(&self, plan: &mut Plan, to: TextureRef, area: DrawArea<'_>) {
        match self.fill {
            Fill::Color(_) => {}
            Fill::Values => {
                self.values.into_iter().for_each(|values| plan.write(to, Region::default(), values))
            }
            Fill::Copy(_) => {
                let boxes = if let DrawArea::Boxes(boxes) = area { boxes } else { &[self.whole] };
                for (source, texels) in
                    self.inputs.0.iter().flat_map(|it| boxes.iter().map(move |at| (it, at)))
                {
                    let [from, to] = [source.found.texture, to].map(|texture| texture.at(0, texels.min));
                    plan.push(self.resource, Step::Copy { from, to, size: texels.size(), requested: false });
                }
            }
            Fill::Pass(program, list) => {
                let (owner, work, inputs, clock) =
                    (self.resource, Work::Initialization, &self.inputs, self.clock);
                let drawing =
                    Drawing { owner, work, program, quads: &list.quads, params: &list.params, inputs, clock };
                let batch =
                    Batch { quads: 0..list.quads.len(), slots: &[Slots::drawing_to(to)], update: 0, area };
                plan.load(drawing).draw(plan, batch);
            }
        }
    }
}

/// Where the texels that stay in view end up.
fn kept_in_view(whole: TexelBox, by: IVec2) -> TexelBox {
    let (extent, by) = (whole.max.as_i64vec3(), by.extend(0).as_i64vec3());
    let corner = |at: I64Vec3| (at - by).clamp(I64Vec3::ZERO, extent).as_uvec3();
    TexelBox::new(corner(I64Vec3::ZERO), corner(extent))
}
