//! Goes through a frame's work in order, and hands each piece to a [`Walk`]: the planner, or reference mode.

use bevy_ecs::prelude::*;
use bevy_ecs::system::SystemParam;

use super::clears::fold_clears;
use super::contents::{Contents, Planned};
use super::inputs::Inputs;
use super::passes::Drawing;
use super::planner::{Planner, States};
use super::reference::Reference;
use super::{Plan, Step, TextureSlot, Work};
use crate::device::Capabilities;
use crate::geometry::ZoneQuad;
use crate::graph::{Action, Graph, Job};
use crate::prepare::{Allocation, Prepared, Program, ResolvedSettings, Storage};
use crate::schedule::{Due, DueJob, DueRead, DueTransfer};
use crate::settings::Options;

/// A way to turn what is due into steps. Resources and loops come by their indices in the graph.
pub(super) trait Walk {
    fn transfer(&mut self, resource: Entity, transfer: &DueTransfer);
    fn initialize(&mut self, resource: usize);
    fn run_loop(&mut self, index: usize);
}

/// What the earlier stages have decided.
#[derive(SystemParam)]
pub(crate) struct Frame<'w, 's> {
    pub graph: Res<'w, Graph>,
    pub due: Res<'w, Due>,
    prepared: Query<'w, 's, &'static Prepared>,
    storage: Query<'w, 's, &'static Storage>,
}

/// A job that updates, with its program and its work in this frame.
#[derive(Clone, Copy)]
pub(super) struct ReadyJob<'a> {
    pub node: &'a Job,
    pub due: &'a DueJob,
    pub prepared: &'a Prepared,
    pub resolved: &'a ResolvedSettings,
    pub program: &'a Program,
}

/// Starts the plan with the steps that new GPU objects need.
pub(crate) fn begin_plan(
    graph: Res<Graph>,
    mut due: ResMut<Due>,
    mut resources: Query<(&mut Planned, &Storage)>,
    options: Res<Options>,
    capabilities: Res<Capabilities>,
    mut plan: ResMut<Plan>,
) {
    plan.begin(&options, &capabilities);
    due.images.drain(..).for_each(|(reader, image)| plan.push(reader, Step::ImageMips(image)));
    for node in &graph.resources {
        let Ok((mut planned, storage)) = resources.get_mut(node.entity) else { continue };
        let earlier = planned.contents.take();
        planned.contents = storage.allocation.map(|held| Contents::follow(earlier, node, held, &mut plan));
        planned.front_before_frame = planned.front();
        // Reference mode has every result in slot A, and tells nobody what it changes.
        if let Some(contents) = planned.contents.as_mut().filter(|_| options.reference) {
            contents.resolve_to_primary(&mut plan);
            contents.restart(TextureSlot::A);
        }
    }
}

/// Adds the steps of the part of the frame that is open.
pub(crate) fn plan_part(frame: Frame, mut states: States, mut plan: ResMut<Plan>) {
    let _span = tracing::info_span!("simtex plan").entered();
    let (frame, plan) = (&frame, &mut *plan);
    let (is_first, tasks) = (plan.part.is_first, plan.part.take_tasks(&frame.graph.tasks));
    let walk = |walk: &mut dyn Walk| {
        for (resource, transfer) in frame.due.transfers.iter().filter(|_| is_first) {
            walk.transfer(*resource, transfer);
        }
        for task in tasks {
            match task.action {
                Action::Initialize(resource) => walk.initialize(resource),
                Action::Run(index) => walk.run_loop(index),
            }
        }
    };
    if plan.is_reference {
        walk(&mut Reference { frame, plan });
    } else {
        walk(&mut Planner::new(frame, &mut states, plan));
        fold_clears(plan);
    }
    let reads = if plan.part.is_last() { &frame.due.reads[..] } else { &[] };
    for &DueRead { resource, region, size, ref recipient } in reads {
        let from = states.front(resource).at(region.mip, region.corner());
        plan.push(resource, Step::Read { from, size, recipient: recipient.clone() });
    }
    plan.close_part();
}

impl Frame<'_, '_> {
    pub(super) fn allocation(&self, resource: Entity) -> Option<Allocation> {
        self.storage(resource)?.allocation
    }

    pub(super) fn storage(&self, resource: Entity) -> Option<&Storage> {
        self.storage.get(resource).ok()
    }

    pub(super) fn prepared(&self, owner: Entity) -> Option<(&Prepared, &ResolvedSettings)> {
        self.prepared.get(owner).ok().and_then(|prepared| Some((prepared, prepared.resolved.as_ref()?)))
    }

    /// The job with this index, if it has a program.
    pub(super) fn job(&self, index: usize) -> Option<ReadyJob<'_>> {
        let (node, due) = (&self.graph.jobs[index], &self.due.jobs[index]);
        let (prepared, resolved) = self.prepared(node.owner)?;
        Some(ReadyJob { node, due, prepared, resolved, program: resolved.material.as_ref()? })
    }
}

impl<'a> ReadyJob<'a> {
    /// `quads` are those of its stamps or of one update, in any order.
    pub fn drawing(&self, work: Work, quads: &'a [ZoneQuad], inputs: &'a Inputs) -> Drawing<'a> {
        let list = if work == Work::Stamps { &self.due.stamps } else { &self.resolved.update };
        let (owner, program, clock) = (self.node.owner, self.program, self.due.clock);
        Drawing { owner, work, program, quads, params: &list.params, inputs, clock }
    }
}
