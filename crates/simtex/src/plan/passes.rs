//! Writes the render passes that draw a batch of zones, over all of a texture or over an area of it.

use std::ops::Range;

use bevy_ecs::prelude::*;

use super::builder::append;
use super::inputs::Inputs;
use super::{Attachment, Call, Draw, Load, Plan, RenderPass, Step, TextureRef, TextureSlot, Work};
use crate::geometry::{TexelBox, ZoneParams, ZoneQuad};
use crate::prepare::Program;
use crate::schedule::JobClock;
use crate::settings::TextureSize;

/// A job's quads, with all that their passes need.
#[derive(Clone, Copy)]
pub(super) struct Drawing<'a> {
    pub owner: Entity,
    pub work: Work,
    pub program: &'a Program,
    pub quads: &'a [ZoneQuad],
    pub params: &'a ZoneParams,
    pub inputs: &'a Inputs,
    pub clock: JobClock,
}

/// A drawing whose quads and params are in the plan.
pub(super) struct Loaded<'a> {
    pub drawing: Drawing<'a>,
    pub start: Start,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Start {
    quad: u32,
    pub param_block: u32,
}

/// Some of a drawing's quads, which all read the same `previous`.
pub(super) struct Batch<'a> {
    pub quads: Range<usize>,
    /// One for each of the job's targets.
    pub slots: &'a [Slots],
    /// The index of the update among the frame's.
    pub update: u32,
    pub area: DrawArea<'a>,
}

/// The texels that a batch may write.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum DrawArea<'a> {
    All,
    /// They do not overlap, since a pass may blend.
    Boxes(&'a [TexelBox]),
    /// The list that this dispatch makes.
    Tiles(u32),
}

/// The slots of one target while a batch is drawn.
#[derive(Clone, Copy, Debug)]
pub(super) struct Slots {
    pub front: TextureRef,
    pub previous: TextureSlot,
}

impl Slots {
    pub fn drawing_to(front: TextureRef) -> Self {
        Self { front, previous: front.slot.other() }
    }
}

impl Plan {
    /// Puts a drawing's quads and params in the plan, once however many rounds draw them.
    pub(super) fn load<'a>(&mut self, drawing: Drawing<'a>) -> Loaded<'a> {
        let Self { quads, param_blocks, loaded, .. } = self;
        let start = *loaded.entry((drawing.owner, drawing.work)).or_insert_with(|| {
            // Textures of one size all draw the same whole zone.
            if !matches!((drawing.quads, quads.last()), ([only], Some(last)) if same_bytes(&only.quad, last))
            {
                quads.extend(drawing.quads.iter().map(|quad| quad.quad));
            }
            let param_block = append(param_blocks, drawing.params.blocks.iter().copied()).start as u32;
            Start { quad: (quads.len() - drawing.quads.len()) as u32, param_block }
        });
        Loaded { drawing, start }
    }
}

impl Loaded<'_> {
    /// Draws a batch, in one render pass for each set of attachments and each layer. A kernel has steps of its own.
    pub fn draw(&self, plan: &mut Plan, batch: Batch<'_>) {
        let traits = &self.drawing.program.traits;
        let share_attachments = |a: &ZoneQuad, b: &ZoneQuad| {
            a.mip == b.mip && (a.pass == b.pass || traits[a.pass].attaches_like(&traits[b.pass]))
        };
        let mut first_quad = self.start.quad + batch.quads.start as u32;
        for quads in self.drawing.quads[batch.quads.clone()].chunk_by(share_attachments) {
            if let Some(kernel) = traits[quads[0].pass].kernel {
                quads.iter().for_each(|quad| self.dispatch(plan, &batch, quad, kernel));
            } else {
                let hull = quads.iter().map(|quad| quad.bounds).reduce(TexelBox::hull).unwrap_or_default();
                for layer in hull.min.z..hull.max.z {
                    let (first_draw, mip) = (plan.draws.len(), quads[0].mip);
                    PassWriter {
                        plan,
                        loaded: self,
                        batch: &batch,
                        quads,
                        first_quad,
                        first_draw,
                        mip,
                        layer,
                    }
                    .write();
                }
            }
            first_quad += quads.len() as u32;
        }
    }
}

/// One render pass in the making.
struct PassWriter<'a> {
    plan: &'a mut Plan,
    loaded: &'a Loaded<'a>,
    batch: &'a Batch<'a>,
    quads: &'a [ZoneQuad],
    /// Where those quads, and its draws, start in the plan.
    first_quad: u32,
    first_draw: usize,
    mip: u32,
    layer: u32,
}

