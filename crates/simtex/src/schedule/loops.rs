//! Counts each loop's updates, and works out what its jobs and resources do in them.
//!
//! Each takes the requests that are meant for it: a loop the updates, a job the stamps, and a resource `initialize`.

use bevy_ecs::prelude::*;
use bevy_ecs::query::QueryData;
use bevy_ecs::system::SystemParam;

use super::Progress;
use super::due::{Due, DueJob, DueLoop, DueResource, JobClock};
use super::pace::Ticks;
use super::reads::NO_TEXELS;
use super::stamps::Stamps;
use crate::graph::{Graph, Job, Loop};
use crate::prepare::Prepared;
use crate::report::{Error, Health, Labels};
use crate::settings::{
    Clock, Emitters, Initialization, MAX_UPDATES, MAX_WORK, Mode, Pauses, Requests, Updates, Zones,
};

#[derive(QueryData)]
#[query_data(mutable)]
pub(crate) struct Entry {
    updates: &'static Updates,
    requests: &'static mut Requests,
    progress: &'static mut Progress,
    health: &'static mut Health,
}

#[derive(SystemParam)]
pub(crate) struct Scheduler<'w, 's> {
    entries: Query<'w, 's, Entry>,
    inits: Query<'w, 's, &'static Initialization>,
    jobs: Query<'w, 's, (&'static Prepared, &'static Updates, &'static Zones, &'static Emitters)>,
    clock: Res<'w, Clock>,
    pauses: Pauses<'w, 's>,
    labels: Labels<'w, 's>,
    due: ResMut<'w, Due>,
}

/// How one loop moves in this frame.
struct Pace<'a> {
    of: &'a Loop,
    /// The seconds that pass for it. None do while it, or any of its jobs, is paused.
    elapsed: Option<f64>,
    ticks: Ticks,
    /// Those of the ticks, and the requested ones.
    updates: u32,
    /// All its resources are to initialise.
    initialize: bool,
}

pub(crate) fn find_due_work(graph: Res<Graph>, mut scheduler: Scheduler) {
    let _span = tracing::info_span!("simtex schedule").entered();
    let due = &mut *scheduler.due;
    reset(&mut due.resources, graph.resources.len());
    reset(&mut due.jobs, graph.jobs.len());
    reset(&mut due.loops, graph.loops.len());
    for mut entry in scheduler.entries.iter_mut().filter(|entry| entry.health.is_running()) {
        if std::mem::take(&mut entry.requests.bypass_change_detection().restart) {
            entry.progress.restart();
        }
    }

    for (index, a_loop) in graph.loops.iter().enumerate() {
        let Some(pace) = scheduler.pace(a_loop, graph.jobs_in(a_loop)) else { continue };
        let mut has_stamps = false;
        for (at, job) in a_loop.jobs.clone().zip(graph.jobs_in(a_loop)) {
            let mut clock = None;
            for (target, at) in job.writes.iter().filter_map(|&it| Some((it, graph.resource_index(it)?))) {
                scheduler.due.resources[at] = scheduler.resource(target, job, &pace).unwrap_or_default();
                clock.get_or_insert(scheduler.due.resources[at].clock);
            }
            let mut due = clock.and_then(|clock| scheduler.job(job, &pace, clock)).unwrap_or_default();
            due.stamps_later = due.stamps.swaps > 0 && pace.updates > 0 && graph.starts_afresh(job);
            has_stamps |= due.stamps.swaps > 0 && !due.stamps_later;
            scheduler.due.jobs[at] = due;
        }
        scheduler.due.loops[index] =
            DueLoop { updates: pace.updates, has_stamps, is_lockstep: a_loop.is_lockstep };
    }

    for mut entry in scheduler.entries.iter_mut().filter(|entry| entry.health.is_running()) {
        let requests = entry.requests.bypass_change_detection();
        (requests.initialize, entry.progress.has_run) = (false, true);
        // No job has taken them.
        if !std::mem::take(&mut requests.stamps).is_empty() {
            entry.health.dropped.push(Error::request(NO_TEXELS));
        }
    }
}

fn reset<T: Default>(list: &mut Vec<T>, length: usize) {
    list.clear();
    list.resize_with(length, T::default);
}

impl Scheduler<'_, '_> {
    fn elapsed(&self, mut entities: impl Iterator<Item = Entity>) -> Option<f64> {
        (self.clock.is_running() && !entities.any(|entity| self.pauses.contains(entity)))
            .then_some(self.clock.delta)
    }

