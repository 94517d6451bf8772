//! Puts the requested copies, scrolls, writes and mip generations in the order asked.

use std::sync::Arc;

use bevy_ecs::entity::EntityHashSet;
use bevy_ecs::prelude::*;
use glam::{IVec2, UVec3};
use simtex_image::Texels;

use super::Progress;
use super::scrolls::Scrolled;
use super::transfer_checks::check;
use crate::prepare::Sources;
use crate::report::{Error, Health, Labels, Warning, WarningKind};
use crate::settings::{Initialization, Mode, Region, Requests, TextureCopy, TextureSize, Transfer};

/// The work that runs before every texture's passes, each with its destination.
#[derive(Resource, Debug, Default)]
pub(crate) struct Transfers(pub Vec<(Entity, DueTransfer)>);

#[derive(Clone, Debug)]
pub(crate) enum DueTransfer {
    Copy {
        copy: TextureCopy,
        size: UVec3,
    },
    Scroll(IVec2),
    /// Sets the sum of all scrolls, and moves nothing.
    SetOrigin(IVec2),
    /// The texels have the texture's format, and fit.
    Write(Region, Arc<Texels>),
    GenerateMips,
    /// The picture was carried over from this size when the texture got its new slots.
    Resampled(TextureSize),
}

pub(crate) fn find_due_transfers(
    mut textures: Query<(Entity, &mut Requests, &mut Health)>,
    mut contents: Query<(&Initialization, &mut Progress)>,
    sources: Sources,
    labels: Labels,
    scrolled: Scrolled,
    mut transfers: ResMut<Transfers>,
) {
    let scrolls =
        |requests: &Requests| requests.transfers.iter().any(|(_, it)| matches!(it, Transfer::Scroll(_)));
    let asked: EntityHashSet =
        textures.iter().filter(|(_, requests, _)| scrolls(requests)).map(|(entity, ..)| entity).collect();
    let mut due = Vec::new();
    for (entity, mut requests, mut health) in &mut textures {
        let resampled = contents.get(entity).ok().and_then(|(_, progress)| progress.resampled_from);
        transfers.0.extend(resampled.map(|from| (entity, DueTransfer::Resampled(from))));
        if requests.transfers.is_empty() || !health.is_running() {
            continue;
        }
        for (ticket, transfer) in requests.transfers.drain(..) {
            let added = match transfer {
                Transfer::Scroll(_) => scrolled.by(entity, &asked),
                _ => Ok(vec![entity]),
            }
            .and_then(|targets| {
                targets.into_iter().try_for_each(|target| {
                    let work = check(transfer.clone(), target, (&sources, &labels));
                    work.map(|work| due.extend(work.into_iter().map(|work| (ticket, target, work))))
                })
            });
            health.dropped.extend(added.err().map(Error::request));
        }
    }
    due.sort_by_key(|&(ticket, ..)| ticket);
    for (_, entity, transfer) in due {
        let warning = match transfer {
            DueTransfer::Copy { copy: TextureCopy { source, .. }, .. } => {
                contents.get(source).ok().and_then(|held| warn_of_zeros(held, || labels.quoted(source)))
            }
            DueTransfer::Write(..) => contents.get(entity).ok().and_then(warn_of_lost_write),
            _ => None,
        };
        if let Some((warning, (.., mut health))) = warning.zip(textures.get_mut(entity).ok()) {
            health.warnings.add(warning);
        }
        if let (DueTransfer::Copy { .. } | DueTransfer::Write(..), Ok((_, mut progress))) =
            (&transfer, contents.get_mut(entity))
        {
            progress.has_contents = true;
        }
        transfers.0.push((entity, transfer));
    }
}

/// For a copy out of a texture that still lacks the contents that it is meant to start with.
fn warn_of_zeros(
    (init, progress): (&Initialization, &Progress),
    name: impl Fn() -> String,
) -> Option<Warning> {
    let starts_blank = init.color.is_none() && init.texture.is_none() && init.material.is_none();
    let fix = match init.mode {
        _ if progress.has_contents => return None,
        Mode::OnDemand if starts_blank => return None,
        Mode::OnDemand => "initialise it in an earlier frame",
        Mode::OnLoad | Mode::Realtime => "copies come first in a frame, so ask for this one a frame later",
    };
    let message = format!("it copies zeros from {}, which has not initialised yet; {fix}", name());
    Some(Warning::new(WarningKind::CopyBeforeInit, message).about(name()))
}

fn warn_of_lost_write((init, progress): (&Initialization, &Progress)) -> Option<Warning> {
    let message = "texels are written before it initialises, which wipes them; set `init.mode` to `OnDemand`, or \
                   write them a frame later";
    (progress.is_new() && init.mode != Mode::OnDemand)
        .then(|| Warning::new(WarningKind::CopyBeforeInit, message))
}
