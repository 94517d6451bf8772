//! Turns passing time into whole ticks and stamps.

use crate::settings::{Mode, Updates};

/// A period that falls short of whole by less than this many seconds still ticks.
const TOLERANCE: f64 = 1e-6;

/// The ticks of one frame.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Ticks {
    pub count: u32,
    /// Further ones that stand for no time: the rounds that a loop in lockstep was asked for.
    pub requested: u32,
    /// The updates in each.
    pub steps: u32,
    /// The seconds that each stands for.
    pub seconds: f64,
    /// How long before the clock the last one ended.
    pub lag: f64,
}

/// An update's place in its tick.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct TickStep {
    pub index: u32,
    pub count: u32,
    /// How long before the clock it ends.
    pub lag: f64,
}

impl TickStep {
    /// For stamps, initialisations and requested updates.
    pub const OUTSIDE: Self = Self { index: 0, count: 1, lag: 0.0 };
}

impl Ticks {
    pub fn updates(self) -> u64 {
        (u64::from(self.count) + u64::from(self.requested)) * u64::from(self.steps)
    }

    /// The seconds that each update stands for.
    pub fn step_seconds(self) -> f64 {
        self.seconds / f64::from(self.steps.max(1))
    }

    /// The ticks of a job that takes so many `steps` in each of so many rounds. To it, a round is a tick.
    pub fn split(self, rounds: u32, steps: u32) -> Self {
        let count = self.updates().min(rounds.into()) as u32;
        Self { count, requested: rounds - count, steps, seconds: self.step_seconds(), lag: self.lag }
    }

    /// The place of the frame's update with this index.
    pub fn step(self, update: u32) -> TickStep {
        if u64::from(update) >= self.updates() {
            return TickStep::OUTSIDE;
        }
        let to_come = (u64::from(self.count) * u64::from(self.steps)).checked_sub(u64::from(update) + 1);
        let lag = to_come.map_or(0.0, |steps| self.lag + steps as f64 * self.seconds / f64::from(self.steps));
        TickStep { index: update % self.steps, count: self.steps, lag }
    }
}

/// The time that has passed since a texture's last tick.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Ticker {
    pub seconds: f64,
}

impl Ticker {
    /// The ticks of a frame in which `delta` seconds pass, or none do.
    pub fn ticks(&mut self, updates: &Updates, is_new: bool, delta: Option<f64>) -> Ticks {
        let (count, has_period) = (self.count(updates, is_new, delta), updates.period > 0.0);
        Ticks {
            count,
            requested: 0,
            steps: updates.steps,
            seconds: updates.tick_seconds(delta),
            lag: if has_period && updates.mode == Mode::Realtime { self.seconds } else { 0.0 },
        }
    }

    fn count(&mut self, updates: &Updates, is_new: bool, delta: Option<f64>) -> u32 {
        match (updates.mode, delta) {
            (Mode::OnLoad, _) => is_new.into(),
            (Mode::OnDemand | Mode::EachRound, _) => 0,
            (Mode::Realtime, None) => (is_new && updates.draw_once_if_paused).into(),
            (Mode::Realtime, Some(_)) if updates.period == 0.0 => 1,
            (Mode::Realtime, Some(delta)) => {
                self.seconds += delta;
                let whole = ((self.seconds + TOLERANCE) / updates.period).floor();
                self.seconds = (self.seconds - whole * updates.period).max(0.0);
                whole.min(updates.max_catch_up.into()) as u32
            }
        }
    }
}

/// How far an emitter has come.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct EmitterState {
    /// The index of its next stamp.
    pub next: u64,
    pub fraction: f64,
}

impl EmitterState {
    /// How many stamps fall in `delta` seconds.
    pub fn count(&mut self, rate: f64, delta: f64) -> u64 {
        let owed = self.fraction + rate * delta;
        // A sum of deltas such as 1/60 lands a hair below the whole number that it means.
        let whole = (owed + 1e-6).floor();
        self.fraction = (owed - whole).max(0.0);
        whole as u64
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn ticks(updates: Updates, delta: f64, frames: usize) -> Vec<u32> {
        let mut ticker = Ticker::default();
        (0..frames).map(|frame| ticker.ticks(&updates, frame == 0, Some(delta)).count).collect()
    }

    #[test]
    fn each_mode_ticks_when_it_should() {
        assert_eq!(ticks(Updates::new(Mode::OnLoad), 0.1, 3), [1, 0, 0]);
        assert_eq!(ticks(Updates::new(Mode::Realtime), 0.1, 3), [1, 1, 1]);
        assert_eq!(ticks(Updates::new(Mode::OnDemand), 0.1, 3), [0, 0, 0]);
    }

    #[test]
    fn a_period_keeps_its_remainder() {
        assert_eq!(ticks(Updates::default().with_period(0.25), 0.1, 10), [0, 0, 1, 0, 1, 0, 0, 1, 0, 1]);
    }

    #[test]
    fn catching_up_drops_whole_periods_and_keeps_the_fraction() {
        let updates = Updates::default().with_period(0.04);
        assert_eq!(ticks(updates.with_max_catch_up(8), 0.1, 4), [2, 3, 2, 3]);
        assert_eq!(ticks(updates.with_max_catch_up(2), 0.1, 4), [2, 2, 2, 2]);
    }

    #[test]
    fn a_delta_rounded_to_nanoseconds_never_misses_a_tick() {
        assert!(
            ticks(Updates::default().with_period(1.0 / 30.0), 0.033_333_333, 100_000).iter().all(|&n| n == 1)
        );
    }

    #[test]
    fn an_emitter_keeps_its_rate_at_any_frame_rate() {
        for fps in [7, 30, 60, 144] {
            let mut state = EmitterState::default();
            assert_eq!((0..10 * fps).map(|_| state.count(25.0, 1.0 / f64::from(fps))).sum::<u64>(), 250);
        }
    }
}
