//! Times two things side by side.

use std::time::{Duration, Instant};

use anyhow::Result;

const MIN_ROUNDS: usize = 7;
const BUDGET: Duration = Duration::from_secs(8);
/// A turn is several runs, so that each side works in a warm cache, as it would alone.
const TURN: Duration = Duration::from_millis(60);

#[derive(Clone, Copy)]
pub struct Comparison {
    /// Each side's median.
    pub seconds: [f64; 2],
    /// The median of the rounds' ratios, in which a drifting machine cancels out.
    pub ratio: f64,
}

pub fn compare(
    mut first: impl FnMut() -> Result<Duration>,
    mut second: impl FnMut() -> Result<Duration>,
) -> Result<Comparison> {
    let (start, mut rounds) = (Instant::now(), Vec::new());
    while rounds.len() < MIN_ROUNDS || start.elapsed() < BUDGET {
        rounds.push([turn(&mut first)?, turn(&mut second)?]);
    }
    let over_rounds = |figure: fn(&[f64; 2]) -> f64| median(rounds.iter().map(figure).collect());
    Ok(Comparison {
        seconds: [over_rounds(|round| round[0]), over_rounds(|round| round[1])],
        ratio: over_rounds(|round| round[0] / round[1]),
    })
}

pub fn timed(work: impl FnOnce() -> Result<()>) -> Result<Duration> {
    let start = Instant::now();
    work().map(|()| start.elapsed())
}

/// The mean, since frames that alternate between two costs must both count.
fn turn(side: &mut impl FnMut() -> Result<Duration>) -> Result<f64> {
    let (start, mut total, mut runs) = (Instant::now(), Duration::ZERO, 0);
    while runs < 2 || start.elapsed() < TURN {
        (total, runs) = (total + side()?, runs + 1);
    }
    Ok(total.as_secs_f64() / f64::from(runs))
}

fn median(mut figures: Vec<f64>) -> f64 {
    figures.sort_by(f64::total_cmp);
    figures[figures.len() / 2]
}
