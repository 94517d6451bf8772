//! Stops tracking tiles where it does not pay, and tries again now and then.

/// With more than this share awake, drawing everything is cheaper than finding out what to draw.
const BUSY: f64 = 0.5;
/// Tracking starts with everything awake, and that takes some frames to be seen to end.
const PATIENCE: u32 = 4;
/// The frames between two tries double from the one to the other.
const PAUSES: [u64; 2] = [64, 256];

/// What the GPU counted in the last tracked update of a frame, as shares of the texture.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Measurement {
    /// Of the dispatch that listed the update's tiles.
    pub serial: u64,
    pub awake: f64,
    /// If it was compared.
    pub changed: Option<f64>,
}

#[derive(Debug, Default)]
pub(super) struct Backoff {
    /// The frame from which it tracks.
    resume_at: u64,
    pause: u64,
    /// Measurements in a row with most tiles awake.
    strikes: u32,
}

impl Backoff {
    pub fn allows(&self, frame: u64) -> bool {
        frame >= self.resume_at
    }

    pub fn observe(&mut self, Measurement { awake, changed, .. }: Measurement, frame: u64) {
        if !self.allows(frame) {
            return;
        }
        self.strikes = if awake > BUSY { self.strikes + 1 } else { 0 };
        if self.strikes == 0 {
            self.pause = 0;
        } else if changed.unwrap_or(awake) > BUSY || self.strikes >= PATIENCE {
            (self.pause, self.strikes) = ((2 * self.pause).clamp(PAUSES[0], PAUSES[1]), 0);
            // Textures that read each other can only fall asleep together, so all try in the same frames.
            self.resume_at = (frame + self.pause / 2).next_multiple_of(self.pause);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The frames that track, when each is measured at once.
    fn tracked(frames: u64, awake: f64, changed: f64) -> Vec<u64> {
        let mut backoff = Backoff::default();
        let tracks = |&frame: &u64| {
            let allows = backoff.allows(frame);
            backoff.observe(Measurement { serial: 0, awake, changed: Some(changed) }, frame);
            allows
        };
        (1..frames).filter(tracks).collect()
    }

    #[test]
    fn a_busy_texture_is_tried_ever_more_seldom_and_a_calm_one_always() {
        assert_eq!(tracked(1100, 1.0, 0.9), [1, 64, 128, 256, 512, 768, 1024]);
        assert_eq!(tracked(70, 1.0, 0.0), [1, 2, 3, 4, 64, 65, 66, 67]);
        assert_eq!(tracked(70, 0.4, 0.4).len(), 69);
    }
}
