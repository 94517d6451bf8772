//! Puts the work of all textures and groups in order, and writes it down as resources, jobs and loops.

use std::cmp::Ordering;

use bevy_ecs::prelude::*;

use super::claims::{Claims, Vertex};
use super::links::{Links, Settings};
use super::nodes::{Action, Graph, Job, Loop, Read, ReadTime, ResourceNode, Span, Task, Turn};
use super::sort::{Node, Sorted, Sorter, Stage};
use crate::report::{Health, Labels};
use crate::settings::FrameParts;

pub(crate) fn derive_graph(
    mut entities: Query<(Entity, Settings, &mut Links, &mut Health)>,
    parts: FrameParts,
    labels: Labels,
    mut graph: ResMut<Graph>,
    mut graphs_so_far: Local<u64>,
) {
    let _span = tracing::info_span!("simtex graph").entered();
    let groups = graph.loops.iter().filter(|it| it.is_lockstep).count();
    let mut is_outdated = entities.iter().len() != graph.resources.len() + groups;
    for (entity, settings, mut links, _) in &mut entities {
        let is_known = graph.resource_indices.contains_key(&entity) || graph.owned_jobs.contains_key(&entity);
        is_outdated |= links.follow(&settings, parts.of(entity), *graphs_so_far) || !is_known;
    }
    if !is_outdated {
        return;
    }
    *graphs_so_far += 1;

    let mut claims = Claims::settle(entities.iter().map(|(entity, _, links, _)| (entity, links)), &labels);
    let mut order = Order::new(&claims);
    let sorted = order.sorter.sort(|vertex| claims.age(vertex));
    *graph = order.write_graph(&sorted);
    sorted.cycles.iter().for_each(|cycle| claims.refuse_cycle(cycle));
    let found: Vec<_> = claims.vertices.into_iter().map(|vertex| (vertex.entity, vertex.errors)).collect();
    for (entity, errors) in found {
        if let Ok((.., mut health)) = entities.get_mut(entity) {
            health.graph.clone_from(&errors);
        }
    }
}

/// What has to come before what.
struct Order<'a> {
    claims: &'a Claims<'a>,
    sorter: Sorter,
    /// By vertex.
    previous_reads: Vec<Vec<PreviousRead>>,
}

/// A read of a texture as a span began.
#[derive(Clone, Copy)]
struct PreviousRead {
    span: Span,
    reader: Node,
    /// Where in that span the texture moves on.
    writer: Node,
}

impl<'a> Order<'a> {
    fn new(claims: &'a Claims<'a>) -> Self {
        let count = claims.vertices.len();
        let mut order = Self { claims, sorter: Sorter::new(count), previous_reads: vec![Vec::new(); count] };
        (0..count).for_each(|vertex| order.add_own_stages(vertex));
        for (reader, Vertex { links, .. }) in claims.vertices.iter().enumerate() {
            for &read in &links.init_reads {
                order.add_read(Stage::Initialize.of(reader), read);
                if claims.starts_each_round(reader) {
                    order.add_read(Stage::BeginRound.of(reader), read);
                }
            }
            links.update_reads.iter().for_each(|&read| order.add_read(Stage::Turn.of(reader), read));
        }
        order
    }

    /// A loop runs after all its resources have initialised, and before any of them is read.
    fn add_own_stages(&mut self, vertex: usize) {
        let (pacer, drawer) = (self.claims.pacer(vertex), self.claims.drawer(vertex));
        self.sorter.require(Stage::Initialize.of(vertex), Stage::Update.of(pacer));
        self.sorter.require(Stage::BeginRound.of(vertex), Stage::Turn.of(drawer));
        if pacer != vertex {
            self.sorter.require(Stage::Update.of(pacer), Stage::Update.of(vertex));
        }
        if drawer != vertex {
            self.sorter.require(Stage::Turn.of(drawer), Stage::Turn.of(vertex));
        }
        let links = self.claims.vertices[vertex].links;
        self.sorter.defer(Stage::Update.of(pacer), links.traits.part);
        // An init that reads nothing stays early, so that a reader of `Previous` need not wait for the later part.
        if !links.init_reads.is_empty() {
            self.sorter.defer(Stage::Initialize.of(vertex), links.traits.part);
        }
    }

    fn add_read(&mut self, by: Node, Read { resource, before }: Read) {
        let claims = self.claims;
        let Some(read) = claims.texture(resource) else { return };
        let is_inside = claims.share_group(by.vertex, read);
        let (span, reader) = match by.stage {
            Stage::Initialize => (Span::Frame, by),
            _ if is_inside => (Span::Round, by),
            _ => (Span::Frame, Stage::Update.of(claims.pacer(by.vertex))),
        };
        let (begun, writer) = match span {
            Span::Frame => (Stage::Initialize.of(read), Stage::Update.of(claims.pacer(read))),
            Span::Round => (Stage::BeginRound.of(read), Stage::Turn.of(claims.drawer(read))),
        };
        // All members initialise before the first round, so that init sees another member as it has initialised.
        if before.is_none() && !(is_inside && span == Span::Frame) {
            return self.sorter.require(writer.stage.of(read), reader);
        }
        self.sorter.require(begun, reader);
        // A reader that comes first needs no snapshot.
        if reader != writer {
            self.sorter.prefer(reader, writer);
        }
        self.previous_reads[read].push(PreviousRead { span, reader, writer });
    }

