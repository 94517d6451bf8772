//! Puts the requested copies and mip generations in the order asked, and checks them.

use bevy_ecs::prelude::*;
use glam::UVec3;
use simtex_copy::{Place, validate_region};

use super::Progress;
use crate::label::Labels;
use crate::prepare::Sources;
use crate::settings::Transfer;
use crate::status::Health;
use crate::{Error, Initialization, Mode, Requests, TextureCopy, Warning, WarningKind};

/// The work that runs before every texture's passes, each with its destination.
#[derive(Resource, Debug, Default)]
pub(crate) struct Transfers(pub Vec<(Entity, DueTransfer)>);

#[derive(Clone, Copy, Debug)]
pub(crate) enum DueTransfer {
    Copy { copy: TextureCopy, size: UVec3 },
    GenerateMips,
}

pub(crate) fn find_due_transfers(
    mut textures: Query<(Entity, &mut Requests, &mut Health)>,
    mut contents: Query<(&Initialization, &mut Progress)>,
    sources: Sources,
    labels: Labels,
    mut transfers: ResMut<Transfers>,
) {
    let mut due = Vec::new();
    for (entity, mut requests, mut health) in &mut textures {
        if requests.transfers.is_empty() || !health.is_running() {
            continue;
        }
        for (ticket, transfer) in requests.transfers.drain(..) {
            let checked = match transfer {
                Transfer::Copy(copy) => check_copy(copy, entity, &sources)
                    .map_err(|cause| format!("cannot copy from {}: {cause}", labels.quoted(copy.source))),
                Transfer::GenerateMips => check_mips(entity, &sources),
            };
            match checked {
                Ok(transfer) => due.push((ticket, entity, transfer)),
                Err(message) => health.dropped.push(Error::request(message)),
            }
        }
    }
    due.sort_by_key(|&(ticket, ..)| ticket);
    for &(_, entity, transfer) in &due {
        let DueTransfer::Copy { copy, .. } = transfer else { continue };
        if let Some(fix) =
            contents.get(copy.source).ok().and_then(|(init, progress)| missing_init(init, progress))
            && let Ok((.., mut health)) = textures.get_mut(entity)
        {
            let source = labels.quoted(copy.source);
            let message = format!("it copies zeros from {source}, which has not initialised yet; {fix}");
            health.warnings.add(Warning::new(WarningKind::CopyBeforeInit, message).about(source));
        }
        if let Ok((_, mut progress)) = contents.get_mut(entity) {
            progress.has_contents = true;
        }
    }
    transfers.0.clear();
    transfers.0.extend(due.into_iter().map(|(_, entity, transfer)| (entity, transfer)));
}

/// What to do, if a texture still lacks the contents that it is meant to start with.
fn missing_init(init: &Initialization, progress: &Progress) -> Option<&'static str> {
    let starts_blank = init.color.is_none() && init.texture.is_none() && init.material.is_none();
    match init.mode {
        _ if progress.has_contents => None,
        Mode::OnDemand if starts_blank => None,
        Mode::OnDemand => Some("initialise it in an earlier frame"),
        Mode::OnLoad | Mode::Realtime => {
            Some("copies come first in a frame, so ask for this one a frame later")
        }
    }
}

fn check_copy(
    copy: TextureCopy,
    destination: Entity,
    sources: &Sources<'_, '_>,
) -> Result<DueTransfer, String> {
    let gone = "it was despawned, or is no texture";
    let ((from, layout), (to, _)) = sources.info(copy.source).zip(sources.info(destination)).ok_or(gone)?;
    let region = copy.region;
    let size = region.size_in(layout.size.mip_extent(region.mip));
    validate_region(
        Place::new(from).mip(region.mip).origin(region.origin.x, region.origin.y).layer(region.layer),
        Place::new(to).mip(copy.to_mip).origin(copy.to_origin.x, copy.to_origin.y).layer(copy.to_layer),
        size.to_array(),
    )
    .map_err(|error| error.to_string())?;
    Ok(DueTransfer::Copy { copy, size })
}

fn check_mips(texture: Entity, sources: &Sources<'_, '_>) -> Result<DueTransfer, String> {
    match sources.info(texture) {
        Some((_, layout)) if layout.mip_count < layout.size.full_mip_count() => {
            Err("cannot generate mips, since it has `mips: Off`; set `mips: Manual`".to_owned())
        }
        _ => Ok(DueTransfer::GenerateMips),
    }
}
