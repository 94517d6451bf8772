//! Texels on their way back from the GPU.

use std::collections::VecDeque;

use bevy_ecs::entity::{EntityMapper, MapEntities};
use bevy_ecs::prelude::*;
use glam::UVec3;
use simtex_copy::Place;
use simtex_image::Texels;
use wgpu::TextureFormat;

use super::{Backend, GpuResources};
use crate::plan::Planned;
use crate::report::{Error, Labels, ReadbackFailed, announce};
use crate::settings::{ReadbackId, Region};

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
    /// The region's texels.
    pub texels: Texels,
}

impl MapEntities for Readback {
    fn map_entities<M: EntityMapper>(&mut self, mapper: &mut M) {
        self.texture.map_entities(mapper);
    }
}

/// Who asked, and in which frame.
type Asker = (Entity, ReadbackId, u64);
/// The format, origin and size of what was read.
type Shape = (TextureFormat, UVec3, UVec3);

#[derive(Default)]
pub(super) struct Readbacks(VecDeque<(simtex_copy::Readback, Asker, Shape)>);

impl Readbacks {
    pub fn expect(&mut self, bytes: simtex_copy::Readback, asker: Asker, shape: Shape) {
        self.0.push_back((bytes, asker, shape));
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// Forgets all but the first so many, since the rest were never submitted.
    pub fn truncate(&mut self, count: usize) {
        self.0.truncate(count);
    }
}

impl Backend {
    /// The reads that have been submitted, and not yet answered.
    pub fn reads_under_way(&self) -> impl Iterator<Item = ReadbackId> {
        self.readbacks.0.iter().map(|&(_, (_, id, _), _)| id)
    }
}

/// Writes a message for each readback that the GPU has finished.
pub(crate) fn deliver_readbacks(
    mut backend: ResMut<Backend>,
    labels: Labels,
    mut commands: Commands,
    mut errors: MessageWriter<Error>,
) {
    let waiting = &mut backend.readbacks.0;
    while let Some(bytes) = waiting.front_mut().and_then(|(bytes, ..)| bytes.try_take())
        && let Some((_, (texture, id, frame), (format, origin, size))) = waiting.pop_front()
    {
        match bytes.map_err(Error::from_copy).and_then(|bytes| texels(format, size, bytes)) {
            Ok(texels) => announce(&mut commands, Readback { texture, id, frame, origin, texels }),
            Err(error) => {
                announce(&mut commands, ReadbackFailed::new(texture, id, &error));
                errors.write(labels.blame(texture, error.within("readback")));
            }
        }
    }
}

/// Reads what a texture holds after the latest frame, and waits for it.
pub(crate) fn read_blocking(
    In((texture, region)): In<(Entity, Region)>,
    textures: Query<(&GpuResources, &Planned)>,
    labels: Labels,
    backend: Option<ResMut<Backend>>,
) -> Result<Texels, Error> {
    let read = || {
        let mut backend = backend.ok_or_else(|| Error::gpu("there is no GPU to read from"))?;
        let (resources, planned) = textures.get(texture).ok().unzip();
        let front = resources.zip(planned).and_then(|(resources, planned)| resources.slot(planned.front()));
        let front = front.ok_or_else(|| Error::request("it has no texels; run a frame first"))?;
        let size = region.check(&front.layout).map_err(Error::request)?;
        let from = Place::new(&front.texture).mip(region.mip).origin(region.origin.x, region.origin.y);
        let bytes =
            backend.copier.read_blocking(from.layer(region.layer), size.to_array()).map_err(Error::from_copy);
        texels(front.layout.format, size, backend.device_loss().map_or(bytes, Err)?)
    };
    read().map_err(|error| labels.blame(texture, error))
}

fn texels(format: TextureFormat, size: UVec3, bytes: Vec<u8>) -> Result<Texels, Error> {
    Texels::new(format, size.to_array(), bytes).map_err(Error::gpu)
}
