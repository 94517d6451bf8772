//! How many rounds each group runs in this frame.

use bevy_ecs::prelude::*;

use super::pace::Ticks;
use super::{Due, Progress};
use crate::graph::Links;
use crate::prepare::Prepared;
use crate::report::{Error, Health};
use crate::settings::{Clock, MAX_UPDATES, MAX_WORK, Pauses, Requests, SimTexture, Updates};

/// What a group has its members do in this frame.
#[derive(Component, Clone, Copy, Debug, Default)]
pub(crate) struct Rounds {
    pub(super) initialize: bool,
    /// The seconds that pass for all of it. None do while it, or any member, is paused.
    pub(super) delta: Option<f64>,
    count: u32,
    ticks: Ticks,
}

impl Rounds {
    /// The ticks of a member: one for each round.
    pub(super) fn of_member(&self, steps: u32) -> Ticks {
        let timed = self.ticks.updates().min(self.count.into()) as u32;
        let seconds = self.ticks.seconds / f64::from(self.ticks.steps.max(1));
        Ticks { count: timed, requested: self.count - timed, steps, seconds, lag: self.ticks.lag }
    }
}

type Groups<'a> = (Entity, &'a Updates, &'a Links, &'a mut Requests, &'a mut Progress, &'a mut Health);

pub(crate) fn find_rounds(
    mut groups: Query<(Groups, &mut Rounds, &mut Due), Without<SimTexture>>,
    members: Query<(&Updates, &Prepared)>,
    clock: Res<Clock>,
    pauses: Pauses,
) {
    for ((group, updates, links, mut requests, mut progress, mut health), mut rounds, mut due) in &mut groups
    {
        (*rounds, due.updates) = Default::default();
        if !health.is_running() {
            continue;
        }
        let asked = if requests.is_empty() { Requests::default() } else { std::mem::take(&mut *requests) };
        requests.bypass_change_detection().cancelled_reads.extend(&asked.cancelled_reads);
        refuse_texture_requests(&asked, &mut health);
        if asked.restart {
            *progress = Progress::default();
        }
        let is_paused = links.place.round.iter().chain([&group]).any(|&entity| pauses.contains(entity));
        let delta = (clock.is_running() && !is_paused).then_some(clock.delta);
        let is_new = !std::mem::replace(&mut progress.has_run, true);
        let ticks = progress.ticker.ticks(updates, is_new, delta);

        let most = members.iter_many(&links.place.round).map(most_rounds).fold(MAX_UPDATES, u64::min);
        let wanted = ticks.updates().saturating_add(asked.updates);
        if wanted > most {
            health.dropped.push(Error::request(format_args!(
                "{wanted} rounds are due in one frame, and the limit is {most}, since a member can run {MAX_UPDATES} \
                 updates and {MAX_WORK} draws; ask for fewer"
            )));
        }
        let count = [wanted, ticks.updates()].into_iter().find(|&count| count <= most).unwrap_or(0) as u32;
        (*rounds, due.updates) = (Rounds { initialize: asked.initialize, delta, count, ticks }, count);
    }
}

fn most_rounds((updates, prepared): (&Updates, &Prepared)) -> u64 {
    let draws = prepared.resolved.as_ref().map_or(0, |resolved| resolved.update.work());
    MAX_UPDATES.min(MAX_WORK / draws.max(1)) / u64::from(updates.steps.max(1))
}

fn refuse_texture_requests(asked: &Requests, health: &mut Health) {
    let error = || Error::request("a group has no texels to stamp or read; ask one of its members");
    if !asked.stamps.is_empty() {
        health.dropped.push(error());
    }
    health.failed_reads.extend(asked.reads.iter().map(|&(id, _)| (id, error())));
}
