//! Keeps a bad request that is made again and again from being reported each time.

use crate::report::Error;

/// After so many frames without it, an error is new again.
const FORGOTTEN_AFTER: u32 = 600;
/// A host may make ever new mistakes, and the list is searched for each.
const MAX_REMEMBERED: usize = 64;

/// The errors in a texture's recent requests.
#[derive(Debug, Default)]
pub(crate) struct Repeats(Vec<Repeat>);

#[derive(Debug)]
struct Repeat {
    pattern: String,
    /// The frames since it last occurred.
    quiet: u32,
    /// The longest gap that does not end it. A request from a fixed time step skips frames, so this grows.
    longest_gap: u32,
}

impl Repeats {
    /// Counts a frame, and keeps those of its errors that do not just go on from earlier frames.
    pub fn retain_new(&mut self, errors: &mut Vec<Error>) {
        let patterns: Vec<_> = errors.iter().map(pattern).collect();
        let lasts = |pattern: &String| {
            self.0.iter().any(|old| old.pattern == *pattern && old.quiet <= old.longest_gap)
        };
        let mut lasting = patterns.iter().map(lasts);
        errors.retain(|_| lasting.next() == Some(false));

        for old in &mut self.0 {
            if patterns.contains(&old.pattern) {
                let gap = std::mem::take(&mut old.quiet);
                old.longest_gap = if gap > old.longest_gap { 2 * gap } else { old.longest_gap };
            } else {
                old.quiet += 1;
            }
        }
        self.0.retain(|old| old.quiet < FORGOTTEN_AFTER);
        for pattern in patterns {
            if self.0.len() < MAX_REMEMBERED && self.0.iter().all(|old| old.pattern != pattern) {
                self.0.push(Repeat { pattern, quiet: 0, longest_gap: 0 });
            }
        }
    }
}

/// The message without the numbers outside its quotes, which change as a player moves.
fn pattern(error: &Error) -> String {
    let (mut text, mut is_quoted) = (error.to_string(), false);
    text.retain(|letter| {
        is_quoted ^= matches!(letter, '`' | '"');
        is_quoted || !matches!(letter, '0'..='9' | '.' | '-')
    });
    text
}