impl PassWriter<'_> {
    fn write(mut self) {
        let (Drawing { owner, work, .. }, mip, layer) = (self.loaded.drawing, self.mip, self.layer);
        let mut texels = 0;
        for (quad, index) in self.quads.iter().zip(self.first_quad..) {
            if (quad.bounds.min.z..quad.bounds.max.z).contains(&layer) {
                self.add_quad(quad, index);
                texels += quad.area();
            }
        }
        let (texels, tiles) = match self.batch.area {
            DrawArea::All => (texels, None),
            DrawArea::Boxes(boxes) => (self.clip_to_boxes(boxes), None),
            DrawArea::Tiles(list) => {
                self.split_for_tiles();
                self.plan.tiles.use_list(list).shaded += texels as f64 / self.whole().volume() as f64;
                (0, Some(list))
            }
        };
        // A pass without draws would be taken for a clear.
        let draws = self.first_draw..self.plan.draws.len();
        if draws.is_empty() {
            return;
        }
        let step =
            Step::Pass(RenderPass { work, mip, layer, attachments: self.attach(), draws, tiles, texels });
        if cfg!(debug_assertions) {
            self.plan.for_each_write(owner, &step, |written| {
                let check = |read| assert_ne!(read, written, "a pass reads what it draws to");
                self.plan.for_each_read(owner, &step, check);
            });
        }
        self.plan.push(owner, step);
    }

    /// Adds a quad, as one more instance of the last draw where it can.
    fn add_quad(&mut self, quad: &ZoneQuad, index: u32) {
        let (clip, params) =
            (quad.overhangs.then_some(quad.bounds), self.loaded.param_slices(self.plan, quad));
        let last = self.plan.draws[self.first_draw..].last_mut().filter(|last| {
            let earlier = &self.quads[(last.quads.start - self.first_quad) as usize];
            (earlier.pass, earlier.turn) == (quad.pass, quad.turn)
        });
        let call = match last {
            Some(last)
                if last.quads.end == index && last.call.params == params && last.clip.or(clip).is_none() =>
            {
                return last.quads.end += 1;
            }
            Some(last) => Call { params, ..last.call.clone() },
            None => self.loaded.call(
                self.plan,
                self.batch,
                quad,
                self.loaded.uniforms(self.batch, quad, self.layer),
            ),
        };
        self.plan.draws.push(Draw { call, quads: index..index + 1, clip, is_triangle: clip.is_some() });
    }

    /// Repeats each draw through a scissor for each box, and returns the texels that this leaves.
    fn clip_to_boxes(&mut self, boxes: &[TexelBox]) -> u64 {
        let mut texels = 0;
        for draw in self.plan.draws.split_off(self.first_draw) {
            for &within in boxes {
                let drawn = draw.quads.clone().filter_map(|quad| self.bounds(quad).intersection(within));
                texels += drawn
                    .clone()
                    .map(|part| part.size().truncate().as_u64vec2().element_product())
                    .sum::<u64>();
                let clip = drawn.reduce(TexelBox::hull);
                self.plan.draws.extend(clip.map(|_| Draw { clip, ..draw.clone() }));
            }
        }
        texels
    }

    /// The instances of an indirect draw are the tiles, so each quad takes a draw and a scissor of its own.
    fn split_for_tiles(&mut self) {
        for draw in self.plan.draws.split_off(self.first_draw) {
            for quad in draw.quads.clone() {
                self.plan.draws.push(Draw {
                    quads: quad..quad + 1,
                    clip: Some(self.bounds(quad)),
                    ..draw.clone()
                });
            }
        }
    }

    fn bounds(&self, quad: u32) -> TexelBox {
        self.quads[(quad - self.first_quad) as usize].bounds
    }

    fn whole(&self) -> TexelBox {
        TexelBox::whole(self.loaded.drawing.program.target.size.mip_extent(self.mip))
    }

    fn attach(&mut self) -> Range<usize> {
        let (program, mut attached) = (self.loaded.drawing.program, self.whole());
        // wgpu takes a clear of one slice for the whole volume's, and would leave the others uninitialised.
        if !matches!(program.target.size, TextureSize::D3(..)) {
            (attached.min.z, attached.max.z) = (self.layer, self.layer + 1);
        }
        let may_discard = self.plan.adapter.loading_costs && self.batch.area == DrawArea::All;
        let attachments =
            program.traits[self.quads[0].pass].outputs.iter().enumerate().map(|(index, output)| {
                let replaces = |quad: &ZoneQuad| {
                    quad.solid
                        && quad.bounds.contains(attached)
                        && program.traits[quad.pass].outputs[index].overwrites
                };
                Attachment {
                    location: output.location,
                    texture: self.batch.slots[output.target].front.holding(self.mip),
                    load: if may_discard && self.quads.iter().any(replaces) {
                        Load::Discard
                    } else {
                        Load::Keep
                    },
                }
            });
        append(&mut self.plan.attachments, attachments)
    }
}

pub(super) fn same_bytes<T: bytemuck::Pod>(a: &T, b: &T) -> bool {
    bytemuck::bytes_of(a) == bytemuck::bytes_of(b)
}