    fn write_graph(&self, sorted: &Sorted) -> Graph {
        let claims = self.claims;
        let mut rounds = vec![Vec::new(); claims.vertices.len()];
        for &node in sorted.nodes.iter().filter(|node| claims.is_texture(node.vertex)) {
            rounds[claims.pacer(node.vertex)].push(node);
        }

        let (mut graph, mut part) = (Graph::default(), 0);
        for &node @ Node { vertex, stage } in &sorted.nodes {
            let entity = claims.vertices[vertex].entity;
            part = part.max(self.sorter.part(node));
            if stage == Stage::Initialize && claims.is_texture(vertex) {
                graph.tasks.push(Task { action: Action::Initialize(graph.resources.len()), part });
                graph.resource_indices.insert(entity, graph.resources.len());
                graph.resources.push(self.resource(vertex, sorted));
            } else if stage == Stage::Update && claims.pacer(vertex) == vertex {
                let first = graph.jobs.len();
                let round = rounds[vertex].iter().filter_map(|&node| self.turn(node, &mut graph)).collect();
                let jobs = first..graph.jobs.len();
                graph.owned_jobs.insert(entity, jobs.clone());
                graph.tasks.push(Task { action: Action::Run(graph.loops.len()), part });
                graph.loops.push(Loop {
                    owner: entity,
                    jobs,
                    round,
                    is_lockstep: !claims.is_texture(vertex),
                });
            }
        }
        for (index, a_loop) in graph.loops.iter().enumerate() {
            for target in graph.jobs[a_loop.jobs.clone()].iter().flat_map(|job| &job.writes) {
                graph.resources[graph.resource_indices[target]].updated_in = index;
            }
        }
        graph
    }

    /// What a round does for a node, if anything. A job that updates is added to the graph.
    fn turn(&self, Node { vertex, stage }: Node, graph: &mut Graph) -> Option<Turn> {
        let Vertex { entity, links, .. } = self.claims.vertices[vertex];
        match stage {
            Stage::BeginRound => {
                let init = self
                    .claims
                    .starts_each_round(vertex)
                    .then(|| self.job_in_round(vertex, &links.init_reads, &[]));
                let is_read = self.previous_reads[vertex].iter().any(|read| read.span == Span::Round);
                (is_read || init.is_some()).then_some(Turn::Begin { resource: entity, init })
            }
            Stage::Turn if self.claims.drawer(vertex) == vertex => {
                let index = graph.jobs.len();
                graph.owned_jobs.insert(entity, index..index + 1);
                graph.jobs.push(self.job_in_round(vertex, &links.update_reads, &links.outputs));
                Some(Turn::Update(index))
            }
            _ => None,
        }
    }

    fn resource(&self, vertex: usize, sorted: &Sorted) -> ResourceNode {
        let mut previous_reads = [None; 2];
        for &PreviousRead { span, reader, writer } in &self.previous_reads[vertex] {
            let time = match sorted.positions[reader.id()].cmp(&sorted.positions[writer.id()]) {
                Ordering::Less => ReadTime::Before,
                Ordering::Equal => ReadTime::During,
                Ordering::Greater => ReadTime::After,
            };
            previous_reads[span as usize] = previous_reads[span as usize].max(Some(time));
        }
        let (entity, links) = (self.claims.vertices[vertex].entity, self.claims.vertices[vertex].links);
        let init = Job { owner: entity, reads: links.init_reads.clone(), writes: vec![entity] };
        ResourceNode {
            entity,
            init,
            starts_each_round: self.claims.starts_each_round(vertex),
            updated_in: 0,
            previous_reads,
        }
    }

    fn job_in_round(&self, drawer: usize, reads: &[Read], outputs: &[Entity]) -> Job {
        let claims = self.claims;
        let owner = claims.vertices[drawer].entity;
        let reads = reads.iter().map(|&read| match claims.texture(read.resource) {
            Some(other) if claims.share_group(drawer, other) => {
                Read { before: read.before.and(Some(Span::Round)), ..read }
            }
            _ => read,
        });
        let mut writes = vec![owner];
        for &output in outputs {
            if claims.texture(output).is_some_and(|it| claims.drawer(it) == drawer)
                && !writes.contains(&output)
            {
                writes.push(output);
            }
        }
        Job { owner, reads: reads.collect(), writes }
    }
}
