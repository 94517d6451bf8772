//! Periods that the frames cannot keep up with.

use bevy_ecs::prelude::*;

use super::Evidence;
use crate::report::{Health, Warning, WarningKind};
use crate::settings::{Clock, Mode, Pauses, SimGroup, SimMaterial, Updates};

/// A game's frames vary, and a hitch is no mistake. So they are judged this many at a time.
const WINDOW_FRAMES: u32 = 120;
/// A frame may be this much too long, as 1/60 is for a period written as 0.01666.
const TOLERANCE: f64 = 1.001;

/// The host's delta does not vary, so that one frame tells all.
#[derive(Resource, Debug)]
pub(crate) struct FixedDelta;

/// The frames that have been counted towards the next verdict.
#[derive(Debug, Default)]
pub(super) struct Window {
    frames: u32,
    too_long: u32,
    seconds: f64,
}

type CanTick = Or<(With<SimMaterial>, With<SimGroup>)>;

pub(super) fn warn_of_dropped_ticks(
    mut textures: Query<(Entity, &Updates, &mut Evidence, &mut Health), CanTick>,
    pauses: Pauses,
    clock: Res<Clock>,
    fixed: Option<Res<FixedDelta>>,
) {
    if !clock.is_running() {
        return;
    }
    let window_frames = if fixed.is_some() { 1 } else { WINDOW_FRAMES };
    for (_, updates, mut evidence, mut health) in
        textures.iter_mut().filter(|(entity, ..)| !pauses.contains(*entity))
    {
        let has_period = updates.mode == Mode::Realtime && updates.period > 0.0 && updates.max_catch_up > 0;
        if !has_period && !health.warnings.has(WarningKind::DroppedTicks) {
            continue;
        }
        let longest =
            if has_period { updates.period * f64::from(updates.max_catch_up) } else { f64::INFINITY };
        let window = &mut evidence.ticks;
        window.frames += 1;
        window.too_long += u32::from(clock.delta > longest * TOLERANCE);
        window.seconds += clock.delta;
        if window.frames >= window_frames {
            let Window { frames, too_long, seconds } = std::mem::take(window);
            let delta = seconds / f64::from(frames);
            let is_behind = 2 * too_long > frames && delta > longest * TOLERANCE;
            health.warnings.replace(WarningKind::DroppedTicks, is_behind.then(|| warning(updates, delta)));
        }
    }
}

fn warning(&Updates { period, max_catch_up, .. }: &Updates, delta: f64) -> Warning {
    let needed = delta / period;
    let message = format!(
        "`period: {period}` needs {needed:.2} ticks a frame at {:.0} frames a second, but `max_catch_up` is \
         {max_catch_up}, so it runs at {:.0}% of its speed; raise `max_catch_up` to {} or more",
        delta.recip(),
        (100.0 * f64::from(max_catch_up) / needed).floor(),
        (needed / TOLERANCE).ceil(),
    );
    Warning::new(WarningKind::DroppedTicks, message)
}
