//! Reads textures back for a save, after the frame's work.

use std::collections::VecDeque;
use std::sync::Arc;

use bevy_ecs::prelude::*;
use simtex_copy::{CopyError, Place};
use simtex_image::Texels;

use super::factory::Owner;
use super::{Backend, GpuResources};
use crate::host::HostEncoder;
use crate::plan::{Planned, TextureSlot};
use crate::report::{Error, Health};
use crate::schedule::{DueSaves, Progress};
use crate::settings::{Clock, SimTexture};
use crate::state::{Part, Reply, Shape, Time};

/// A save that waits for its texels.
pub(super) struct Save {
    reply: Reply,
    time: Time,
    part: Part,
    /// The mips that `part` still lacks, in order.
    awaited: VecDeque<simtex_copy::Readback>,
}

type Parts<'a> = (&'a Progress, &'a Health, Option<&'a Name>);

/// With `BLOCKS` it waits for the texels, and replies at once.
pub(crate) fn read_saves<const BLOCKS: bool>(
    mut due: ResMut<DueSaves>,
    parts: Query<Parts>,
    textures: Query<(&GpuResources, &Planned), With<SimTexture>>,
    clock: Res<Clock>,
    (mut backend, mut host): (Option<ResMut<Backend>>, Option<ResMut<HostEncoder>>),
) {
    for (entity, reply) in due.0.drain(..) {
        let (Ok((progress, health, name)), Some(backend)) = (parts.get(entity), backend.as_deref_mut())
        else {
            reply.send(Err(Error::request("it has no texels; run a frame on a GPU first")));
            continue;
        };
        let part = Part { counters: progress.counters(), shape: None, origin: [0; 2], levels: Vec::new() };
        let mut save = Save { reply, time: clock.get(), part, awaited: VecDeque::new() };
        backend.commands.borrow(host.as_deref_mut(), &backend.factory);
        let owner = Owner::new(entity, name);
        let mut read = check_health(health).and_then(|()| {
            textures.get(entity).map_or(Ok(()), |texture| save.read(texture, owner, backend, BLOCKS))
        });
        if !backend.commands.is_hosts {
            read = read.and(backend.commands.submit(&backend.factory, owner));
        }
        backend.commands.give_back(host.as_deref_mut(), &backend.factory);
        backend.saves.extend(save.settle(read));
    }
}

/// Replies to each save whose texels have all arrived.
pub(crate) fn deliver_saves(mut backend: ResMut<Backend>) {
    for mut save in std::mem::take(&mut backend.saves) {
        let received = save.receive();
        backend.saves.extend(save.settle(received));
    }
}

/// A texture that did not run is out of step with the others, and has requests waiting.
fn check_health(health: &Health) -> Result<(), Error> {
    match (health.is_running(), health.is_broken()) {
        (true, _) => Ok(()),
        (_, true) => Err(Error::request("it is stopped by an error; fix that first")),
        _ => Err(Error::request("it is still loading; save once it runs")),
    }
}

impl Save {
    fn read(
        &mut self,
        (resources, planned): (&GpuResources, &Planned),
        owner: Owner<'_>,
        backend: &mut Backend,
        blocks: bool,
    ) -> Result<(), Error> {
        let slots = resources.slot(planned.front()).zip(resources.slot(TextureSlot::A));
        let (front, primary) = slots.ok_or_else(|| Error::request("it has no texels; run a frame first"))?;
        let shape = Shape::from(&primary.layout);
        (self.part.shape, self.part.origin) = (Some(shape), planned.origin.to_array());
        for mip in 0..shape.mips {
            let place = Place::new(if mip == 0 { &front.texture } else { &primary.texture }).mip(mip);
            let size = shape.size.mip_extent(mip).to_array();
            if blocks {
                self.push_level(shape, backend.copier.read_blocking(place, size))?;
            } else {
                self.awaited
                    .push_back(backend.copy(owner, |copier, encoder| copier.read(encoder, place, size))?);
            }
        }
        Ok(())
    }

    fn receive(&mut self) -> Result<(), Error> {
        while let Some(shape) = self.part.shape
            && let Some(bytes) = self.awaited.front_mut().and_then(simtex_copy::Readback::try_take)
        {
            self.awaited.pop_front();
            self.push_level(shape, bytes)?;
        }
        Ok(())
    }

    fn push_level(&mut self, shape: Shape, bytes: Result<Vec<u8>, CopyError>) -> Result<(), Error> {
        let size = shape.size.mip_extent(self.part.levels.len() as u32).to_array();
        let texels = Texels::new(shape.format, size, bytes.map_err(Error::from_copy)?).map_err(Error::gpu)?;
        self.part.levels.push(Arc::new(texels));
        Ok(())
    }

    /// Replies if it has failed or is complete, and otherwise gives itself back.
    fn settle(self, outcome: Result<(), Error>) -> Option<Self> {
        if outcome.is_ok() && !self.awaited.is_empty() {
            return Some(self);
        }
        self.reply.send(outcome.map(|()| (self.time, self.part)));
        None
    }
}
