//! Choosing a frame's colours. Only integers are used, so every machine chooses the same.

use super::Rgb;

const MAX_COLORS: usize = 256;

/// All the colours of the pixels, sorted, if they fit a palette.
pub(super) fn exact(pixels: &[Rgb]) -> Option<Vec<Rgb>> {
    let mut palette = Vec::new();
    for pixel in pixels {
        if let Err(place) = palette.binary_search(pixel) {
            if palette.len() == MAX_COLORS {
                return None;
            }
            palette.insert(place, *pixel);
        }
    }
    Some(palette)
}

/// Splits the colours into groups, always the one that its mean stands for worst, and takes the means.
pub(super) fn approximate(pixels: &[Rgb]) -> Vec<Rgb> {
    let mut sorted = pixels.to_vec();
    sorted.sort_unstable_by_key(|&[r, g, b]| u32::from_be_bytes([0, r, g, b]));
    // The root keeps a large flat background from outweighing small bright details.
    let colors = sorted.chunk_by(|a, b| a == b).map(|same| (same[0], same.len().isqrt() as u64));

    let mut groups = vec![Group::new(colors.collect())];
    while groups.len() < MAX_COLORS {
        let worst =
            (0..groups.len()).filter(|&at| groups[at].colors.len() > 1).max_by_key(|&at| groups[at].error);
        let Some(worst) = worst else { break };
        let halves = groups.swap_remove(worst).split();
        groups.extend(halves);
    }
    groups.iter().map(Group::mean).collect()
}

/// Distinct colours with their weights; never none.
struct Group {
    colors: Vec<(Rgb, u64)>,
    weight: u64,
    sums: [u64; 3],
    /// The channel that varies most.
    axis: usize,
    /// The weighted squares of the distances to the mean along `axis`.
    error: u128,
}

impl Group {
    fn new(colors: Vec<(Rgb, u64)>) -> Self {
        let (mut weight, mut sums, mut squares) = (0, [0; 3], [0; 3]);
        for &(color, count) in &colors {
            weight += count;
            for (channel, level) in color.map(u64::from).into_iter().enumerate() {
                sums[channel] += count * level;
                squares[channel] += count * level * level;
            }
        }
        let error = |channel: usize| {
            let [weight, sum, squares] = [weight, sums[channel], squares[channel]].map(u128::from);
            // Rounded up, so that a channel that varies at all is preferred to one that does not.
            (weight * squares - sum * sum).div_ceil(weight)
        };
        let axis = (0..3).max_by_key(|&channel| error(channel)).unwrap_or_default();
        Self { error: error(axis), colors, weight, sums, axis }
    }

    fn mean(&self) -> Rgb {
        self.sums.map(|sum| ((sum + self.weight / 2) / self.weight) as u8)
    }

    /// Cuts at the mean along `axis`. With two colours or more, there are some on each side.
    fn split(self) -> [Self; 2] {
        let Self { colors, weight, sums, axis, .. } = self;
        let (low, high) =
            colors.into_iter().partition(|(color, _)| u64::from(color[axis]) * weight <= sums[axis]);
        [Self::new(low), Self::new(high)]
    }
}
