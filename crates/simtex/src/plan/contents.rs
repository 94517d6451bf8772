//! What the planner knows of the texels that a resource holds.

use bevy_ecs::prelude::*;

use super::calm::{ChangeLog, Changes, TileFlag};
use super::costs::Prices;
use super::inputs::Found;
use super::ping_pong::{PingPong, SwapPolicy};
use super::{Edit, Plan, Step, TextureRef, TextureSlot};
use crate::geometry::TexelBox;
use crate::graph::{ReadTime, ResourceNode, Span};
use crate::prepare::Allocation;
use crate::report::Counts;

/// Names one state of a texture's texels. While it stays the same, so do they.
pub(super) type Version = u64;

#[derive(Component, Debug, Default)]
pub(crate) struct Planned {
    /// Missing until the resource has slots.
    pub(super) contents: Option<Contents>,
    /// The slot that held the result when this frame began.
    pub front_before_frame: TextureSlot,
    /// What its tiles cost in the latest frame that the GPU has reported on.
    pub tile_work: Counts,
}

#[derive(Debug)]
pub(super) struct Contents {
    pub entity: Entity,
    pub allocation: Allocation,
    pub prices: Prices,
    /// Something reads its `Previous`.
    pub is_read_early: bool,
    /// Its loop reads the back slot after an update, for the texels as the round began.
    pub keeps_back: bool,
    base: PingPong,
    /// From mip 1 on, where slot B has mips. Slot A is always their front.
    mips: Vec<PingPong>,
    /// Of the base level.
    pub base_version: Version,
    /// Of all levels.
    pub version: Version,
    pub changes: ChangeLog,
    /// Slots A and B agree, but for the changes since.
    pub slots_equal_at: Version,
    /// By [`Span`]: its version as that began, which is what the span's snapshot holds.
    pub began_at: [Version; 2],
    /// The base version that the mips were generated from, unless they have been written since.
    pub mips_from: Option<Version>,
}

impl Planned {
    /// The slot that holds the newest result.
    pub fn front(&self) -> TextureSlot {
        self.contents.as_ref().map_or(TextureSlot::A, |contents| contents.base.front)
    }

    /// The GPU memory of its slots and its tiles.
    pub(super) fn bytes(&self) -> u64 {
        self.contents
            .as_ref()
            .map_or(0, |it| it.allocation.bytes() + it.changes.bytes(it.whole(0).max.truncate()))
    }

    /// Takes note that some of this frame's steps did not run, and left the texels in `holder`.
    pub fn recover(&mut self, holder: TextureSlot) {
        self.contents.iter_mut().for_each(|contents| contents.restart(holder));
    }
}

impl Contents {
    /// The contents as a frame begins. With new slots, texels that survive move to slot A, and the rest starts empty.
    pub fn follow(
        earlier: Option<Self>,
        node: &ResourceNode,
        allocation: Allocation,
        plan: &mut Plan,
    ) -> Self {
        let prices = Prices::new(plan.adapter.cost_model, &allocation.layout);
        let mut contents = match earlier {
            Some(earlier) if earlier.allocation == allocation => earlier,
            Some(earlier) if allocation.continues(&earlier.allocation) => {
                if earlier.base.front != TextureSlot::A || !allocation.keeps_primary(&earlier.allocation) {
                    let (from, to) = (earlier.allocation.layout.size, allocation.layout.size);
                    plan.push(node.entity, Step::Edit(Edit::CarryOver { from, to }));
                }
                let mut carried = Self { allocation, ..earlier };
                carried.restart(TextureSlot::A);
                carried
            }
            _ => {
                Self::zeros(node.entity, allocation, prices, earlier.map_or(0, |earlier| earlier.version) + 1)
            }
        };
        contents.prices = prices;
        contents.is_read_early = node.previous_reads.iter().any(Option::is_some);
        contents.keeps_back =
            node.previous_read(Span::Round) == Some(ReadTime::After) && !allocation.has_snapshot(Span::Round);
        contents
    }

    fn zeros(entity: Entity, allocation: Allocation, prices: Prices, version: Version) -> Self {
        Self {
            entity,
            allocation,
            prices,
            is_read_early: false,
            keeps_back: false,
            base: PingPong::default(),
            mips: vec![PingPong::default(); allocation.back_layout().mip_count as usize - 1],
            base_version: version,
            version,
            changes: ChangeLog::starting_at(version),
            slots_equal_at: version,
            began_at: [version; 2],
            mips_from: None,
        }
    }

