//! Keeps the order of the textures' work in step with their inputs.

use bevy_ecs::entity::EntityHashMap;
use bevy_ecs::prelude::*;

use super::sort::{Edge, Node, Stage, sort};
use crate::label::Labels;
use crate::status::Health;
use crate::{Error, Initialization, Input, Options, SimMaterial};

/// The order in which this frame's work runs.
#[derive(Resource, Debug, Default)]
pub(crate) struct Order {
    pub stages: Vec<(Entity, Stage)>,
    sorts: u64,
}

/// The textures that a texture reads.
#[derive(Component, Debug, Default)]
pub(crate) struct Links {
    /// The stage that reads, the texture that it reads, and after which of that one's stages.
    pub reads: Vec<(Stage, Entity, Stage)>,
    /// Something reads its `Previous` after it has moved on.
    pub needs_snapshot: bool,
    /// Something reads its `Previous`.
    pub is_read_early: bool,
    changed_at: u64,
}

type Textures<'a> = (Entity, &'a Initialization, Option<&'a SimMaterial>, &'a mut Links, &'a mut Health);

pub(crate) fn order_textures(
    mut textures: Query<Textures>,
    options: Res<Options>,
    labels: Labels,
    mut order: ResMut<Order>,
) {
    let _span = tracing::info_span!("simtex order").entered();
    let mut is_outdated = options.is_changed() || order.stages.len() != 2 * textures.iter().len();
    for (_, init, material, mut links, _) in &mut textures {
        if links.is_added() || !reads(init, material).eq(links.reads.iter().copied()) {
            links.reads = reads(init, material).collect();
            links.changed_at = order.sorts;
            is_outdated = true;
        }
    }
    if !is_outdated {
        return;
    }

    let mut all: Vec<_> =
        textures.iter_mut().map(|(entity, _, _, links, health)| (entity, links, health)).collect();
    all.sort_unstable_by_key(|(entity, ..)| entity.index_u32());
    let index: EntityHashMap<usize> =
        all.iter().zip(0..).map(|((entity, ..), index)| (*entity, index)).collect();
    let mut edges = Vec::new();
    for (reader, (_, links, health)) in all.iter_mut().enumerate() {
        (links.needs_snapshot, links.is_read_early, health.cycle) = (false, false, None);
        edges.extend(links.reads.iter().filter_map(|(stage, read, after)| {
            Some(Edge { reader: (reader, *stage), read: (*index.get(read)?, *after) })
        }));
    }
    let sorted = sort(all.len(), &edges, |texture| all[texture].1.changed_at);

    let mut position = vec![[0; 2]; all.len()];
    sorted.nodes.iter().zip(0..).for_each(|(&(texture, stage), at)| position[texture][stage as usize] = at);
    for &Edge { reader: (reader, stage), read: (read, after) } in &edges {
        let is_late = position[reader][stage as usize] >= position[read][Stage::Update as usize];
        all[read].1.is_read_early |= after == Stage::Initialize;
        all[read].1.needs_snapshot |= after == Stage::Initialize && (is_late || options.reference);
    }
    for cycle in &sorted.cycles {
        all[cycle[0].0].2.cycle = Some(cycle_error(cycle, |texture| labels.quoted(all[texture].0)));
    }
    order.stages = sorted.nodes.iter().map(|&(texture, stage)| (all[texture].0, stage)).collect();
    order.sorts += 1;
}

fn reads<'a>(
    init: &'a Initialization,
    material: Option<&'a SimMaterial>,
) -> impl Iterator<Item = (Stage, Entity, Stage)> + 'a {
    let of_material = material.into_iter().flat_map(|material| material.inputs.values());
    let inputs = init.inputs().map(|input| (Stage::Initialize, input));
    inputs.chain(of_material.map(|input| (Stage::Update, input))).filter_map(|(stage, input)| match *input {
        Input::Texture(entity) => Some((stage, entity, Stage::Update)),
        Input::Previous(entity) => Some((stage, entity, Stage::Initialize)),
        Input::Image(_) | Input::Raw(_) | Input::File(_) => None,
    })
}

fn cycle_error(cycle: &[Node], name: impl Fn(usize) -> String) -> Error {
    const SPELLED_OUT: usize = 32;
    let mut textures: Vec<usize> = cycle.iter().map(|&(texture, _)| texture).collect();
    textures.dedup();
    if textures.len() > 1 && textures.last() == textures.first() {
        textures.pop();
    }
    let mut path: Vec<String> = textures.iter().take(SPELLED_OUT).map(|&texture| name(texture)).collect();
    path.extend((textures.len() > SPELLED_OUT).then(|| format!("{} more", textures.len() - SPELLED_OUT)));
    path.push(name(textures[0]));
    let mend = if cycle.iter().all(|&(_, stage)| stage == Stage::Update) {
        format!("read one of them as it was before this frame's updates, as in `Previous({})`", path[1])
    } else {
        "`Previous` breaks a cycle, but it still comes after that texture's `init`, which must not lead back to it"
            .to_owned()
    };
    Error::setting(format!("its inputs form a cycle, {}; {mend}", path.join(" -> ")))
}
