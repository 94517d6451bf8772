//! Takes the saves and loads out of the requests. A load comes before all of a frame's work, and a save after it.

use bevy_ecs::prelude::*;
use serde::{Deserialize, Serialize};

use super::pace::{EmitterState, Ticker};
use super::{DueTransfer, Progress, Transfers};
use crate::prepare::Storage;
use crate::report::{Error, Health};
use crate::settings::{Clock, Region, Requests};
use crate::state::{PartLoad, Reply, Shape};

/// The saves that follow this frame's work.
#[derive(Resource, Debug, Default)]
pub(crate) struct DueSaves(pub Vec<(Entity, Reply)>);

/// A [`Progress`] as a state stores it. A field that is added must have a default that leaves older states valid.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Counters {
    has_contents: bool,
    updates: u32,
    /// The seconds since the last tick.
    remainder: f64,
    /// The index of each one's next stamp, and the share of a stamp that it owes.
    emitters: Vec<(u64, f64)>,
}

impl Counters {
    pub fn are_valid(&self) -> bool {
        let is_emitter = |&(next, fraction): &(u64, f64)| next < 1 << 63 && (0.0..1.0).contains(&fraction);
        (0.0..f64::INFINITY).contains(&self.remainder) && self.emitters.iter().all(is_emitter)
    }
}

impl Progress {
    pub fn counters(&self) -> Counters {
        Counters {
            has_contents: self.has_contents,
            updates: self.finished_updates,
            remainder: self.ticker.seconds,
            emitters: self.emitter_states.iter().map(|state| (state.next, state.fraction)).collect(),
        }
    }

    fn resume(&mut self, saved: &Counters) {
        (self.has_run, self.has_contents, self.finished_updates) = (true, saved.has_contents, saved.updates);
        self.ticker = Ticker { seconds: saved.remainder };
        self.emitter_states =
            saved.emitters.iter().map(|&(next, fraction)| EmitterState { next, fraction }).collect();
    }
}

/// Starts the frame's transfers with the loads. To the planner, each is a write of every texel.
pub(crate) fn find_due_loads(
    mut parts: Query<(Entity, &mut Requests, &mut Progress, &mut Health, Option<&Storage>)>,
    mut clock: ResMut<Clock>,
    mut transfers: ResMut<Transfers>,
) {
    transfers.0.clear();
    for (entity, mut requests, mut progress, mut health, storage) in &mut parts {
        let load = requests.bypass_change_detection().load.take_if(|_| health.is_running());
        let Some(PartLoad { part, clock: time }) = load.map(|load| *load) else { continue };
        if part.shape != storage.and_then(|storage| Some(Shape::from(&storage.allocation?.layout))) {
            health.dropped.push(Error::request(
                "its size, format or mips changed before a state could load; load it again",
            ));
            continue;
        }
        if let Some(time) = time {
            // This frame has been counted already, and the texture may have waited for several.
            clock.set(time);
            clock.advance();
        }
        progress.resume(&part.counters);
        let write = |(mip, texels)| DueTransfer::Write(Region::default().with_mip(mip), texels);
        let origin = part.shape.map(|_| DueTransfer::SetOrigin(part.origin.into()));
        transfers
            .0
            .extend((0..).zip(part.levels).map(write).chain(origin).map(|transfer| (entity, transfer)));
    }
}

pub(crate) fn find_due_saves(mut parts: Query<(Entity, &mut Requests)>, mut due: ResMut<DueSaves>) {
    for (entity, mut requests) in &mut parts {
        for reply in std::mem::take(&mut requests.bypass_change_detection().saves) {
            if requests.load.is_some() {
                reply.send(Err(Error::request("a state has yet to load into it; save once it has run")));
            } else {
                due.0.push((entity, reply));
            }
        }
    }
}
