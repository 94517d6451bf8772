//! A number that goes from key to key as time passes.

use crate::scene::schema::Ease;

/// A sum of deltas such as 1/60 lands a hair below the time that it means, and must not miss a jump by that.
const TOLERANCE: f64 = 1e-6;

#[derive(Clone, Debug)]
pub(crate) struct Curve {
    /// Seconds and values: finite, in order of time, and at least one.
    keys: Vec<(f64, f64)>,
    ease: Ease,
    repeat: bool,
}

impl Curve {
    pub(super) fn new(keys: Vec<(f64, f64)>, ease: Ease, repeat: bool) -> Result<Self, String> {
        if keys.is_empty() {
            Err("a curve needs a key, as in `keys: [(0, 0), (2.5, 1)]`".to_owned())
        } else if !keys.iter().all(|(time, value)| time.is_finite() && value.is_finite()) {
            Err("the numbers of a curve's keys must be finite".to_owned())
        } else if let Some(pair) = keys.windows(2).find(|pair| pair[1].0 < pair[0].0) {
            Err(format!(
                "the key at {} s comes after the one at {} s; put them in order",
                pair[1].0, pair[0].0
            ))
        } else {
            Ok(Self { keys, ease, repeat })
        }
    }

    /// It holds its first value until the first key, and unless it repeats, its last one ever after.
    pub fn at(&self, mut time: f64) -> f64 {
        let (start, end) = (self.keys[0].0, self.keys[self.keys.len() - 1].0);
        if self.repeat && end > start && time > start {
            time -= ((time - start + TOLERANCE) / (end - start)).floor() * (end - start);
        }
        let passed = self.keys.partition_point(|&(at, _)| at <= time + TOLERANCE);
        let (from_time, from) = self.keys[passed.saturating_sub(1)];
        let Some(&(to_time, to)) = self.keys.get(passed).filter(|_| passed > 0) else { return from };
        let share = ((time - from_time) / (to_time - from_time)).max(0.0);
        let eased = match self.ease {
            Ease::Linear => share,
            Ease::Smooth => share * share * (3.0 - 2.0 * share),
            Ease::Step => 0.0,
        };
        from + (to - from) * eased
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn values(ease: Ease, repeat: bool) -> [f64; 6] {
        let curve = Curve::new(vec![(1.0, 10.0), (2.0, 26.0), (3.0, 0.0)], ease, repeat).unwrap();
        [0.0, 1.25, 2.0, 2.5, 3.0, 5.25].map(|time| curve.at(time))
    }

    #[test]
    fn each_ease_holds_its_ends_or_repeats() {
        assert_eq!(values(Ease::Linear, false), [10.0, 14.0, 26.0, 13.0, 0.0, 0.0]);
        assert_eq!(values(Ease::Smooth, false), [10.0, 12.5, 26.0, 13.0, 0.0, 0.0]);
        assert_eq!(values(Ease::Step, false), [10.0, 10.0, 26.0, 26.0, 0.0, 0.0]);
        assert_eq!(values(Ease::Linear, true), [10.0, 14.0, 26.0, 13.0, 10.0, 14.0]);
    }

    #[test]
    fn a_sum_of_deltas_does_not_miss_a_jump() {
        let curve = Curve::new(vec![(0.0, 0.0), (1.0, 0.0), (1.0, 5.0)], Ease::Linear, false).unwrap();
        assert_eq!(curve.at([0.1; 10].iter().sum()), 5.0);
    }
}
