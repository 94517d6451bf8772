//! What each texture costs a frame, averaged so that the numbers can be read.

use simtex::Stats;
use simtex::bevy_ecs::entity::EntityHashMap;
use simtex::bevy_ecs::prelude::*;
use simtex_live::Texture;

/// The weight of the newest frame in the average.
const WEIGHT: f64 = 0.1;
/// An average below this shows as 0.
const NOTHING: f64 = 0.05;

#[derive(Default)]
pub struct Costs(EntityHashMap<Cost>);

#[derive(Clone, Copy, Default)]
pub struct Cost {
    /// Missing where the adapter has no timestamps.
    pub milliseconds: Option<f64>,
    pub passes: f64,
    pub draws: f64,
    pub dispatches: f64,
    pub copied_texels: f64,
    pub shaded_texels: f64,
}

impl Cost {
    pub fn is_at_rest(self) -> bool {
        self.passes + self.dispatches < NOTHING
    }

    pub fn has_dispatches(self) -> bool {
        self.dispatches >= NOTHING
    }

    pub fn only_dispatches(self) -> bool {
        self.has_dispatches() && self.passes < NOTHING
    }
}

impl Costs {
    pub fn of(&self, texture: &Texture) -> Cost {
        self.0.get(&texture.entity).copied().unwrap_or_default()
    }

    pub fn total_milliseconds(&self) -> Option<f64> {
        self.0.values().filter_map(|cost| cost.milliseconds).reduce(|sum, time| sum + time)
    }

    /// Takes in the latest frame. A single step shows its own counts, and no time: that arrives frames later.
    pub(super) fn sample(&mut self, world: &World, textures: &[Texture], is_single_step: bool) {
        let sample = |texture: &Texture| {
            let Stats { frame, gpu_time, .. } = world.get(texture.entity)?;
            let old = self.0.get(&texture.entity).filter(|_| !is_single_step);
            let blend = |old: Option<f64>, new: f64| old.map_or(new, |old| old + WEIGHT * (new - old));
            let time = gpu_time.filter(|_| !is_single_step).map(|time| time.as_secs_f64() * 1e3);
            let cost = Cost {
                milliseconds: time.map(|time| blend(old.and_then(|old| old.milliseconds), time)),
                passes: blend(old.map(|old| old.passes), frame.render_passes as f64),
                draws: blend(old.map(|old| old.draws), frame.draws as f64),
                dispatches: blend(old.map(|old| old.dispatches), frame.dispatches as f64),
                copied_texels: blend(old.map(|old| old.copied_texels), frame.copied_texels as f64),
                shaded_texels: blend(old.map(|old| old.shaded_texels), frame.shaded_texels as f64),
            };
            Some((texture.entity, cost))
        };
        self.0 = textures.iter().filter_map(sample).collect();
    }
}
