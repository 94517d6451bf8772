//! Texels on their way back from the GPU.

use std::sync::Arc;

use bevy_ecs::entity::{EntityMapper, MapEntities};
use bevy_ecs::prelude::*;
use glam::UVec3;
use simtex_image::Texels;
use simtex_shader::Element;

use super::memory::{Memory, ReadShape};
use super::{Backend, GpuResources};
use crate::device::Layout;
use crate::host::Elements;
use crate::plan::Planned;
use crate::report::{Error, Labels, ReadbackFailed, announce};
use crate::schedule::{Due, Recipient, take_saves};
use crate::settings::{ReadbackId, Region, Requests};

/// The answer to a [`Requests::read`](crate::Requests::read). Answers arrive in the order of their frames.
///
/// It is an event for observers of the texture, and then a message.
#[derive(Message, EntityEvent, Clone, Debug)]
#[non_exhaustive]
pub struct Readback {
    /// The texture that was read.
    #[event_target]
    pub texture: Entity,
    /// What the request returned.
    pub id: ReadbackId,
    /// The [`Clock::frame`](crate::Clock::frame) whose result the texels show.
    pub frame: u64,
    /// Where the first texel lies in the texture.
    pub origin: UVec3,
    /// The region's texels. For a buffer, see [`elements`](Self::elements).
    pub texels: Texels,
    element: Option<Arc<Element>>,
}

impl Readback {
    /// What was read, if that is a buffer. The first has the index `origin.x`.
    pub fn elements(&self) -> Option<Elements<'_>> {
        Some(Elements::new(self.element.clone()?, self.texels.bytes()))
    }
}

impl MapEntities for Readback {
    fn map_entities<M: EntityMapper>(&mut self, mapper: &mut M) {
        self.texture.map_entities(mapper);
    }
}

/// A read that has been recorded.
pub(super) struct Awaited {
    pub bytes: simtex_copy::Readback,
    pub texture: Entity,
    pub recipient: Recipient,
    pub frame: u64,
    pub origin: UVec3,
    pub shape: ReadShape,
    pub element: Option<Arc<Element>>,
}

impl Backend {
    /// The host's reads that have been submitted, and not yet answered.
    pub fn reads_under_way(&self) -> impl Iterator<Item = ReadbackId> {
        self.readbacks
            .iter()
            .filter_map(|read| if let Recipient::Host(id) = read.recipient { Some(id) } else { None })
    }

    /// Reads what a texture holds after the latest frame, and waits for it.
    fn read_now(&mut self, front: Option<(&Memory, Layout)>, region: Region) -> Result<Texels, Error> {
        let (front, layout) = front.ok_or_else(|| Error::request("it has no texels; run a frame first"))?;
        let (from, size) =
            (front.at(region.mip, region.corner()), region.check(&layout).map_err(Error::request)?);
        let bytes = from.read_blocking(size, &mut self.copier).map_err(Error::from_copy);
        front.read_shape(size).texels(self.device_loss().map_or(bytes, Err)?)
    }
}

/// Hands over each readback that the GPU has finished.
pub(crate) fn deliver_readbacks(
    mut backend: ResMut<Backend>,
    labels: Labels,
    mut commands: Commands,
    mut errors: MessageWriter<Error>,
) {
    while let Some(bytes) = backend.readbacks.front_mut().and_then(|read| read.bytes.try_take())
        && let Some(Awaited { texture, recipient, frame, origin, shape, element, .. }) =
            backend.readbacks.pop_front()
    {
        match (recipient, bytes.map_err(Error::from_copy).and_then(|bytes| shape.texels(bytes))) {
            (Recipient::Save(reply), texels) => reply.send_level(texels),
            (Recipient::Host(id), Ok(texels)) => {
                announce(&mut commands, Readback { texture, id, frame, origin, texels, element })
            }
            (Recipient::Host(id), Err(error)) => {
                announce(&mut commands, ReadbackFailed::new(texture, id, &error));
                errors.write(labels.blame(texture, error.within("readback")));
            }
        }
    }
}

type Textures<'w, 's> = Query<'w, 's, (&'static GpuResources, &'static Planned)>;

/// For a host that waits, between two frames.
pub(crate) fn read_blocking(
    In((texture, region)): In<(Entity, Region)>,
    textures: Textures,
    labels: Labels,
    backend: Option<ResMut<Backend>>,
) -> Result<Texels, Error> {
    let backend = backend.ok_or_else(|| Error::gpu("there is no GPU to read from"));
    let read = backend.and_then(|mut backend| backend.read_now(front(&textures, texture), region));
    read.map_err(|error| labels.blame(texture, error))
}

/// The same for the texels of the saves that have been asked for.
pub(crate) fn save_blocking(
    mut requests: Query<(Entity, &mut Requests)>,
    textures: Textures,
    mut due: ResMut<Due>,
    mut backend: Option<ResMut<Backend>>,
) {
    for (entity, mut requests) in &mut requests {
        for reply in take_saves(requests.bypass_change_detection()) {
            if let Some((front @ (_, layout), backend)) = front(&textures, entity).zip(backend.as_mut()) {
                let levels = (0..layout.mip_count).map(|mip| Region::default().with_mip(mip));
                levels.for_each(|level| reply.send_level(backend.read_now(Some(front), level)));
            }
            due.saves.push((entity, reply));
        }
    }
}

fn front<'a>(textures: &'a Textures<'_, '_>, texture: Entity) -> Option<(&'a Memory, Layout)> {
    let (resources, planned) = textures.get(texture).ok()?;
    Some((resources.slot(planned.front())?, resources.allocation?.layout))
}
