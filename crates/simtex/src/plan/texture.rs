//! Plans one texture's work, skipping what cannot have changed.

use std::ops::Range;

use bevy_ecs::prelude::*;
use glam::{DVec4, UVec3};

use super::batches::BatchList;
use super::builder::{PlanBuilder, Slots, TimeUniforms};
use super::contents::{Contents, Version};
use super::costs::Prices;
use super::inputs::Inputs;
use super::ping_pong::Move;
use super::{CopyReason, Location, Step, TextureRef, TextureSlot, Work};
use crate::geometry::{DrawList, TexelBox};
use crate::graph::Links;
use crate::prepare::{Allocation, Fill, Prepared, Program};
use crate::schedule::Due;
use crate::{Mips, TextureCopy};

/// A texture that passes draw to.
pub(super) struct Target {
    pub entity: Entity,
    pub allocation: Allocation,
    pub prices: Prices,
    pub contents: Contents,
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

    pub fn resolve_to_primary(&mut self, builder: &mut PlanBuilder<'_>) {
        let from = self.front();
        let boxes = self.contents.ping_pong(0).map(|pair| pair.resolve_to_primary(&self.prices));
        builder.mirror(
            (from, TextureSlot::A),
            0,
            &boxes.unwrap_or_default(),
            (CopyReason::Resolve, &self.prices),
        );
    }
}

/// What was worked out for a texture in earlier frames.
#[derive(Debug, Default)]
pub(super) struct Caches {
    /// The batches of one update, and the revision of the settings that they were made from.
    update: Option<(u64, BatchList)>,
    /// The last work, if doing it again would change nothing.
    done: Option<CacheKey>,
}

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
    pub links: &'a Links,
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
        if own.allocation.layout.mip_count > 1 && (self.reference || !own.contents.mips_are_fresh) {
            own.resolve_to_primary(&mut self.builder);
            self.builder.push(Step::Mips { requested });
            own.contents.mips_overwritten(true);
        }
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
        let is_seen = self.links.is_read_early || self.targets[0].allocation.back_has_mips;
        if self.mips == Mips::Auto && (is_seen || self.reference) {
            self.generate_mips(false);
        }
    }

    pub fn take_snapshot(&mut self) {
        let own = &mut self.targets[0];
        if !own.allocation.has_snapshot {
            return;
        }
        let (changed, why) = (own.contents.since_snapshot.take(), (CopyReason::Snapshot, &own.prices));
        let changed = if self.reference { Some(own.whole(0)) } else { changed };
        self.builder.mirror((own.front(), TextureSlot::Snapshot), 0, changed.as_slice(), why);
        if self.reference || own.contents.snapshot_version != own.contents.version {
            for mip in 1..own.allocation.layout.mip_count {
                let slots = (TextureSlot::A.of(own.entity), TextureSlot::Snapshot);
                self.builder.mirror(slots, mip, &[own.whole(mip)], why);
            }
        }
        own.contents.snapshot_version = own.contents.version;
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
        let (work, revision) = (Work::Update, self.prepared.structure_revision);
        if self.reference {
            return self.run_literally(work, list, program, updates);
        }
        if updates.is_empty() {
            return;
        }
        let cached = self.caches.update.take().filter(|(made_from, _)| *made_from == revision);
        let batches = cached.map_or_else(|| self.batch(list, program), |(_, batches)| batches);
        let (due, draws_mips) = (updates.len() as u32, batches.planes.iter().any(|plane| plane.mip > 0));
        let needed = if batches.is_idempotent { u32::from(!self.is_done(work, draws_mips)) } else { due };
        if needed > 0 {
            self.run(work, (&batches, &list.params), program, updates.start..updates.start + needed);
            self.caches.done = batches.is_idempotent.then(|| self.key(work, draws_mips));
        }
        if needed < due {
            self.builder.push(Step::Skip { work, count: due - needed });
        }
        self.caches.update = Some((revision, batches));
    }

    /// Leaves the texture as its readers and its host expect it.
    pub fn finish(&mut self) {
        if self.targets[0].allocation.pinned {
            self.targets[0].resolve_to_primary(&mut self.builder);
            debug_assert_eq!(self.targets[0].contents.front(), TextureSlot::A);
        }
        if self.mips == Mips::Auto {
            self.generate_mips(false);
        }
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
