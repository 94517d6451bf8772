//! Takes the saves and loads out of the requests. A load comes before all of a frame's work, and a save after it.

use bevy_ecs::prelude::*;

use super::{Due, DueTransfer, Progress};
use crate::host::Gpu;
use crate::prepare::Storage;
use crate::report::{Error, Health};
use crate::settings::{Clock, Region, Requests};
use crate::state::{Part, PartLoad, Reply, Shape};

/// Starts the frame's transfers with the loads. To the planner, each is a write of every texel.
pub(crate) fn find_due_loads(
    mut parts: Query<(Entity, &mut Requests, &mut Progress, &mut Health, Option<&Storage>)>,
    mut clock: ResMut<Clock>,
    mut due: ResMut<Due>,
) {
    due.transfers.clear();
    for (entity, mut requests, mut progress, mut health, storage) in &mut parts {
        let load = requests.bypass_change_detection().load.take_if(|_| health.is_running());
        let Some(PartLoad { part, clock: time }) = load.map(|load| *load) else { continue };
        if part.shape != shape(storage) {
            health.dropped.push(Error::request(match part.shape.zip(shape(storage)) {
                Some((then, now)) if then.is_like(&now) => {
                    format!("it was saved as {then}, and is now {now}; load it into what it was saved from")
                }
                _ => "its size, format or mips changed before a state could load; load it again".to_owned(),
            }));
            continue;
        }
        if let Some(time) = time {
            // This frame has been counted already, and the texture may have waited for several.
            clock.set(time);
            clock.advance();
        }
        progress.resume(&part.counters);
        progress.origin = part.origin.into();
        let write = |(mip, texels)| (entity, DueTransfer::Write(Region::default().with_mip(mip), texels));
        due.transfers.extend((0..).zip(part.levels).map(write));
    }
}

/// The saves that are asked of an entity, but for those that a waiting load forbids.
pub(crate) fn take_saves(requests: &mut Requests) -> Vec<Reply> {
    let mut saves = std::mem::take(&mut requests.saves);
    if requests.load.is_some() {
        let refusal = Error::request("a state has yet to load into it; save once it has run");
        saves.drain(..).for_each(|reply| reply.send(Err(refusal.clone())));
    }
    saves
}

/// Gives each of the frame's saves all but its texels, which arrive later.
pub(crate) fn answer_saves(
    mut due: ResMut<Due>,
    parts: Query<(&Progress, &Health, Option<&Storage>)>,
    clock: Res<Clock>,
    gpu: Option<Res<Gpu>>,
) {
    for (entity, reply) in due.saves.drain(..) {
        reply.send(match parts.get(entity).ok().filter(|_| gpu.is_some()) {
            None => Err(Error::request("it has no texels; run a frame on a GPU first")),
            // A texture that did not run is out of step with the others, and has requests waiting.
            Some((_, health, _)) if health.is_broken() => {
                Err(Error::request("it is stopped by an error; fix that first"))
            }
            Some((_, health, _)) if !health.is_running() => {
                Err(Error::request("it is still loading; save once it runs"))
            }
            Some((progress, _, storage)) => {
                let (counters, origin) = (progress.counters(), progress.origin.into());
                Ok((clock.get(), Part { counters, shape: shape(storage), origin, levels: Vec::new() }))
            }
        });
    }
}

fn shape(storage: Option<&Storage>) -> Option<Shape> {
    storage?.allocation.as_ref().map(Shape::from)
}
