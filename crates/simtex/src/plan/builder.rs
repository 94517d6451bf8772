//! Writes the steps that draw no zones: clears, copies and writes.

use std::ops::Range;
use std::sync::Arc;

use bevy_ecs::prelude::*;
use glam::{DVec4, UVec3};
use simtex_image::Texels;

use super::{
    Attachment, CopyMethod, CopyReason, Edit, Load, Mirror, Plan, RenderPass, Step, TextureRef, TextureSlot,
    Work,
};
use crate::geometry::TexelBox;
use crate::settings::{Region, TextureCopy};

/// A copy within one mip, to the same place in another slot of the same resource.
#[derive(Clone, Copy, Debug)]
pub(super) struct SlotCopy {
    pub from: TextureRef,
    pub to: TextureSlot,
    pub mip: u32,
    pub reason: CopyReason,
}

impl Plan {
    pub(super) fn push(&mut self, owner: Entity, step: Step) {
        self.steps.push((owner, step));
    }

    /// Fills the base level with a colour, in one render pass for each layer.
    pub(super) fn clear_layers(&mut self, texture: TextureRef, layers: u32, color: DVec4) {
        for layer in 0..layers {
            let attachments = append(
                &mut self.attachments,
                [Attachment { location: 0, texture, load: Load::Clear(color) }],
            );
            let (work, draws) = (Work::Initialization, 0..0);
            let pass = RenderPass { work, mip: 0, layer, attachments, draws, tiles: None, texels: 0 };
            self.push(texture.entity, Step::Pass(pass));
        }
    }

    /// A copy that was asked for.
    pub(super) fn copy(&mut self, copy: TextureCopy, from: TextureRef, to: TextureRef, size: UVec3) {
        if size.min_element() > 0 {
            let (from, to) =
                (from.at(copy.region.mip, copy.region.corner()), to.at(copy.to_mip, copy.to_corner()));
            self.push(to.texture.entity, Step::Copy { from, to, size, requested: true });
        }
    }

    pub(super) fn write(&mut self, to: TextureRef, region: Region, texels: &Arc<Texels>) {
        self.push(
            to.entity,
            Step::Edit(Edit::Write { to: to.at(region.mip, region.corner()), texels: texels.clone() }),
        );
    }

    /// Copies each box with a command of its own.
    pub(super) fn transfer_boxes(&mut self, copy: SlotCopy, boxes: &[TexelBox]) {
        self.mirror(copy, boxes, CopyMethod::Transfer);
    }

    pub(super) fn mirror(
        &mut self,
        SlotCopy { from, to, mip, reason }: SlotCopy,
        boxes: &[TexelBox],
        method: CopyMethod,
    ) {
        let boxes = append(&mut self.boxes, boxes.iter().copied());
        self.push(from.entity, Step::Mirror(Mirror { from: from.slot, to, mip, boxes, method, reason }));
    }

    /// Puts boxes where a draw can read them.
    pub(super) fn add_rects(&mut self, boxes: &[TexelBox]) -> Range<u32> {
        let Range { start, end } = append(&mut self.rects, boxes.iter().map(TexelBox::rect));
        start as u32..end as u32
    }
}

pub(super) fn append<T>(list: &mut Vec<T>, items: impl IntoIterator<Item = T>) -> Range<usize> {
    let start = list.len();
    list.extend(items);
    start..list.len()
}
