//! Plans one texture's work, skipping what cannot have changed.

use std::ops::Range;

use bevy_ecs::prelude::*;
use glam::{DVec4, UVec3};

use super::batches::BatchList;
use super::builder::{PlanBuilder, Slots, TimeUniforms};
use super::calm::{Calm, Surroundings};
use super::contents::{Contents, Version};
use super::costs::Prices;
use super::inputs::Inputs;
use super::ping_pong::{Move, SwapPolicy};
use super::{Area, CopyReason, Location, Step, TextureRef, TextureSlot, Work};
use crate::geometry::{DrawList, TexelBox};
use crate::prepare::{Allocation, Fill, Prepared, Program};
use crate::schedule::Due;
use crate::settings::{Mips, TextureCopy};

/// A texture that passes draw to.
pub(super) struct Target {
    pub entity: Entity,
    pub allocation: Allocation,
    pub prices: Prices,
    pub contents: Contents,
    /// Something reads its `Previous`.
    pub is_read_early: bool,
    /// Its group reads the back slot after an update, for the texture as it was before.
    pub keeps_back: bool,
}

impl Target {
    pub fn front(&self) -> TextureRef {
        self.contents.front().of(self.entity)
    }

    pub fn whole(&self, mip: u32) -> TexelBox {
        TexelBox::whole(self.allocation.layout.size.mip_extent(mip))
    }

    /// The corner of a box in the slot that holds the newest texels of this mip.
    fn location(&self, mip: u32, origin: UVec3) -> Location {
        Location {
            texture: if mip == 0 { self.front() } else { TextureSlot::A.of(self.entity) },
            mip,
            origin,
        }
    }

    /// `left` counts an update and those after it in the frame.
    pub fn swap_policy(&self, mip: u32, left: u32) -> SwapPolicy {
        let (pinned, prices) =
            (self.allocation.pinned, if mip == 0 { self.prices } else { self.prices.without_draws() });
        SwapPolicy {
            whole: self.whole(mip),
            prices,
            may_exchange: true,
            pinned,
            leans_to_exchange: pinned && left.is_multiple_of(2),
        }
    }

    pub fn resolve_to_primary(&mut self, builder: &mut PlanBuilder<'_>) {
        let (slots, reason) = ((self.front(), TextureSlot::A), CopyReason::Resolve);
        let boxes = self.contents.ping_pong(0).map(|pair| pair.resolve_to_primary(&self.prices));
        if let Some(boxes) = boxes.filter(|boxes| !boxes.is_empty()) {
            if !self.copy_changed_tiles(builder, slots, self.contents.slots_equal_at, reason) {
                builder.mirror(slots, 0, &boxes, (reason, &self.prices));
            }
            self.contents.slots_equal_at = self.contents.version;
        }
    }
}

/// What was worked out for a texture in earlier frames.
#[derive(Debug, Default)]
pub(super) struct Caches {
    /// The batches of one update.
    update: Option<(BatchKey, BatchList)>,
    /// A frame, and where in its plan the update's quads start.
    pub loaded: Option<(u64, u32)>,
    pub calm: Calm,
    /// The last work, if doing it again would change nothing.
    done: Option<CacheKey>,
}

/// The revision of the structure, and a bit for each target that keeps its back.
type BatchKey = (u64, u64);

/// Work, with all that its result depends on.
#[derive(Debug)]
struct CacheKey {
    work: Work,
    revision: u64,
    /// Of the targets as the work left them, and then of the inputs.
    versions: Vec<Version>,
}

/// Lists that keep their memory from one texture to the next.
#[derive(Default)]
pub(super) struct Scratch {
    pub moves: Vec<Vec<Move>>,
    pub slots: Vec<Slots>,
}

pub(super) struct TexturePlanner<'a> {
    pub builder: PlanBuilder<'a>,
    /// The texture itself, and then its material's outputs.
    pub targets: &'a mut [Target],
    pub caches: &'a mut Caches,
    pub inputs: &'a Inputs,
    pub scratch: &'a mut Scratch,
    pub mips: Mips,
    pub prepared: &'a Prepared,
    pub surroundings: Surroundings<'a>,
    pub due: &'a Due,
    pub time: TimeUniforms,
    pub reference: bool,
}

