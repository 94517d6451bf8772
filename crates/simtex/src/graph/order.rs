//! Keeps the order of the textures' work in step with their links.

use bevy_ecs::prelude::*;
use bevy_platform::collections::HashMap;

use super::sort::{Edge, Node, Stage, sort};
use super::units::{Graph, Vertex};
use super::{Links, Placement, RoundRead};
use crate::report::{Health, Labels};
use crate::settings::{Initialization, Options, SimGroup, SimMaterial, SimTexture};

/// The order in which this frame's work runs.
///
/// The update stage of a group or a writer draws all of its unit. That of a member or an output comes later, and only
/// finishes the texture.
#[derive(Resource, Debug, Default)]
pub(crate) struct Order {
    pub stages: Vec<(Entity, Stage)>,
    sorts: u64,
}

type Settings<'a> = (Option<&'a Initialization>, Option<&'a SimMaterial>, Option<&'a SimGroup>);

pub(crate) fn order_textures(
    mut entities: Query<(Entity, Has<SimTexture>, Settings, &mut Links, &mut Health)>,
    options: Res<Options>,
    labels: Labels,
    mut order: ResMut<Order>,
) {
    let _span = tracing::info_span!("simtex order").entered();
    let mut is_outdated = options.is_changed() || order.stages.len() != 2 * entities.iter().len();
    for (_, _, (init, material, group), mut links, _) in &mut entities {
        if links.follow(init, material, group) || links.is_added() {
            (links.changed_at, is_outdated) = (order.sorts, true);
        }
    }
    if !is_outdated {
        return;
    }

    let vertices = entities.iter().map(|(entity, is_texture, _, links, _)| Vertex {
        entity,
        links,
        is_texture,
        place: Placement::default(),
        errors: Vec::new(),
    });
    let mut graph = Graph::new(vertices.collect(), &labels);
    order.stages = graph.order_frame(options.reference);
    order.sorts += 1;
    graph.order_rounds();
    let found: Vec<_> =
        graph.vertices.into_iter().map(|vertex| (vertex.entity, vertex.place, vertex.errors)).collect();
    for (entity, place, errors) in found {
        if let Ok((.., mut links, mut health)) = entities.get_mut(entity) {
            (links.place, health.graph) = (place, errors);
        }
    }
}

impl Graph<'_> {
    /// What a texture's settings read, of the simulated textures.
    fn reads(&self, reader: usize) -> impl Iterator<Item = Edge> {
        self.vertices[reader].links.reads.iter().filter_map(move |&(stage, read, after)| {
            Some(Edge { reader: (reader, stage), read: (self.texture(read)?, after) })
        })
    }

    /// The same between units. What members read of each other in a round is left to [`Self::order_rounds`].
    fn reads_in_frame(&self, reader: usize) -> impl Iterator<Item = Edge> {
        self.reads(reader).filter_map(move |edge| {
            match (edge.reader.1, self.share_group(reader, edge.read.0)) {
                (Stage::Initialize, false) => Some(edge),
                // All members initialise before the first round.
                (Stage::Initialize, true) => Some(Edge { read: (edge.read.0, Stage::Initialize), ..edge }),
                (Stage::Update, false) => Some(Edge { reader: (self.unit(reader), Stage::Update), ..edge }),
                (Stage::Update, true) => None,
            }
        })
    }

    fn order_frame(&mut self, reference: bool) -> Vec<(Entity, Stage)> {
        let count = self.vertices.len();
        let edges: Vec<Edge> = (0..count).flat_map(|reader| self.reads_in_frame(reader)).collect();
        let units: Vec<usize> = (0..count).map(|index| self.unit(index)).collect();
        let sorted = sort(&units, &edges, |index| self.age(index));
        sorted.cycles.iter().for_each(|cycle| self.refuse_cycle(cycle));

        let position = positions(&sorted.nodes);
        for Edge { reader, read: (read, _) } in
            edges.into_iter().filter(|edge| edge.read.1 == Stage::Initialize)
        {
            let place = &mut self.vertices[read].place;
            place.is_read_early = true;
            place.needs_snapshot |= reference || position(reader) >= position((units[read], Stage::Update));
        }
        sorted.nodes.iter().map(|&(index, stage)| (self.vertices[index].entity, stage)).collect()
    }

    fn order_rounds(&mut self) {
        let mut groups = HashMap::<usize, Vec<usize>>::default();
        for member in (0..self.vertices.len()).filter(|&index| self.vertices[index].place.group.is_some()) {
            groups.entry(self.unit(member)).or_default().push(member);
        }
        groups.into_iter().for_each(|(group, textures)| self.order_round(group, &textures));
    }

    /// A round is sorted as a frame of the group's textures alone would be. `textures` is in ascending order.
    fn order_round(&mut self, group: usize, textures: &[usize]) {
        let local = |index: usize| textures.binary_search(&index).ok();
        let reads = textures.iter().flat_map(|&reader| self.reads(reader));
        let edges: Vec<Edge> = (reads.filter(|edge| edge.reader.1 == Stage::Update))
            .filter_map(|Edge { reader, read }| {
                Some(Edge { reader: (local(reader.0)?, reader.1), read: (local(read.0)?, read.1) })
            })
            .collect();
        let drawers: Vec<usize> = textures.iter().filter_map(|&index| local(self.drawer(index))).collect();
        let sorted = sort(&drawers, &edges, |index| self.age(textures[index]));
        for cycle in &sorted.cycles {
            self.refuse_cycle(
                &cycle.iter().map(|&(index, stage)| (textures[index], stage)).collect::<Vec<_>>(),
            );
        }

        let position = positions(&sorted.nodes);
        for Edge { reader, read: (read, _) } in
            edges.into_iter().filter(|edge| edge.read.1 == Stage::Initialize)
        {
            let when = match position(reader).cmp(&position((drawers[read], Stage::Update))) {
                std::cmp::Ordering::Less => RoundRead::Before,
                std::cmp::Ordering::Equal => RoundRead::During,
                std::cmp::Ordering::Greater => RoundRead::After,
            };
            let place = &mut self.vertices[textures[read]].place;
            (place.is_read_early, place.round_read) = (true, place.round_read.max(Some(when)));
        }
        let round =
            sorted.nodes.iter().filter(|&&(index, stage)| stage == Stage::Update && drawers[index] == index);
        self.vertices[group].place.round =
            round.map(|&(index, _)| self.vertices[textures[index]].entity).collect();
    }
}

/// Looks up where a node stands in an order.
fn positions(nodes: &[Node]) -> impl Fn(Node) -> usize + use<> {
    let mut found = vec![[0; 2]; nodes.len() / 2];
    nodes.iter().zip(0..).for_each(|(&(index, stage), at)| found[index][stage as usize] = at);
    move |(index, stage)| found[index][stage as usize]
}