    /// `None` while the loop is not running.
    fn pace<'a>(&mut self, of: &'a Loop, jobs: &[Job]) -> Option<Pace<'a>> {
        let elapsed = self.elapsed(jobs.iter().map(|job| job.owner).chain([of.owner]));
        let mut owner = self.entries.get_mut(of.owner).ok().filter(|owner| owner.health.is_running())?;
        let asked = std::mem::take(&mut owner.requests.bypass_change_detection().updates);
        let initialize = of.is_lockstep && owner.requests.initialize;
        if self.jobs.get(of.owner).is_ok_and(|(prepared, ..)| prepared.material().is_none()) {
            return Some(Pace { of, elapsed, ticks: Ticks::default(), updates: 0, initialize });
        }
        let is_new = !owner.progress.has_run;
        let ticks = owner.progress.ticker.ticks(owner.updates, is_new, elapsed);

        // A job that is alone can drop its own updates. One in lockstep would fall behind the others.
        let in_lockstep = self.jobs.iter_many(jobs.iter().filter(|_| of.is_lockstep).map(|job| job.owner));
        let most = in_lockstep.fold(MAX_UPDATES, |most, (prepared, updates, ..)| {
            let draws = prepared.resolved.as_ref().map_or(0, |resolved| resolved.update.work());
            most.min(MAX_UPDATES.min(MAX_WORK / draws.max(1)) / u64::from(updates.steps.max(1)))
        });
        let wanted = ticks.updates().saturating_add(asked);
        if wanted > most {
            owner.health.dropped.push(Error::request(match of.is_lockstep {
                true => format!(
                    "{wanted} rounds are due in one frame, and the limit is {most}, since a member can run \
                     {MAX_UPDATES} updates and {MAX_WORK} draws; ask for fewer"
                ),
                false => {
                    format!("{wanted} updates are due in one frame, and the limit is {most}; ask for fewer")
                }
            }));
        }
        let updates = [wanted, ticks.updates()].into_iter().find(|&count| count <= most).unwrap_or(0) as u32;
        Some(Pace { of, elapsed, ticks, updates, initialize })
    }

    fn resource(&mut self, entity: Entity, writer: &Job, pace: &Pace<'_>) -> Option<DueResource> {
        let elapsed = if pace.of.is_lockstep { pace.elapsed } else { self.elapsed([entity].into_iter()) };
        let (init, mut entry) = self.inits.get(entity).ok().zip(self.entries.get_mut(entity).ok())?;
        let requests = entry.requests.bypass_change_detection();
        if std::mem::take(&mut requests.updates) > 0 {
            let role = if pace.of.owner == writer.owner { "an output of" } else { "a member of the group" };
            let owner = self.labels.quoted(pace.of.owner);
            let message = format!("it is {role} {owner}, and cannot update alone; ask {owner}");
            entry.health.dropped.push(Error::request(message));
        }

        let progress = &mut *entry.progress;
        let has_rounds = init.mode == Mode::EachRound && pace.updates > 0;
        let by_mode = match init.mode {
            Mode::OnLoad => !progress.has_run,
            Mode::Realtime => !progress.has_run || elapsed.is_some(),
            Mode::OnDemand => false,
            Mode::EachRound => !progress.has_run || (has_rounds && !pace.of.is_lockstep),
        };
        let initialize = by_mode || requests.initialize || pace.initialize;
        if initialize {
            (progress.has_contents, progress.finished_updates) = (true, 0);
        }
        let seconds =
            if pace.of.is_lockstep { pace.ticks.step_seconds() } else { entry.updates.tick_seconds(elapsed) };
        let clock = JobClock {
            time: self.clock.time(),
            frame: self.clock.frame() as u32,
            delta: (seconds / f64::from(entry.updates.steps.max(1))) as f32,
            counts_by_round: has_rounds && pace.of.is_lockstep,
            origin: progress.origin,
            ..JobClock::default()
        };
        Some(DueResource { initialize, clock })
    }

    /// `clock` is that of its owner's resource.
    fn job(&mut self, job: &Job, pace: &Pace<'_>, clock: JobClock) -> Option<DueJob> {
        let ((prepared, own, zones, emitters), mut entry) =
            self.jobs.get(job.owner).ok().zip(self.entries.get_mut(job.owner).ok())?;
        let resolved = prepared.resolved.as_ref().filter(|resolved| resolved.material.is_some())?;
        let (progress, dropped) = (&mut *entry.progress, &mut entry.health.dropped);
        let mut stamps = Stamps {
            asked: &std::mem::take(&mut entry.requests.bypass_change_detection().stamps),
            emitters: &emitters.0,
            states: &mut progress.emitter_states,
            zones: zones.list.len(),
            elapsed: pace.elapsed.unwrap_or(0.0),
        }
        .place(resolved, dropped);
        let (mut steps, ticks) = match pace.of.is_lockstep {
            true => (own.steps, pace.ticks.split(pace.updates, own.steps)),
            false => (1, pace.ticks),
        };

        // Each of zones, layers and updates can be within its limit while their product would never finish.
        let work = stamps.work() + u64::from(pace.updates * steps) * resolved.update.work();
        if work > MAX_WORK {
            dropped.push(Error::request(format_args!(
                "its zones, layers and updates come to {work} draws in one frame, and the limit is {MAX_WORK}; use fewer"
            )));
            // In lockstep the updates alone fit, as `pace` saw to, and the other jobs count on them.
            (stamps, steps) = (Default::default(), if pace.of.is_lockstep { steps } else { 0 });
        }
        let (updates, finished_updates) = (pace.updates * steps, progress.finished_updates);
        progress.has_contents |= updates > 0 || !stamps.quads.is_empty();
        progress.finished_updates =
            if clock.counts_by_round { steps } else { finished_updates.wrapping_add(updates) };
        Some(DueJob {
            stamps,
            stamps_later: false,
            steps,
            updates,
            clock: JobClock { finished_updates, ticks, ..clock },
        })
    }
}