impl TexturePlanner<'_> {
    pub fn copy(&mut self, copy: TextureCopy, from: TextureRef, size: UVec3) {
        if size.min_element() == 0 {
            return;
        }
        let own = &mut self.targets[0];
        let from = Location { texture: from, mip: copy.region.mip, origin: copy.region.corner() };
        let to = own.location(copy.to_mip, copy.to_origin.extend(copy.to_layer));
        self.builder.push(Step::Copy { from, to, size, requested: true });
        own.contents.overwritten(to.mip, TexelBox::new(to.origin, to.origin + size));
    }

    pub fn generate_mips(&mut self, requested: bool) {
        let own = &mut self.targets[0];
        let made_from = own.contents.mips_from.filter(|_| !self.reference);
        if own.allocation.layout.mip_count > 1 && made_from != Some(own.contents.base_version) {
            own.resolve_to_primary(&mut self.builder);
            let area = made_from.map_or(Area::All, |version| own.stale_mips(&mut self.builder, version));
            self.builder.push(Step::Mips { requested, area });
            own.contents.mips_overwritten(true);
        }
    }

    pub fn follow_with_mips(&mut self) {
        if self.mips == Mips::Auto {
            self.generate_mips(false);
        }
    }

    /// Puts the newest texels into the slot that has the mips, for a reader that comes before [`finish`](Self::finish).
    pub fn join_mips(&mut self) {
        if self.targets[0].allocation.layout.mip_count > 1 {
            self.targets[0].resolve_to_primary(&mut self.builder);
        }
        self.follow_with_mips();
    }

    pub fn initialize(&mut self, fill: &Fill) {
        let work = Work::Initialization;
        if self.is_done(work, false) {
            return self.builder.push(Step::Skip { work, count: 1 });
        }
        let (own, mut is_idempotent) = (&self.targets[0], true);
        let (front, whole) = (own.front(), own.whole(0));
        match fill {
            &Fill::Color(color) => self.builder.clear(front, color),
            Fill::Copy { .. } => {
                for source in &self.inputs.list {
                    let [from, to] = [source.texture, front].map(|texture| Location {
                        texture,
                        mip: 0,
                        origin: UVec3::ZERO,
                    });
                    self.builder.push(Step::Copy { from, to, size: whole.size(), requested: false });
                }
            }
            Fill::Pass(program, list) => {
                // Initialising leaves nothing of the old contents, even where the pass does not write.
                if !list.quads.iter().all(|quad| quad.solid && program.traits[quad.pass].overwrites(0)) {
                    self.builder.clear(front, DVec4::ZERO);
                }
                let loaded = self.load(work, (&list.quads, &list.params), program);
                let slots = Slots { entity: front.entity, front: front.slot, previous: front.slot.other() };
                self.builder.draw(&loaded, 0..list.quads.len(), &[slots], self.time);
                is_idempotent = !program.traits.iter().any(|pass| pass.reads_clock);
            }
        }
        self.targets[0].contents.overwritten(0, whole);
        self.caches.done = is_idempotent.then(|| self.key(work, false));
        // Nothing else could see these mips before the end of the frame replaces them.
        let is_seen = self.targets[0].is_read_early || self.targets[0].allocation.back_has_mips;
        if self.mips == Mips::Auto && (is_seen || self.reference) {
            self.generate_mips(false);
        }
    }

    /// Notes the state that `Previous` inputs are to read, and copies it to this slot if the texture has that.
    pub fn take_snapshot(&mut self, slot: TextureSlot) {
        let own = &mut self.targets[0];
        let (has_slot, held, reason) = match slot {
            TextureSlot::Round => {
                (own.allocation.has_round_snapshot, &mut own.contents.round_version, CopyReason::Round)
            }
            _ => (own.allocation.has_snapshot, &mut own.contents.snapshot_version, CopyReason::Snapshot),
        };
        let held = std::mem::replace(held, own.contents.version);
        if !has_slot || (held == own.contents.version && !self.reference) {
            return;
        }
        if self.reference {
            self.builder.mirror((own.front(), slot), 0, &[own.whole(0)], (reason, &own.prices));
        } else {
            own.copy_changes(&mut self.builder, (slot, held), reason);
        }
        for mip in 1..own.allocation.layout.mip_count {
            self.builder.mirror(
                (TextureSlot::A.of(own.entity), slot),
                mip,
                &[own.whole(mip)],
                (reason, &own.prices),
            );
        }
    }

    pub fn stamp(&mut self, program: &Program) {
        let stamps = &self.due.stamps;
        if self.reference {
            self.run_literally(Work::Stamps, stamps, program, 0..1);
        } else if !stamps.quads.is_empty() {
            let batches = self.batch(stamps, program);
            self.run(Work::Stamps, (&batches, &stamps.params), program, 0..1);
        }
    }

    /// Runs the updates with these indices among the frame's.
    pub fn update(&mut self, program: &Program, list: &DrawList, updates: Range<u32>) {
        let work = Work::Update;
        if self.reference {
            return self.run_literally(work, list, program, updates);
        }
        if updates.is_empty() {
            return;
        }
        let kept = self
            .targets
            .iter()
            .fold(0, |bits, target| u64::rotate_left(bits, 1) | u64::from(target.keeps_back));
        let key = (self.prepared.structure_revision, kept);
        let cached = self.caches.update.take().filter(|(made_for, _)| *made_for == key);
        let batches = cached.map_or_else(|| self.batch_update(list, program), |(_, batches)| batches);
        let (due, draws_mips) = (updates.len() as u32, batches.planes.iter().any(|plane| plane.mip > 0));
        let needed = if batches.is_idempotent { u32::from(!self.is_done(work, draws_mips)) } else { due };
        if needed > 0 {
            self.run_updates((&batches, &list.params), program, updates.start..updates.start + needed);
            self.caches.done = batches.is_idempotent.then(|| self.key(work, draws_mips));
        }
        if needed < due {
            self.builder.push(Step::Skip { work, count: due - needed });
        }
        self.caches.update = Some((key, batches));
    }

    /// Leaves the texture as its readers and its host expect it.
    pub fn finish(&mut self) {
        if self.targets[0].allocation.pinned {
            self.targets[0].resolve_to_primary(&mut self.builder);
            debug_assert_eq!(self.targets[0].contents.front(), TextureSlot::A);
        }
        self.follow_with_mips();
        for &(id, region, size) in &self.due.reads {
            let from = self.targets[0].location(region.mip, region.corner());
            self.builder.push(Step::Read { from, size, id });
        }
    }

    fn batch(&self, list: &DrawList, program: &Program) -> BatchList {
        let mip_counts: Vec<u32> =
            self.targets.iter().map(|target| target.allocation.layout.mip_count).collect();
        BatchList::new(list, &program.traits, self.builder.size, &mip_counts)
    }

    fn batch_update(&self, list: &DrawList, program: &Program) -> BatchList {
        let mut batches = self.batch(list, program);
        for (index, target) in self.targets.iter().enumerate().filter(|(_, target)| target.keeps_back) {
            batches.keep_in_back(index, target.whole(0));
        }
        batches
    }

    /// Regenerated mips undo only work that drew mips.
    fn versions(&self, draws_mips: bool) -> impl Iterator<Item = Version> {
        let contents = self.targets.iter().map(|target| &target.contents);
        contents
            .map(move |held| if draws_mips { held.version } else { held.base_version })
            .chain(self.inputs.versions())
    }

    fn key(&self, work: Work, draws_mips: bool) -> CacheKey {
        CacheKey { work, revision: self.prepared.revision, versions: self.versions(draws_mips).collect() }
    }

    /// The targets hold the result of just this work, on just these inputs.
    fn is_done(&self, work: Work, draws_mips: bool) -> bool {
        let is_same = |done: &CacheKey| {
            (done.work, done.revision) == (work, self.prepared.revision)
                && self.versions(draws_mips).eq(done.versions.iter().copied())
        };
        !self.reference && self.caches.done.as_ref().is_some_and(is_same)
    }
}
