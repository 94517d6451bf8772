//! Plans one texture's work, skipping what cannot have changed.

use glam::UVec3;

use super::contents::{Contents, Settled, Version};
use super::pair::{Move, Terms};
use super::recorder::{Loaded, Moment, Recorder};
use super::sequence::Sequence;
use super::{Buffer, CopyReason, Site, Step, Work};
use crate::geometry::{DrawList, PassTraits, TexelBox, ZoneQuad};
use crate::prepare::{Allocation, Fill, Prepared, ResolvedSettings};
use crate::schedule::Due;
use crate::{Mips, TextureCopy};

/// What the passes of one stage read.
#[derive(Debug, Default)]
pub(super) struct Inputs {
    /// Where each pass's buffers start in the plan's inputs.
    pub starts: Vec<usize>,
    pub versions: Vec<Version>,
    /// The buffer that an initialisation copies.
    pub copied: Buffer,
}

pub(super) struct TexturePlanner<'a> {
    pub recorder: Recorder<'a>,
    pub contents: &'a mut Contents,
    pub allocation: Allocation,
    pub mips: Mips,
    pub prepared: &'a Prepared,
    pub due: &'a Due,
    pub moment: Moment,
    pub reference: bool,
}

impl TexturePlanner<'_> {
    pub fn copy(&mut self, copy: TextureCopy, from: Buffer, size: UVec3) {
        if size.min_element() == 0 {
            return;
        }
        let from = Site { buffer: from, mip: copy.region.mip, origin: copy.region.corner() };
        let to = Site {
            buffer: self.contents.front(),
            mip: copy.to_mip,
            origin: copy.to_origin.extend(copy.to_layer),
        };
        self.recorder.push(Step::Copy { source: copy.source, from, to, size, reason: CopyReason::Requested });
        match to.mip {
            0 => self.contents.overwritten(TexelBox::new(to.origin, to.origin + size)),
            _ => self.contents.mips_changed(false),
        }
    }

    pub fn renew_mips(&mut self, requested: bool) {
        if self.allocation.layout.mip_count > 1 && (self.reference || !self.contents.mips_are_fresh) {
            self.recorder.push(Step::Mips { requested });
            self.contents.mips_changed(true);
        }
    }

    pub fn initialize_stage(&mut self, inputs: &Inputs) {
        if let Some(resolved) = self.prepared.resolved.as_ref().filter(|_| self.due.initialize) {
            self.initialize(resolved, inputs);
        }
        if self.allocation.has_snapshot {
            self.take_snapshot();
        }
    }

    pub fn update_stage(&mut self, inputs: &Inputs, cached: &mut Option<(u64, Sequence)>) {
        if let Some(resolved @ ResolvedSettings { material: Some(program), .. }) = &self.prepared.resolved {
            if self.reference {
                self.run_literally(Work::Stamps, &self.due.stamps, &program.traits, inputs, 1);
                self.run_literally(Work::Update, &resolved.update, &program.traits, inputs, self.due.updates);
            } else {
                self.stamp(&program.traits, inputs);
                self.update(&resolved.update, &program.traits, inputs, cached);
            }
        }
        if self.allocation.pinned
            && let Some(Move::Copy { to, texels, reason }) = self.contents.pair.go_home()
        {
            self.recorder.mirror((to.other(), to), 0, texels, reason);
        }
        if self.mips == Mips::Auto {
            self.renew_mips(false);
        }
        for &(id, region, size) in &self.due.reads {
            let from = Site { buffer: self.contents.front(), mip: region.mip, origin: region.corner() };
            self.recorder.push(Step::Read { from, size, id });
        }
    }

    fn whole(&self) -> TexelBox {
        TexelBox::whole(self.allocation.layout.size.extent())
    }

    fn initialize(&mut self, resolved: &ResolvedSettings, inputs: &Inputs) {
        let work = Work::Initialization;
        if self.is_settled(work, inputs) {
            return self.recorder.push(Step::Skip { work, count: 1 });
        }
        let (target, whole) = (self.contents.front(), self.whole());
        let mut is_idempotent = true;
        match &resolved.fill {
            &Fill::Color(color) => self.recorder.push(Step::Clear { target, color }),
            &Fill::Copy { source, .. } => {
                let [from, to] =
                    [inputs.copied, target].map(|buffer| Site { buffer, mip: 0, origin: UVec3::ZERO });
                self.recorder.push(Step::Copy {
                    source,
                    from,
                    to,
                    size: whole.size(),
                    reason: CopyReason::Initialization,
                });
            }
            Fill::Pass(program, list) => {
                // Initialising leaves nothing of the old contents, even where the pass does not write.
                if !list.quads.iter().all(|piece| piece.overwrites) {
                    self.recorder.push(Step::Clear { target, color: glam::Vec4::ZERO });
                }
                let loaded = self.load(work, &list.quads, &program.traits, inputs);
                self.recorder.draw(target, &loaded, 0..list.quads.len(), self.moment);
                is_idempotent = !program.traits.iter().any(|pass| pass.reads_clock);
            }
        }
        self.contents.overwritten(whole);
        self.contents.settled = is_idempotent.then(|| self.settled(work, inputs));
    }

    fn take_snapshot(&mut self) {
        let layout = self.allocation.layout;
        let changed = self.contents.since_snapshot.take();
        let buffers = (self.contents.front(), Buffer::Snapshot);
        if let Some(texels) = if self.reference { Some(self.whole()) } else { changed } {
            self.recorder.mirror(buffers, 0, texels, CopyReason::Snapshot);
        }
        if self.reference || self.contents.snapshot_version != self.contents.version {
            for mip in 1..layout.mip_count {
                self.recorder.mirror(
                    buffers,
                    mip,
                    TexelBox::whole(layout.size.mip_extent(mip)),
                    CopyReason::Snapshot,
                );
            }
        }
        self.contents.snapshot_version = self.contents.version;
    }

    fn stamp(&mut self, passes: &[PassTraits], inputs: &Inputs) {
        if !self.due.stamps.quads.is_empty() {
            let sequence = Sequence::new(&self.due.stamps, passes, self.whole().max);
            self.run(Work::Stamps, &sequence, passes, inputs, 1);
        }
    }

    fn update(
        &mut self,
        list: &DrawList,
        passes: &[PassTraits],
        inputs: &Inputs,
        cached: &mut Option<(u64, Sequence)>,
    ) {
        let (work, due, revision) = (Work::Update, self.due.updates, self.prepared.revision);
        if due == 0 {
            return;
        }
        cached.take_if(|(made_from, _)| *made_from != revision);
        let (_, sequence) =
            cached.get_or_insert_with(|| (revision, Sequence::new(list, passes, self.whole().max)));
        let needed = match sequence.is_idempotent {
            true => u32::from(!self.is_settled(work, inputs)),
            false => due,
        };
        if needed > 0 {
            self.run(work, sequence, passes, inputs, needed);
            self.contents.settled = sequence.is_idempotent.then(|| self.settled(work, inputs));
        }
        if needed < due {
            self.recorder.push(Step::Skip { work, count: due - needed });
        }
    }

    fn run(&mut self, work: Work, sequence: &Sequence, passes: &[PassTraits], inputs: &Inputs, times: u32) {
        let Some(hull) = sequence.quads.iter().map(|piece| piece.bounds).reduce(TexelBox::hull) else {
            return;
        };
        let loaded = self.load(work, &sequence.quads, passes, inputs);
        let pinned = self.allocation.pinned;
        let mut moves = Vec::new();
        for index in 0..times {
            if self.allocation.double_buffered {
                let leans_to_exchange = pinned && (times - index).is_multiple_of(2);
                self.contents.pair.run(
                    sequence,
                    Terms { whole: self.whole(), pinned, leans_to_exchange },
                    &mut moves,
                );
            } else {
                moves
                    .extend((0..sequence.batch_count()).map(|batch| Move::Draw { target: Buffer::A, batch }));
            }
            for step in moves.drain(..) {
                match step {
                    Move::Copy { to, texels, reason } => {
                        self.recorder.mirror((to.other(), to), 0, texels, reason)
                    }
                    Move::Draw { target, batch } => {
                        let batch = sequence.batch(batch);
                        let run = batch.start..batch.start + batch.quads.len();
                        self.recorder.draw(target, &loaded, run, self.moment_of(index));
                    }
                }
            }
        }
        self.contents.drawn(hull);
    }

    /// Reference mode: the author's order, and a whole copy at each swap.
    fn run_literally(
        &mut self,
        work: Work,
        list: &DrawList,
        passes: &[PassTraits],
        inputs: &Inputs,
        times: u32,
    ) {
        if times == 0 || list.swaps == 0 {
            return;
        }
        let loaded = self.load(work, &list.quads, passes, inputs);
        let (front, whole) = (self.contents.front(), self.whole());
        for index in 0..times {
            let mut start = 0;
            for swap in 1..=list.swaps {
                if self.allocation.double_buffered {
                    self.recorder.mirror((front, front.other()), 0, whole, CopyReason::LiteralSwap);
                }
                let end = list.quads.partition_point(|piece| piece.swaps <= swap);
                self.recorder.draw(front, &loaded, start..end, self.moment_of(index));
                start = end;
            }
        }
        self.contents.overwritten(whole);
    }

    fn load<'p>(
        &mut self,
        work: Work,
        pieces: &'p [ZoneQuad],
        passes: &'p [PassTraits],
        inputs: &'p Inputs,
    ) -> Loaded<'p> {
        Loaded { work, quads: pieces, passes, inputs: &inputs.starts, first_quad: self.recorder.load(pieces) }
    }

    fn moment_of(&self, update: u32) -> Moment {
        Moment { update: self.moment.update.wrapping_add(update), ..self.moment }
    }

    fn settled(&self, work: Work, inputs: &Inputs) -> Settled {
        Settled { work, resolved: self.prepared.revision, inputs: inputs.versions.clone() }
    }

    /// The texture holds the result of just this work, on just these inputs.
    fn is_settled(&self, work: Work, inputs: &Inputs) -> bool {
        let is_same = |done: &Settled| {
            (done.work, done.resolved) == (work, self.prepared.revision) && done.inputs == inputs.versions
        };
        !self.reference && self.contents.settled.as_ref().is_some_and(is_same)
    }
}
