//! Plans scrolls and writes: changes of texels that no zone draws.
//!
//! A scroll is one copy of the texels that stay in view, and then the initialisation of at most two strips. With two
//! slots the copy goes from one to the other, and they are exchanged.

use std::sync::Arc;

use glam::{DVec4, I64Vec3, IVec2, UVec3};
use simtex_image::Texels;

use super::builder::{Slots, TimeUniforms};
use super::texture::TexturePlanner;
use super::{Location, Step, TextureRef, TextureSlot, Work};
use crate::geometry::{DrawList, TexelBox, ZoneQuad};
use crate::prepare::{Fill, Program};
use crate::settings::{Region, TextureSize};

/// A step that changes texels without a pass of the author's.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Edit {
    /// Moves the texels that a scroll keeps. The two places may overlap.
    Shift {
        from: Location,
        to: Location,
        size: UVec3,
    },
    Clear {
        to: Location,
        size: UVec3,
        color: DVec4,
    },
    Write {
        to: Location,
        texels: Arc<Texels>,
    },
    /// Nothing to record: it was done when the texture got its new slots, since the old ones go then.
    Resampled {
        from: TextureSize,
    },
}

impl Edit {
    pub fn read(&self) -> Option<TextureRef> {
        if let Self::Shift { from, .. } = self { Some(from.texture) } else { None }
    }

    pub fn written(&self) -> Option<TextureRef> {
        match self {
            Self::Shift { to, .. } | Self::Clear { to, .. } | Self::Write { to, .. } => Some(to.texture),
            Self::Resampled { .. } => None,
        }
    }
}

impl TexturePlanner<'_> {
    pub fn write(&mut self, region: Region, texels: &Arc<Texels>) {
        let own = &mut self.targets[0];
        let texture = if region.mip == 0 { own.front() } else { TextureSlot::A.of(own.entity) };
        let to = Location { texture, mip: region.mip, origin: region.corner() };
        own.contents.overwritten(to.mip, TexelBox::new(to.origin, to.origin + UVec3::from(texels.size())));
        self.builder.push(Step::Edit(Edit::Write { to, texels: texels.clone() }));
    }

    /// The builder's origin is already the new one, and the inputs are those of `fill`.
    pub fn scroll(&mut self, by: IVec2, fill: &Fill) {
        let own = &mut self.targets[0];
        let (whole, from) = (own.whole(0), own.front());
        // Mips stay in slot A, and their readers expect the base there too.
        let may_exchange = !self.reference && own.allocation.layout.mip_count == 1;
        if let Some(pair) = own.contents.ping_pong(0).filter(|_| may_exchange) {
            pair.front = pair.front.other();
        }
        own.contents.overwritten(0, whole);
        let (to, kept) = (own.front(), kept_in_view(whole, by));

        let mut strips = Vec::new();
        if kept.is_empty() {
            strips.push(whole);
        } else {
            let source = (kept.min.as_ivec3() + by.extend(0)).as_uvec3();
            let shift = Edit::Shift { from: base(from, source), to: base(to, kept.min), size: kept.size() };
            self.builder.push(Step::Edit(shift));
            whole.around(kept, |strip| strips.push(strip));
        }
        match fill {
            &Fill::Color(color) => self.clear_boxes(&strips, color),
            Fill::Copy { .. } => self.copy_boxes(&strips),
            Fill::Pass(program, list) => self.draw_boxes(&strips, program, list),
        }
    }

    fn clear_boxes(&mut self, boxes: &[TexelBox], color: DVec4) {
        for texels in boxes {
            let to = base(self.targets[0].front(), texels.min);
            self.builder.push(Step::Edit(Edit::Clear { to, size: texels.size(), color }));
        }
    }

    fn copy_boxes(&mut self, boxes: &[TexelBox]) {
        for source in &self.inputs.list {
            for texels in boxes {
                let [from, to] =
                    [source.texture, self.targets[0].front()].map(|texture| base(texture, texels.min));
                self.builder.push(Step::Copy { from, to, size: texels.size(), requested: false });
            }
        }
    }

    /// Draws the init pass as ever, through a scissor.
    fn draw_boxes(&mut self, boxes: &[TexelBox], program: &Program, list: &DrawList) {
        if !list.quads.iter().all(|quad| quad.solid && program.traits[quad.pass].overwrites(0)) {
            self.clear_boxes(boxes, DVec4::ZERO);
        }
        let within =
            |quad: &ZoneQuad, &texels| clipped(quad, texels, program.traits[quad.pass].mesh.is_some());
        let quads: Vec<_> = list
            .quads
            .iter()
            .flat_map(|quad| boxes.iter().filter_map(move |texels| within(quad, texels)))
            .collect();
        let (loaded, front) =
            (self.load(Work::Initialization, (&quads, &list.params), program), self.targets[0].front());
        let slots = Slots { entity: front.entity, front: front.slot, previous: front.slot.other() };
        self.builder.draw(&loaded, 0..quads.len(), &[slots], TimeUniforms { update: 0, ..self.time });
    }
}

fn base(texture: TextureRef, origin: UVec3) -> Location {
    Location { texture, mip: 0, origin }
}

/// Where the texels that stay in view end up.
fn kept_in_view(whole: TexelBox, by: IVec2) -> TexelBox {
    let (extent, by) = (whole.max.as_i64vec3(), by.extend(0).as_i64vec3());
    let corner = |at: I64Vec3| (at - by).clamp(I64Vec3::ZERO, extent).as_uvec3();
    TexelBox::new(corner(I64Vec3::ZERO), corner(extent))
}

/// The part of a quad that lies in a box. Of a clipped quad only the first triangle is drawn, so it is doubled.
fn clipped(whole: &ZoneQuad, texels: TexelBox, is_mesh: bool) -> Option<ZoneQuad> {
    let mut part = ZoneQuad { bounds: whole.bounds.intersection(texels)?, overhangs: true, ..*whole };
    let quad = &mut part.quad;
    if !is_mesh {
        for edge in [&mut quad.edge_x, &mut quad.edge_y, &mut quad.local_edge_x, &mut quad.local_edge_y] {
            *edge = edge.map(|length| 2.0 * length);
        }
    }
    Some(part)
}
