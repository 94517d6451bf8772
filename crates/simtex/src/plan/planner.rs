//! The walk that gives reference mode's texels for less work.
//!
//! A job's batches are worked out once, and serve every round. What changes from round to round is which slot holds
//! what, and so where a `Previous` is found:
//!
//! - in the resource's front slot, until its job has run;
//! - then in its back slot, if one swap is all that the round has, since that left the old texels there;
//! - otherwise in a snapshot. `prepare::copies` decides between the last two.

use bevy_ecs::entity::EntityHashSet;
use bevy_ecs::prelude::*;
use bevy_ecs::system::SystemParam;
use glam::IVec2;

use super::contents::{Contents, Planned, Version};
use super::fills::Filling;
use super::frame::{Frame, ReadyJob, Walk};
use super::inputs::{Found, Inputs};
use super::job::{JobPlanner, Scratch};
use super::memo::{Memo, Outcome};
use super::{Plan, Step, TextureRef, TextureSlot, Work};
use crate::geometry::TexelBox;
use crate::graph::{Job, Loop, Read, Span, Turn};
use crate::host::HostTexture;
use crate::prepare::Source;
use crate::schedule::{DueTransfer, Round};

/// What the planner knows from earlier frames.
#[derive(SystemParam)]
pub(crate) struct States<'w, 's> {
    resources: Query<'w, 's, &'static mut Planned>,
    memos: Query<'w, 's, &'static mut Memo>,
    hosted: Query<'w, 's, Ref<'static, HostTexture>>,
}

pub(super) struct Planner<'a, 'w, 's> {
    frame: &'a Frame<'a, 'a>,
    states: &'a mut States<'w, 's>,
    plan: &'a mut Plan,
    /// Those of the job at hand, which are taken out of the world meanwhile.
    targets: Vec<Contents>,
    scratch: Scratch,
}

impl Walk for Planner<'_, '_, '_> {
    fn transfer(&mut self, resource: Entity, transfer: &DueTransfer) {
        match *transfer {
            DueTransfer::Copy { copy, size } => {
                let from = self.states.front(copy.source);
                self.with(resource, |contents, plan| {
                    plan.copy(copy, from, contents.front(), size);
                    contents.overwritten(
                        copy.to_mip,
                        &[TexelBox::new(copy.to_corner(), copy.to_corner() + size)],
                    );
                });
            }
            DueTransfer::Write(region, ref texels) => self.with(resource, |contents, plan| {
                plan.write(contents.front(), region, texels);
                let end = region.corner() + region.size_in(contents.whole(region.mip).max);
                contents.overwritten(region.mip, &[TexelBox::new(region.corner(), end)]);
            }),
            DueTransfer::GenerateMips => {
                self.with(resource, |contents, plan| contents.generate_mips(plan, true))
            }
            DueTransfer::Scroll { by, origin } => self.scroll(resource, by, origin),
        }
    }

    fn initialize(&mut self, index: usize) {
        let (node, due) = (&self.frame.graph.resources[index], self.frame.due.resources[index]);
        if due.initialize || node.previous_read(Span::Frame).is_some() {
            self.begin(node.entity, due.initialize.then_some(&node.init), Span::Frame);
        }
    }

    fn run_loop(&mut self, index: usize) {
        let graph = &self.frame.graph;
        let a_loop = &graph.loops[index];
        let with_mips = self.read_with_mips(a_loop);
        for round in self.frame.due.loops[index].rounds() {
            for turn in &a_loop.round {
                match *turn {
                    Turn::Begin { resource, ref init } => {
                        self.begin(resource, init.as_ref().filter(|_| round.has_updates()), Span::Round);
                    }
                    Turn::Update(job) => {
                        self.run_job(job, &round);
                        // Mips that nothing reads within the loop can wait for its end.
                        let read = graph.jobs[job].writes.iter().filter(|&it| with_mips.contains(it));
                        read.for_each(|&target| self.with(target, Contents::settle));
                    }
                }
            }
        }
        graph.targets_in(a_loop).for_each(|target| self.with(target, Contents::settle));
    }
}

impl<'a, 'w, 's> Planner<'a, 'w, 's> {
    pub fn new(frame: &'a Frame<'a, 'a>, states: &'a mut States<'w, 's>, plan: &'a mut Plan) -> Self {
        Self { frame, states, plan, targets: Vec::new(), scratch: Scratch::default() }
    }

    fn with(&mut self, resource: Entity, work: impl FnOnce(&mut Contents, &mut Plan)) {
        if let Some(contents) = contents_mut(&mut self.states.resources, resource) {
            work(contents, self.plan);
        }
    }

    fn scroll(&mut self, resource: Entity, by: IVec2, origin: IVec2) {
        let Some(filling) = Filling::for_scroll(self.frame, resource, origin, |read| self.locate(read))
        else {
            return;
        };
        self.with(resource, |contents, plan| {
            // With two slots the texels go from one to the other. But mips stay in slot A, and need the base there.
            let (from, has_mips) = (contents.front(), contents.allocation.layout.mip_count > 1);
            if let Some(pair) = contents.ping_pong(0).filter(|_| !has_mips) {
                pair.front = pair.front.other();
            }
            contents.overwritten(0, &[filling.whole]);
            filling.scroll(plan, from, contents.front().slot, by);
        });
    }

