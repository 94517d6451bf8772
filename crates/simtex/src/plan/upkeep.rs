//! Brings what follows from a resource's texels up to date: its mips, its snapshots and the slot that a host binds.
//! Each takes only what has changed.

use super::builder::SlotCopy;
use super::calm::Changes;
use super::contents::{Contents, Version};
use super::{Area, CopyMethod, CopyReason, Plan, Step, TextureSlot};
use crate::geometry::TexelBox;
use crate::graph::Span;
use crate::settings::Mips;

impl Contents {
    /// Leaves it as its readers and its host expect it.
    pub fn settle(&mut self, plan: &mut Plan) {
        if self.allocation.pinned {
            self.resolve_to_primary(plan);
        }
        self.generate_auto_mips(plan);
    }

    pub fn generate_auto_mips(&mut self, plan: &mut Plan) {
        if self.allocation.mips == Mips::Auto {
            self.generate_mips(plan, false);
        }
    }

    pub fn generate_mips(&mut self, plan: &mut Plan, requested: bool) {
        if self.allocation.layout.mip_count > 1 && self.mips_from != Some(self.base_version) {
            self.resolve_to_primary(plan);
            let area = self.mips_from.map_or(Area::All, |version| self.stale_mips(plan, version));
            plan.push(self.entity, Step::Mips { requested, area });
            self.mips_overwritten(true);
        }
    }

    /// Brings the latest texels to slot A.
    pub fn resolve_to_primary(&mut self, plan: &mut Plan) {
        let (copy, prices) = (
            SlotCopy { from: self.front(), to: TextureSlot::A, mip: 0, reason: CopyReason::Resolve },
            self.prices,
        );
        let stale = self.ping_pong(0).map(|pair| pair.resolve_to_primary(&prices));
        if let Some(boxes) = stale.filter(|boxes| !boxes.is_empty()) {
            self.copy_base(plan, copy, self.slots_equal_at, &boxes);
            self.slots_equal_at = self.version;
        }
        debug_assert_eq!(self.front().slot, TextureSlot::A);
    }

    /// Notes the state that `Previous` reads during a span, and copies it if there is a snapshot for that.
    pub fn begin(&mut self, span: Span, plan: &mut Plan) {
        let held = std::mem::replace(&mut self.began_at[span as usize], self.version);
        if held == self.version || !self.allocation.has_snapshot(span) {
            return;
        }
        let Changes { is_everything, mut boxes, sources, .. } = self.changes_after(held);
        if is_everything || !sources.is_empty() {
            boxes = vec![self.whole(0)];
        }
        self.prices.merge(&mut boxes);
        let (to, reason) = (TextureSlot::Snapshot(span), CopyReason::Snapshot(span));
        let copy = |mip| SlotCopy { from: self.front().holding(mip), to, mip, reason };
        self.copy_base(plan, copy(0), held, &boxes);
        (1..self.allocation.layout.mip_count)
            .for_each(|mip| plan.transfer_boxes(copy(mip), &[self.whole(mip)]));
    }

    /// Copies boxes in the cheaper way.
    pub fn copy_boxes(&self, plan: &mut Plan, copy: SlotCopy, boxes: &[TexelBox]) {
        if copy.mip == 0 && self.prices.prefers_draw(boxes) {
            let rects = plan.add_rects(boxes);
            plan.mirror(copy, boxes, CopyMethod::Draw(rects));
        } else if !boxes.is_empty() {
            plan.transfer_boxes(copy, boxes);
        }
    }

    /// Copies the base level to a slot that holds an earlier version of it: the tiles that have changed since, if the
    /// GPU knows them and a draw can copy them, and otherwise `boxes`.
    fn copy_base(&self, plan: &mut Plan, copy: SlotCopy, held: Version, boxes: &[TexelBox]) {
        match self.prices.can_draw().then(|| self.list_changes(plan, held)).flatten() {
            Some(list) => plan.copy_tiles(copy, list),
            None => self.copy_boxes(plan, copy, boxes),
        }
    }

    /// The part of the mips that is out of date, if they were made from this version.
    fn stale_mips(&self, plan: &mut Plan, made_from: Version) -> Area {
        if let Some(list) = self.list_changes(plan, made_from) {
            plan.tiles.use_list(list).shaded += 1.0 / 3.0;
            return Area::Tiles(list);
        }
        let changes = self.changes_after(made_from);
        let texels: u64 = changes.boxes.iter().copied().map(TexelBox::volume).sum();
        if changes.is_everything || 2 * texels > self.whole(0).volume() {
            Area::All
        } else {
            Area::Rects(plan.add_rects(&changes.boxes))
        }
    }

    /// A list of what has changed after a version, if the GPU knows of some of it.
    fn list_changes(&self, plan: &mut Plan, version: Version) -> Option<u32> {
        let wanted = Some((self.entity, version..self.base_version));
        if plan.tiles.listed_changes != wanted {
            self.log().has_tiles_after(version).then_some(())?;
            let changes = Some(self.changes_after(version)).filter(|changes| !changes.is_everything)?;
            plan.list_tiles(self.entity, self.whole(0).max.truncate(), &changes, &[]);
            plan.tiles.listed_changes = wanted;
        }
        plan.tiles.list
    }
}