    /// Forgets all but that `holder` has the texels.
    pub fn restart(&mut self, holder: TextureSlot) {
        let Self { entity, allocation, prices, is_read_early, keeps_back, version, .. } = *self;
        *self = Self { is_read_early, keeps_back, ..Self::zeros(entity, allocation, prices, version + 1) };
        self.base.front = holder;
        self.overwritten(0, &[self.whole(0)]);
        self.mips_overwritten(false);
    }

    pub fn front(&self) -> TextureRef {
        self.base.front.of(self.entity)
    }

    pub fn whole(&self, mip: u32) -> TexelBox {
        TexelBox::whole(self.allocation.layout.size.mip_extent(mip))
    }

    /// Its latest texels, or those as a span began.
    pub fn locate(&self, before: Option<Span>) -> Found {
        let (front, began_at) = (self.base.front, |span| self.began_at[span as usize]);
        let (slot, version) = match before {
            Some(span) if self.allocation.has_snapshot(span) => (TextureSlot::Snapshot(span), began_at(span)),
            Some(span @ Span::Round) if self.keeps_back && self.version != began_at(span) => {
                (front.other(), began_at(span))
            }
            _ => (front, self.version),
        };
        Found { texture: slot.of(self.entity), version }
    }

    pub fn log(&self) -> &ChangeLog {
        debug_assert_eq!(self.changes.latest(), self.base_version, "a change is missing from the log");
        &self.changes
    }

    pub fn changes_after(&self, version: Version) -> Changes {
        Changes::after(self.log(), version, self.whole(0).max.truncate())
    }

    /// The pair of one mip, if both slots have that mip.
    pub fn ping_pong(&mut self, mip: u32) -> Option<&mut PingPong> {
        match mip {
            _ if !self.allocation.double_buffered => None,
            0 => Some(&mut self.base),
            _ => self.mips.get_mut(mip as usize - 1),
        }
    }

    /// `left` counts an update and those after it in the frame.
    pub fn swap_policy(&self, mip: u32, left: u32) -> SwapPolicy {
        let (pinned, prices) =
            (self.allocation.pinned, if mip == 0 { self.prices } else { self.prices.without_draws() });
        let leans_to_exchange = pinned && left.is_multiple_of(2);
        SwapPolicy { whole: self.whole(mip), prices, may_exchange: true, pinned, leans_to_exchange }
    }

    /// Notes that passes, whose swaps the pair has served, have written within these texels.
    pub fn drawn(&mut self, mip: u32, boxes: impl Iterator<Item = TexelBox> + Clone) {
        if boxes.clone().all(TexelBox::is_empty) {
            return;
        }
        self.version += 1;
        if mip == 0 {
            self.base_version = self.version;
            self.changes.note(self.version, boxes, self.whole(0));
        } else {
            self.mips_from = None;
        }
    }

    /// The same for tiles of the base level that only the GPU knows. It has to set the flag that this returns on them.
    pub fn drawn_in_tiles(&mut self, plan: &mut Plan) -> TileFlag {
        self.version += 1;
        self.base_version = self.version;
        self.changes.note_tiles(self.version, |epoch| {
            plan.start_tile_map(self.entity, self.allocation.layout.size, epoch)
        })
    }

    /// Notes that these texels of the front were written behind the pair's back.
    pub fn overwritten(&mut self, mip: u32, boxes: &[TexelBox]) {
        if let Some(pair) = self.ping_pong(mip) {
            boxes.iter().for_each(|&texels| pair.touch(texels));
        }
        self.drawn(mip, boxes.iter().copied());
    }

    pub fn overwritten_in_tiles(&mut self, plan: &mut Plan) -> TileFlag {
        let whole = self.whole(0);
        if let Some(pair) = self.ping_pong(0) {
            pair.touch(whole);
        }
        self.drawn_in_tiles(plan)
    }

    /// As [`overwritten`](Self::overwritten), for all of every level but the base.
    pub fn mips_overwritten(&mut self, are_fresh: bool) {
        for (pair, mip) in self.mips.iter_mut().zip(1..) {
            pair.touch(TexelBox::whole(self.allocation.layout.size.mip_extent(mip)));
        }
        (self.version, self.mips_from) = (self.version + 1, are_fresh.then_some(self.base_version));
    }
}