    fn begin(&mut self, resource: Entity, init: Option<&Job>, span: Span) {
        if let Some(job) = init {
            self.fill(job);
        }
        self.with(resource, |contents, plan| contents.begin(span, plan));
    }

    fn fill(&mut self, job: &Job) {
        let Some(filling) = Filling::new(self.frame, job, |read| self.locate(read)) else { return };
        let States { resources, memos, .. } = self.states;
        let Some((contents, mut memo)) =
            contents_mut(resources, job.owner).zip(memos.get_mut(job.owner).ok())
        else {
            return;
        };
        let work = Work::Initialization;
        let outcome =
            Outcome { work, revision: filling.revision, inputs: &filling.inputs, draws_mips: false };
        if memo.done.is(&outcome, std::slice::from_ref(contents)) {
            return self.plan.push(job.owner, Step::Skip { work, count: 1 });
        }
        filling.fill(self.plan, contents.front().slot);
        contents.overwritten(0, &[filling.whole]);
        let reads_clock =
            filling.fill.program().is_some_and(|program| program.traits.iter().any(|pass| pass.reads_clock));
        memo.done.set((!reads_clock).then_some(&outcome), std::slice::from_ref(contents));
        // Nothing else could see these mips before the end of the loop replaces them.
        if contents.is_read_early || contents.allocation.copies.back_mips {
            contents.generate_auto_mips(self.plan);
        }
    }

    fn run_job(&mut self, index: usize, round: &Round) {
        let Some(job) = self.frame.job(index) else { return };
        let inputs = Inputs::of_program(job.program, job.node, |read| self.locate(read));
        let States { resources, memos, .. } = self.states;
        let take = |&target: &Entity| resources.get_mut(target).ok()?.contents.take();
        self.targets.extend(job.node.writes.iter().filter_map(take));
        if let (Ok(mut memo), true) =
            (memos.get_mut(job.node.owner), self.targets.len() == job.node.writes.len())
        {
            let mut planner = JobPlanner {
                plan: self.plan,
                job,
                targets: &mut self.targets,
                inputs: &inputs,
                log_of: &|read| Some(resources.get(read).ok()?.contents.as_ref()?.log()),
                scratch: &mut self.scratch,
            };
            if job.due.stamps_in(round) {
                planner.stamp();
            }
            planner.update(&mut memo, job.due.updates_in(round));
        }
        for contents in self.targets.drain(..) {
            if let Ok(mut planned) = resources.get_mut(contents.entity) {
                planned.contents = Some(contents);
            }
        }
    }

    fn locate(&self, Read { resource, before }: Read) -> Found {
        let version = match (self.states.contents(resource), self.states.hosted.get(resource)) {
            (Some(contents), _) => return contents.locate(before),
            (_, Ok(host)) if host.is_still() => host.last_changed().get().into(),
            // Counted down, to stay clear of the ticks above.
            _ => Version::MAX - self.plan.frame,
        };
        Found { texture: TextureSlot::A.of(resource), version }
    }

    /// The resources whose mips a loop's jobs can read after one of their turns.
    fn read_with_mips(&self, of: &Loop) -> EntityHashSet {
        let mut found = EntityHashSet::new();
        for turn in &of.round {
            if let Turn::Begin { init: Some(init), .. } = turn {
                let has_mips =
                    |&it: &Entity| self.frame.allocation(it).is_some_and(|held| held.layout.mip_count > 1);
                found.extend(init.reads.iter().map(|read| read.resource).filter(has_mips));
            }
        }
        let jobs = of.jobs.clone().filter(|_| of.is_lockstep).filter_map(|index| self.frame.job(index));
        for ReadyJob { node, program, .. } in jobs {
            let has_back_mips =
                |&&it: &&Entity| self.frame.allocation(it).is_some_and(|held| held.copies.back_mips);
            found.extend(node.writes.iter().filter(has_back_mips));
            for (pass, bound) in program.passes.iter().enumerate() {
                for (binding, source) in bound.sources() {
                    if let Source::Latest(read) | Source::Previous(read) = *source
                        && self.frame.allocation(read).is_some_and(|held| held.layout.mip_count > 1)
                        && program.reads_mips(pass, binding)
                    {
                        found.insert(read);
                    }
                }
            }
        }
        found
    }
}

impl States<'_, '_> {
    /// The GPU texture with the latest texels of a resource, or of a host's texture.
    pub(super) fn front(&self, entity: Entity) -> TextureRef {
        self.contents(entity).map_or(TextureSlot::A.of(entity), Contents::front)
    }

    fn contents(&self, resource: Entity) -> Option<&Contents> {
        self.resources.get(resource).ok()?.contents.as_ref()
    }
}

fn contents_mut<'a>(
    resources: &'a mut Query<&'static mut Planned>,
    resource: Entity,
) -> Option<&'a mut Contents> {
    resources.get_mut(resource).ok()?.into_inner().contents.as_mut()
}
