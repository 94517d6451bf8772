//! Puts the requested copies, scrolls, writes and mip generations in the order asked.

use bevy_ecs::entity::EntityHashSet;
use bevy_ecs::prelude::*;

use super::transfer_checks::check;
use super::{Due, DueTransfer, Progress};
use crate::graph::Graph;
use crate::prepare::{Prepared, Sources};
use crate::report::{Error, Health, Labels, Warning, WarningKind};
use crate::settings::{Initialization, Mode, Requests, TextureSize, Transfer};

pub(crate) fn find_due_transfers(
    mut entities: Query<(Entity, &mut Requests, &mut Health)>,
    mut contents: Query<(&Initialization, &mut Progress)>,
    graph: Res<Graph>,
    (sources, prepared): (Sources, Query<&Prepared>),
    labels: Labels,
    mut due: ResMut<Due>,
) {
    let scrolls =
        |requests: &Requests| requests.transfers.iter().any(|(_, it)| matches!(it, Transfer::Scroll(_)));
    let asked_to_scroll: EntityHashSet =
        entities.iter().filter(|(_, requests, _)| scrolls(requests)).map(|(entity, ..)| entity).collect();
    let mut found = Vec::new();
    for (entity, mut requests, mut health) in &mut entities {
        if requests.transfers.is_empty() || !health.is_running() {
            continue;
        }
        for (ticket, transfer) in requests.transfers.drain(..) {
            let targets = match transfer {
                Transfer::Scroll(_) => scrolled_by(entity, &asked_to_scroll, &graph, &sources)
                    .and_then(|moved| check_fills(prepared.iter_many(&moved)).map(|()| moved)),
                _ => Ok(vec![entity]),
            };
            let add = |target| {
                let work = check(transfer.clone(), target, &sources, &labels);
                work.map(|work| found.extend(work.into_iter().map(|work| (ticket, target, work))))
            };
            health
                .dropped
                .extend(targets.and_then(|all| all.into_iter().try_for_each(add)).err().map(Error::request));
        }
    }
    found.sort_by_key(|&(ticket, ..)| ticket);
    for (_, entity, mut transfer) in found {
        let warning = match transfer {
            DueTransfer::Copy { copy, .. } => (contents.get(copy.source).ok())
                .and_then(|(init, progress)| warn_of_zeros(init, progress, || labels.quoted(copy.source))),
            DueTransfer::Write(..) => {
                contents.get(entity).ok().and_then(|(init, progress)| warn_of_lost_write(init, progress))
            }
            _ => None,
        };
        if let Some((warning, (.., mut health))) = warning.zip(entities.get_mut(entity).ok()) {
            health.warnings.add(warning);
        }
        let Ok((_, mut progress)) = contents.get_mut(entity) else { continue };
        match &mut transfer {
            DueTransfer::Copy { .. } | DueTransfer::Write(..) => progress.has_contents = true,
            DueTransfer::Scroll { by, origin } => {
                progress.origin = progress.origin.wrapping_add(*by);
                *origin = progress.origin;
            }
            DueTransfer::GenerateMips => {}
        }
        due.transfers.push((entity, transfer));
    }
}

/// The resources that an entity's scroll moves, in the order in which they initialise: its own, and all that its jobs
/// write. One that is `asked` for a scroll of its own in this frame goes by that, as do the other targets of its job.
fn scrolled_by(
    entity: Entity,
    asked: &EntityHashSet,
    graph: &Graph,
    sources: &Sources<'_, '_>,
) -> Result<Vec<Entity>, String> {
    let follows = |other: &Entity| *other == entity || !asked.contains(other);
    let written = graph.jobs_of(entity).iter().filter(|job| follows(&job.owner)).flat_map(|job| &job.writes);
    let mut moved: Vec<usize> =
        written.copied().chain([entity]).filter(follows).filter_map(|it| graph.resource_index(it)).collect();
    moved.sort_unstable();
    moved.dedup();
    // A buffer lies in no plane, and stays as it is.
    let lies_in_plane = |other: &Entity| sources.element(*other).is_none();
    let moved: Vec<Entity> =
        moved.into_iter().map(|index| graph.resources[index].entity).filter(lies_in_plane).collect();

    let sizes = || moved.iter().filter_map(|&resource| Some(sources.info(resource)?.1.size));
    let mut planes = sizes().map(|size| size.extent().truncate());
    if sources.element(entity).is_some() {
        Err("cannot scroll a buffer, which lies in no plane; scroll a texture".to_owned())
    } else if sizes().any(|size| matches!(size, TextureSize::Cube(_))) {
        Err("cannot scroll a cube, whose faces lie in no plane; use `D2` or `Array`".to_owned())
    } else if planes.next().is_some_and(|first| planes.any(|other| other != first)) {
        Err("cannot scroll, since its members differ in size; scroll each by its own texels".to_owned())
    } else {
        Ok(moved)
    }
}

/// A kernel cannot be kept to what comes into view.
fn check_fills<'a>(moved: impl Iterator<Item = &'a Prepared>) -> Result<(), String> {
    let mut inits = moved.filter_map(|prepared| prepared.resolved.as_ref()?.fill.program());
    match inits.any(|init| !init.target.is_buffer && init.traits.iter().any(|pass| pass.kernel.is_some())) {
        true => {
            Err("cannot scroll what a compute pass initialises; initialise it with a `@fragment` pass"
                .to_owned())
        }
        false => Ok(()),
    }
}

/// For a copy out of a texture that still lacks the contents that it is meant to start with.
fn warn_of_zeros(init: &Initialization, progress: &Progress, name: impl Fn() -> String) -> Option<Warning> {
    let starts_blank =
        init.color.is_none() && init.texture.is_none() && init.material.is_none() && init.values.is_empty();
    let fix = match init.mode {
        _ if progress.has_contents => return None,
        Mode::OnDemand if starts_blank => return None,
        Mode::OnDemand => "initialise it in an earlier frame",
        Mode::OnLoad | Mode::Realtime | Mode::EachRound => {
            "copies come first in a frame, so ask for this one a frame later"
        }
    };
    let message = format!("it copies zeros from {}, which has not initialised yet; {fix}", name());
    Some(Warning::new(WarningKind::CopyBeforeInit, message).about(name()))
}

fn warn_of_lost_write(init: &Initialization, progress: &Progress) -> Option<Warning> {
    let message = "texels or elements are written before it initialises, which wipes them; set `init.mode` to \
                   `OnDemand`, or write them a frame later";
    (!progress.has_run && init.mode != Mode::OnDemand)
        .then(|| Warning::new(WarningKind::CopyBeforeInit, message))
}
