//! The graph, as plain data.

use std::ops::Range;

use bevy_ecs::entity::EntityHashMap;
use bevy_ecs::prelude::*;

#[derive(Resource, Debug, Default)]
pub(crate) struct Graph {
    /// In the order in which they initialise.
    pub resources: Vec<ResourceNode>,
    /// The jobs that update, loop by loop, and within a loop in the order of a round.
    pub jobs: Vec<Job>,
    /// In the order in which they run.
    pub loops: Vec<Loop>,
    /// A frame's work, in order.
    pub tasks: Vec<Task>,
    pub(super) resource_indices: EntityHashMap<usize>,
    pub(super) owned_jobs: EntityHashMap<Range<usize>>,
}

#[derive(Debug)]
pub(crate) struct ResourceNode {
    pub entity: Entity,
    pub init: Job,
    /// A loop in lockstep initialises it in each round.
    pub starts_each_round: bool,
    /// The index of the loop whose job updates it.
    pub updated_in: usize,
    /// By [`Span`]: the most demanding read of it as that began.
    pub previous_reads: [Option<ReadTime>; 2],
}

#[derive(Debug)]
pub(crate) struct Job {
    /// The entity that has its program.
    pub owner: Entity,
    pub reads: Vec<Read>,
    /// Its *targets*, in the order in which its program counts them.
    pub writes: Vec<Entity>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Read {
    /// A resource, or a texture of the host's.
    pub resource: Entity,
    /// It wants the texels as this began, and not the latest ones.
    pub before: Option<Span>,
}

/// A stretch of work that `Previous` looks back over.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Span {
    Frame,
    Round,
}

/// When a job reads a resource as a span began, compared with the job that updates the resource.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum ReadTime {
    Before,
    After,
    During,
}

#[derive(Debug)]
pub(crate) struct Loop {
    /// The entity that has its pace.
    pub owner: Entity,
    pub jobs: Range<usize>,
    pub round: Vec<Turn>,
    /// Each update that its pace gives is a round, in which every job takes a turn. Otherwise it has one job, and all
    /// that this does in a frame is one round.
    pub is_lockstep: bool,
}

/// One thing that a round does.
#[derive(Debug)]
pub(crate) enum Turn {
    /// Runs `init`, if there is one. `Previous` is the resource as that leaves it.
    Begin { resource: Entity, init: Option<Job> },
    /// Runs the job with this index.
    Update(usize),
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Task {
    pub action: Action,
    /// The [part of the frame](crate::FramePart) that it runs in. It never falls from one task to the next.
    pub part: u32,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Action {
    /// Runs the init job of the resource with this index.
    Initialize(usize),
    /// Runs the loop with this index.
    Run(usize),
}

impl Graph {
    pub fn resource_index(&self, entity: Entity) -> Option<usize> {
        self.resource_indices.get(&entity).copied()
    }

    pub fn resource(&self, entity: Entity) -> Option<&ResourceNode> {
        self.resources.get(self.resource_index(entity)?)
    }

    /// The job that an entity owns, or else the jobs of its loop.
    pub fn jobs_of(&self, entity: Entity) -> &[Job] {
        self.owned_jobs.get(&entity).map_or(&[], |jobs| &self.jobs[jobs.clone()])
    }

    /// Whether any of a job's targets initialises in each round.
    pub fn starts_afresh(&self, job: &Job) -> bool {
        job.writes.iter().any(|&target| self.resource(target).is_some_and(|node| node.starts_each_round))
    }

    pub fn jobs_in(&self, of: &Loop) -> &[Job] {
        &self.jobs[of.jobs.clone()]
    }

    /// The resources that a loop's jobs write.
    pub fn targets_in(&self, of: &Loop) -> impl Iterator<Item = Entity> + Clone + use<'_> {
        self.jobs_in(of).iter().flat_map(|job| job.writes.iter().copied())
    }

    /// Those, and the loop's owner. They run and pause together.
    pub fn entities_in(&self, of: &Loop) -> impl Iterator<Item = Entity> + Clone + use<'_> {
        self.targets_in(of).chain(of.is_lockstep.then_some(of.owner))
    }
}

impl ResourceNode {
    pub fn previous_read(&self, span: Span) -> Option<ReadTime> {
        self.previous_reads[span as usize]
    }
}

impl Job {
    /// The span that its `Previous` of a resource looks back over. `None` if it is given the latest texels.
    pub fn looks_back(&self, resource: Entity) -> Option<Span> {
        self.reads.iter().filter(|read| read.resource == resource).find_map(|read| read.before)
    }
}
