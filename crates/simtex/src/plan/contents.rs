//! What the planner knows of the texels that a texture holds.

use super::TextureSlot;
use super::calm::ChangeLog;
use super::ping_pong::PingPong;
use crate::geometry::TexelBox;
use crate::prepare::Allocation;

/// Names one state of a texture's texels. While it stays the same, so do they.
pub(super) type Version = u64;

#[derive(Debug, Default)]
pub(super) struct Contents {
    pub allocation: Option<Allocation>,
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
    /// What the snapshot holds, and what the texture was as its group's round began.
    pub snapshot_version: Version,
    pub round_version: Version,
    /// The base version that the mips were generated from, unless they have been written since.
    pub mips_from: Option<Version>,
}

impl Contents {
    /// Takes note of new slots. Texels that survive are moved to slot A, and the other slots start empty.
    pub fn follow(&mut self, allocation: Option<Allocation>) {
        if self.allocation != allocation {
            let survives =
                allocation.zip(self.allocation).is_some_and(|(now, before)| now.continues(&before));
            self.allocation = allocation;
            self.restart(survives.then_some(TextureSlot::A));
        }
    }

    /// Forgets all but that `holder` has the texels. Without one, every slot holds zeros.
    pub fn restart(&mut self, holder: Option<TextureSlot>) {
        let (allocation, version) = (self.allocation, self.version + 1);
        let back_mips = allocation.map_or(1, |held| held.back_layout().mip_count);
        let mips = vec![PingPong::default(); back_mips as usize - 1];
        *self = Self {
            allocation,
            base: PingPong::default(),
            mips,
            base_version: version,
            version,
            changes: ChangeLog::starting_at(version),
            slots_equal_at: version,
            snapshot_version: version,
            round_version: version,
            mips_from: None,
        };
        if let Some((held, holder)) = allocation.zip(holder) {
            self.base.front = holder;
            self.overwritten(0, TexelBox::whole(held.layout.size.extent()));
            self.mips_overwritten(false);
        }
    }

    pub fn front(&self) -> TextureSlot {
        self.base.front
    }

    /// The pair of one mip, if both slots have that mip.
    pub fn ping_pong(&mut self, mip: u32) -> Option<&mut PingPong> {
        match mip {
            _ if !self.allocation.is_some_and(|held| held.double_buffered) => None,
            0 => Some(&mut self.base),
            _ => self.mips.get_mut(mip as usize - 1),
        }
    }

    /// Notes that passes, whose swaps the pair has served, have written within these texels.
    pub fn drawn(&mut self, mip: u32, boxes: impl Iterator<Item = TexelBox> + Clone) {
        let Some((hull, held)) = boxes.clone().reduce(TexelBox::hull).zip(self.allocation) else { return };
        if mip == 0 {
            let version = self.next_base_version();
            self.changes.note(version, boxes, (hull, TexelBox::whole(held.layout.size.extent())));
        } else {
            (self.version, self.mips_from) = (self.version + 1, None);
        }
    }

    /// Counts a change of the base level. The caller has to log it.
    pub fn next_base_version(&mut self) -> Version {
        self.version += 1;
        self.base_version = self.version;
        self.version
    }

    /// Notes that these texels of the front were written behind the pair's back.
    pub fn overwritten(&mut self, mip: u32, texels: TexelBox) {
        self.overwritten_in(mip, &[texels]);
    }

    pub fn overwritten_in(&mut self, mip: u32, boxes: &[TexelBox]) {
        if let Some(pair) = self.ping_pong(mip) {
            boxes.iter().for_each(|&texels| pair.touch(texels));
        }
        self.drawn(mip, boxes.iter().copied());
    }

    /// As [`overwritten`](Self::overwritten), for all of every level but the base.
    pub fn mips_overwritten(&mut self, are_fresh: bool) {
        let Some(held) = self.allocation else { return };
        for (pair, mip) in self.mips.iter_mut().zip(1..) {
            pair.touch(TexelBox::whole(held.layout.size.mip_extent(mip)));
        }
        (self.version, self.mips_from) = (self.version + 1, are_fresh.then_some(self.base_version));
    }
}
