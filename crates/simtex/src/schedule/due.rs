//! What each texture has to do in this frame.

use bevy_ecs::prelude::*;
use bevy_ecs::query::QueryData;
use glam::UVec3;

use super::Rounds;
use super::pace::{EmitterState, Ticker, Ticks};
use crate::device::Layout;
use crate::geometry::DrawList;
use crate::graph::{Links, Placement};
use crate::prepare::{Allocation, Prepared, Program, ResolvedSettings, Storage};
use crate::report::{Error, Health, Labels};
use crate::settings::{
    Clock, Emitters, Initialization, MAX_UPDATES, MAX_WORK, MAX_ZONES, Mode, Pauses, Place, ReadbackId,
    Region, Requests, Updates, Zone, Zones,
};

/// A texture's work in this frame. It is empty while the texture is not running.
#[derive(Component, Debug, Default)]
pub(crate) struct Due {
    pub initialize: bool,
    pub stamps: DrawList,
    pub updates: u32,
    /// How many updates have finished since the last initialisation, before these.
    pub finished_updates: u32,
    /// The seconds that one update stands for.
    pub delta: f32,
    /// Those of the updates that belong to ticks. They come before the requested ones.
    pub ticks: Ticks,
    pub reads: Vec<(ReadbackId, Region, UVec3)>,
}

/// What the schedule remembers of a texture from frame to frame.
#[derive(Component, Debug, Default)]
pub(crate) struct Progress {
    allocation: Option<Allocation>,
    pub(super) has_run: bool,
    /// It has initialised, or been drawn or copied to.
    pub(super) has_contents: bool,
    /// The size that its picture had until this frame.
    pub(super) resampled_from: Option<crate::settings::TextureSize>,
    pub(super) finished_updates: u32,
    pub(super) ticker: Ticker,
    pub(super) emitter_states: Vec<EmitterState>,
}

impl Progress {
    /// Starts afresh if the texture's texels are gone.
    pub(super) fn follow(&mut self, allocation: Option<Allocation>) {
        if !allocation.zip(self.allocation).is_some_and(|(now, before)| now.continues(&before)) {
            *self = Self::default();
        }
        let size = |held: Option<Allocation>| held.map(|held| held.layout.size);
        self.resampled_from = size(self.allocation).filter(|&before| Some(before) != size(allocation));
        self.allocation = allocation;
    }

    pub(super) fn is_new(&self) -> bool {
        !self.has_run
    }
}

#[derive(QueryData)]
#[query_data(mutable)]
pub(crate) struct Texture {
    init: &'static Initialization,
    updates: &'static Updates,
    zones: &'static Zones,
    emitters: &'static Emitters,
    links: &'static Links,
    storage: &'static Storage,
    prepared: &'static Prepared,
    requests: &'static mut Requests,
    progress: &'static mut Progress,
    health: &'static mut Health,
}

pub(crate) fn find_due(
    mut textures: Query<(Entity, Texture, &mut Due)>,
    groups: Query<&Rounds>,
    clock: Res<Clock>,
    pauses: Pauses,
    labels: Labels,
) {
    let _span = tracing::info_span!("simtex schedule").entered();
    for (entity, mut texture, mut due) in &mut textures {
        let rounds = texture.links.place.group.and_then(|group| groups.get(group).ok());
        let own_delta = || (clock.is_running() && !pauses.contains(entity)).then_some(clock.delta);
        let delta = rounds.map_or_else(own_delta, |rounds| rounds.delta);
        *due = match (&texture.prepared.resolved, texture.storage.allocation) {
            (Some(resolved), Some(held)) if texture.health.is_running() => {
                texture.refuse_lone_updates(&labels);
                texture.due(resolved, &held.layout, delta, rounds)
            }
            _ => Due::default(),
        };
    }
}

impl TextureItem<'_, '_> {
    fn refuse_lone_updates(&mut self, labels: &Labels<'_, '_>) {
        let (role, unit) = match self.links.place {
            _ if self.requests.updates == 0 => return,
            Placement { writer: Some(writer), group: None, .. } => ("an output of", writer),
            Placement { group: Some(group), .. } => ("a member of the group", group),
            _ => return,
        };
        let unit = labels.quoted(unit);
        self.requests.updates = 0;
        self.health
            .dropped
            .push(Error::request(format!("it is {role} {unit}, and cannot update alone; ask {unit}")));
    }

