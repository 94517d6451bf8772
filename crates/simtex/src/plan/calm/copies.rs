//! Copies and mips of only what has changed.

use super::changes::Changes;
use crate::geometry::TexelBox;
use crate::plan::builder::PlanBuilder;
use crate::plan::contents::Version;
use crate::plan::texture::Target;
use crate::plan::{Area, CopyMethod, CopyReason, Mirror, Step, TextureRef, TextureSlot};

impl Target {
    /// Copies the base level to a slot that holds an earlier version of it.
    pub(in crate::plan) fn copy_changes(
        &self,
        builder: &mut PlanBuilder<'_>,
        (to, held): (TextureSlot, Version),
        reason: CopyReason,
    ) {
        if self.copy_changed_tiles(builder, (self.front(), to), held, reason) {
            return;
        }
        let Changes { is_everything, mut boxes, sources } = self.changes_after(held);
        if is_everything || !sources.is_empty() {
            boxes = vec![self.whole(0)];
        }
        self.prices.merge(&mut boxes);
        builder.mirror((self.front(), to), 0, &boxes, (reason, &self.prices));
    }

    /// The same, if only the GPU knows what has changed and a draw can copy it. Says whether it did.
    pub(in crate::plan) fn copy_changed_tiles(
        &self,
        builder: &mut PlanBuilder<'_>,
        slots: (TextureRef, TextureSlot),
        held: Version,
        reason: CopyReason,
    ) -> bool {
        let is_tracked = self.prices.can_draw() && self.contents.changes.tiles_after(held).is_some();
        let list = is_tracked.then(|| self.list_changes(builder, held)).flatten();
        list.map(|list| builder.mirror_tiles(slots, list, reason)).is_some()
    }

    /// The part of the mips that is out of date, if they were made from this version.
    pub(in crate::plan) fn stale_mips(&self, builder: &mut PlanBuilder<'_>, made_from: Version) -> Area {
        if let Some(list) = self.list_changes(builder, made_from) {
            builder.plan.tiles.uses[list as usize].shaded += 1.0 / 3.0;
            return Area::Tiles(list);
        }
        let Changes { is_everything, boxes, .. } = self.changes_after(made_from);
        let texels: u64 = boxes.iter().copied().map(TexelBox::volume).sum();
        if is_everything || 2 * texels > self.whole(0).volume() {
            Area::All
        } else {
            Area::Rects(builder.rects(&boxes))
        }
    }

    fn changes_after(&self, version: Version) -> Changes {
        Changes::after(&self.contents.changes, version, self.whole(0).max.truncate())
    }

    /// A list of what has changed after a version, if the GPU knows of some of it.
    fn list_changes(&self, builder: &mut PlanBuilder<'_>, version: Version) -> Option<u32> {
        let wanted = (self.entity, version..self.contents.base_version);
        if let Some((_, list)) = builder.plan.tiles.listed.as_ref().filter(|(listed, _)| *listed == wanted) {
            return Some(*list);
        }
        let changes =
            Some(self.changes_after(version)).filter(|all| !all.is_everything && !all.sources.is_empty())?;
        let list = builder.find_tiles(&changes, &[]);
        builder.plan.tiles.listed = Some((wanted, list));
        Some(list)
    }
}

impl PlanBuilder<'_> {
    pub(super) fn mirror_tiles(
        &mut self,
        (from, to): (TextureRef, TextureSlot),
        list: u32,
        reason: CopyReason,
    ) {
        let uses = &mut self.plan.tiles.uses[list as usize];
        (uses.shaded, uses.copied) = (uses.shaded + 1.0, uses.copied + f64::from(reason.is_swap()));
        let mirror =
            Mirror { from: from.slot, to, mip: 0, boxes: 0..0, method: CopyMethod::Tiles(list), reason };
        self.plan.steps.push((from.entity, Step::Mirror(mirror)));
    }
}
