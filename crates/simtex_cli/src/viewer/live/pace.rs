//! When frames run.
//!
//! Each has the same delta, as in `render`. A machine that cannot keep up shows slow motion, not other results.

use std::time::{Duration, Instant};

/// How often a resting viewer looks for changed files.
const REST: Duration = Duration::from_millis(250);
/// How long a request may wait for a real frame.
const PATIENCE: Duration = Duration::from_millis(50);
/// A frame may run this much of a frame early, or a display of the same rate would now and then miss one.
const SLACK: f64 = 0.25;
const MOST_FRAMES_AT_ONCE: f64 = 16.0;
/// The refresh rate to count on, unless the display is known to be slower.
const USUAL_HERTZ: f64 = 60.0;

pub struct Pace {
    fps: f64,
    hertz: f64,
    is_paused: bool,
    single_steps: u32,
    /// The frames owed as of `counted`.
    owed: f64,
    counted: Instant,
    stepped: Instant,
    /// The start of the current count of frames, and that count.
    tally: (Instant, u32),
    achieved: Option<f64>,
}

impl Pace {
    pub fn new(fps: f64, is_paused: bool) -> Self {
        let now = Instant::now();
        let tally = (now, 0);
        Self {
            fps,
            hertz: USUAL_HERTZ,
            is_paused,
            single_steps: 0,
            owed: 0.0,
            counted: now,
            stepped: now,
            tally,
            achieved: None,
        }
    }

    /// Tells it how often the display refreshes. A slow one takes more frames in each redraw.
    pub fn set_refresh_rate(&mut self, hertz: Option<f64>) {
        self.hertz = hertz.filter(|&hertz| hertz > 0.0).map_or(USUAL_HERTZ, |hertz| hertz.min(USUAL_HERTZ));
    }

    pub fn is_paused(&self) -> bool {
        self.is_paused
    }

    pub fn toggle(&mut self) {
        *self = Self { hertz: self.hertz, ..Self::new(self.fps, !self.is_paused) };
    }

    /// Pauses, and runs one frame.
    pub fn single_step(&mut self) {
        (self.is_paused, self.achieved) = (true, None);
        self.single_steps = self.single_steps.saturating_add(1);
    }

    /// The frames that really ran in the last second.
    pub fn achieved_fps(&self) -> Option<f64> {
        self.achieved
    }

    pub(super) fn frames_due(&mut self, now: Instant) -> u32 {
        let elapsed = now - std::mem::replace(&mut self.counted, now);
        if self.is_paused {
            return std::mem::take(&mut self.single_steps);
        }
        self.owed += elapsed.as_secs_f64() * self.fps;
        // Making up for a slow frame would only make the next one slower.
        let most = (self.fps / self.hertz).ceil().min(MOST_FRAMES_AT_ONCE);
        let due = (self.owed + SLACK).floor().max(0.0);
        let frames = due.min(most);
        self.owed = if due > most { 0.0 } else { self.owed - frames };
        if frames > 0.0 {
            self.stepped = now;
            self.tally.1 += frames as u32;
            let seconds = (now - self.tally.0).as_secs_f64();
            if seconds >= 1.0 {
                (self.achieved, self.tally) = (Some(f64::from(self.tally.1) / seconds), (now, 0));
            }
        }
        frames as u32
    }

    /// Whether to run a frame in which no time passes, for the sake of requests and reloads.
    pub(super) fn idle_step_is_due(&self) -> bool {
        self.is_paused || self.stepped.elapsed() > PATIENCE
    }

    pub(super) fn next_frame(&self) -> Instant {
        let seconds = match self.single_steps {
            0 if self.is_paused => f64::INFINITY,
            0 => (1.0 - self.owed) / self.fps,
            _ => 0.0,
        };
        self.counted + Duration::from_secs_f64(seconds.clamp(0.0, REST.as_secs_f64()))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The frames that run in ten seconds of redraws.
    fn frames(fps: f64, hertz: f64, redraws_a_second: u32) -> u32 {
        let mut pace = Pace::new(fps, false);
        pace.set_refresh_rate(Some(hertz));
        let start = pace.counted;
        let moment = |redraw| start + Duration::from_secs(1) * redraw / redraws_a_second;
        (1..=10 * redraws_a_second).map(|redraw| pace.frames_due(moment(redraw))).sum()
    }

    #[test]
    fn frames_keep_their_rate_on_any_display() {
        for (fps, hertz) in [(60, 24), (60, 30), (60, 50), (60, 60), (60, 144), (90, 60), (25, 30)] {
            assert_eq!(frames(fps.into(), hertz.into(), hertz), 10 * fps, "{fps} fps at {hertz} Hz");
        }
    }

    #[test]
    fn a_machine_that_cannot_keep_up_does_not_try_to() {
        assert_eq!(frames(60.0, 60.0, 5), 50);
    }
}
