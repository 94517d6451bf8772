//! Keeps a [`Summary`] of each picture on the screen, reading one at a time and summing it up on a thread.

use std::collections::HashMap;
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use simtex::{Clock, Counts, Readback, Region, Stats};
use simtex_live::{Summary, Texture};

use super::{Errand, Subject};
use crate::viewer::live::Live;

/// The rest after each read, and more for each texel in it, so that large textures are read seldom.
const REST: Duration = Duration::from_millis(200);
const REST_PER_TEXEL: Duration = Duration::from_nanos(500);
/// Reading back more would make the window stutter.
const MOST_TEXELS: u32 = 4096 * 4096;

#[derive(Default)]
pub struct Survey {
    errand: Errand,
    summing: Option<(Subject, JoinHandle<Summary>)>,
    rest_until: Option<Instant>,
    wanted: Vec<(Texture, Region)>,
    asked: HashMap<String, (Version, Instant)>,
    summaries: HashMap<String, (Region, Summary)>,
}

/// Differs whenever the texels may.
type Version = (simtex::bevy_ecs::entity::Entity, Region, u64, Option<Counts>);

impl Survey {
    /// The latest summary of one whole layer, and a request to keep it fresh.
    pub fn summary(&mut self, texture: &Texture, layer: Region) -> Option<Summary> {
        self.wanted.push((texture.clone(), layer));
        self.summaries.get(&texture.name).filter(|(region, _)| *region == layer).map(|&(_, summary)| summary)
    }

    pub fn receive(&mut self, live: &mut Live) {
        if let Some((subject, Readback { texels, .. })) = self.errand.receive(live) {
            let [width, height, _] = texels.size();
            self.rest_until = Some(Instant::now() + REST + REST_PER_TEXEL * width * height);
            let thread = thread::Builder::new().spawn(move || Summary::of(&texels));
            self.summing = thread.ok().map(|thread| (subject, thread));
        }
        if let Some(((name, region), thread)) = self.summing.take_if(|(_, thread)| thread.is_finished()) {
            self.summaries.extend(thread.join().ok().map(|summary| (name, (region, summary))));
        }
    }

    /// Reads the wanted picture that has waited longest. Returns whether an answer is awaited.
    pub fn send(&mut self, live: &mut Live) -> bool {
        let wanted = std::mem::take(&mut self.wanted);
        if self.errand.is_underway() || self.summing.is_some() {
            return true;
        }
        let frame = live.world().resource::<Clock>().frame();
        let outdated = wanted.into_iter().filter_map(|(texture, region)| {
            let extent = texture.settings.size.mip_extent(region.mip);
            let work = live.world().get::<Stats>(texture.entity).map(|stats| stats.total);
            let version = (texture.entity, region, frame, work);
            let asked = self.asked.get(&texture.name);
            let is_due = texture.is_running
                && extent.x.saturating_mul(extent.y) <= MOST_TEXELS
                && asked.is_none_or(|(old, _)| *old != version);
            // A picture that has no summary yet does not wait for the rest to end.
            let last = asked.filter(|(old, _)| (old.0, old.1) == (version.0, region)).map(|&(_, when)| when);
            is_due.then_some((last, texture, version))
        });
        let is_resting = self.rest_until.is_some_and(|until| Instant::now() < until);
        let next = outdated.min_by_key(|&(last, ..)| last).filter(|(last, ..)| last.is_none() || !is_resting);
        if let Some((_, texture, version)) = next {
            self.errand.send(live, &texture, version.1);
            self.asked.insert(texture.name, (version, Instant::now()));
        }
        self.errand.is_underway()
    }
}