    fn due(
        &mut self,
        resolved: &ResolvedSettings,
        layout: &Layout,
        delta: Option<f64>,
        rounds: Option<&Rounds>,
    ) -> Due {
        let asked =
            if self.requests.is_empty() { Requests::default() } else { std::mem::take(&mut *self.requests) };
        self.requests.bypass_change_detection().cancelled_reads.extend(&asked.cancelled_reads);
        if asked.restart {
            *self.progress = Progress { allocation: self.progress.allocation, ..Progress::default() };
        }
        let is_new = !std::mem::replace(&mut self.progress.has_run, true);
        let initialize = asked.initialize
            || rounds.is_some_and(|rounds| rounds.initialize)
            || match self.init.mode {
                Mode::OnLoad => is_new,
                Mode::Realtime => is_new || delta.is_some(),
                Mode::OnDemand => false,
            };
        let mut ticks = Ticks::default();
        let (stamps, updates) = match &resolved.material {
            Some(program) => {
                let stamps = self.stamps(&asked.stamps, resolved, program, delta);
                ticks = match rounds {
                    Some(rounds) => rounds.of_member(self.updates.steps),
                    None => self.progress.ticker.ticks(self.updates, is_new, delta),
                };
                let updates = self.updates(&asked, ticks);
                self.within_limit(stamps, updates, resolved)
            }
            None => Default::default(),
        };
        self.progress.has_contents |= initialize || updates > 0 || !stamps.quads.is_empty();
        let finished_updates = if initialize { 0 } else { self.progress.finished_updates };
        self.progress.finished_updates = finished_updates.wrapping_add(updates);

        let seconds = if self.updates.period > 0.0 { self.updates.period } else { delta.unwrap_or(0.0) };
        let seconds = rounds.map_or(seconds, |rounds| rounds.of_member(1).seconds);
        let delta = (seconds / f64::from(self.updates.steps.max(1))) as f32;
        let reads = asked.reads.into_iter().filter_map(|(id, place)| self.read(id, place, layout)).collect();
        Due { initialize, stamps, updates, finished_updates, delta, ticks, reads }
    }

    /// Each of zones, layers and updates can be within its limit while their product would never finish.
    fn within_limit(
        &mut self,
        stamps: DrawList,
        updates: u32,
        resolved: &ResolvedSettings,
    ) -> (DrawList, u32) {
        let work = stamps.work() + u64::from(updates) * resolved.update.work();
        if work <= MAX_WORK {
            return (stamps, updates);
        }
        self.health.dropped.push(Error::request(format_args!(
            "its zones, layers and updates come to {work} draws in one frame, and the limit is {MAX_WORK}; use fewer"
        )));
        // Its group has checked the updates, and needs them.
        (DrawList::default(), if self.links.place.group.is_some() { updates } else { 0 })
    }

    fn updates(&mut self, asked: &Requests, ticks: Ticks) -> u32 {
        let by_mode = ticks.updates();
        let count = by_mode.saturating_add(asked.updates);
        if count <= MAX_UPDATES {
            return count as u32;
        }
        let message =
            format!("{count} updates are due in one frame, and the limit is {MAX_UPDATES}; ask for fewer");
        self.health.dropped.push(Error::request(message));
        if by_mode <= MAX_UPDATES { by_mode as u32 } else { 0 }
    }

    fn stamps(
        &mut self,
        asked: &[Zone],
        resolved: &ResolvedSettings,
        program: &Program,
        delta: Option<f64>,
    ) -> DrawList {
        let mut list = DrawList::default();
        let emitters = &self.emitters.0;
        if asked.is_empty() && emitters.is_empty() {
            return list;
        }
        let emitter_states = &mut self.progress.emitter_states;
        emitter_states.resize(emitters.len(), EmitterState::default());
        let counts: Vec<u64> = emitter_states
            .iter_mut()
            .zip(emitters)
            .map(|(state, emitter)| state.count(emitter.rate, delta.unwrap_or(0.0)))
            .collect();
        let emitted = counts.iter().fold(0u64, |sum, &count| sum.saturating_add(count));
        if emitted.saturating_add((asked.len() + self.zones.list.len()) as u64) > MAX_ZONES as u64 {
            let fix =
                if emitted > asked.len() as u64 { "lower the emitter's `rate`" } else { "ask for fewer" };
            let message = format!("it has more than {MAX_ZONES} zones and stamps in one frame; {fix}");
            self.health.dropped.push(Error::request(message));
            return list;
        }

        let mut first_error = None;
        let mut stamp = |zone: &Zone| {
            if let Err(message) = program.push(&mut list, &resolved.canvas, zone, true) {
                first_error.get_or_insert(message);
            }
        };
        asked.iter().for_each(&mut stamp);
        for ((state, emitter), count) in emitter_states.iter_mut().zip(emitters).zip(counts) {
            let indices = state.next..state.next + count;
            state.next = indices.end;
            indices
                .for_each(|index| stamp(&emitter.stamp(index, resolved.canvas.size, resolved.canvas.space)));
        }
        self.health.dropped.extend(first_error.map(|message| Error::request(message).within("stamp")));
        list
    }

    fn read(&mut self, id: ReadbackId, place: Place, layout: &Layout) -> Option<(ReadbackId, Region, UVec3)> {
        let read = place.region(layout).and_then(|region| Ok((id, region, region.check(layout)?)));
        read.map_err(|cause| self.health.failed_reads.push((id, Error::request(cause).within("readback"))))
            .ok()
    }
}
