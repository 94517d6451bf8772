//! Scaling and mixing texels. They are blended in linear light, and integers are never blended.

use super::Texels;
use crate::TextureAlpha;
use crate::extent::texel_count;

/// A texel's place on one axis, and its share of the result.
type Tap = (u32, f64);

impl Texels {
    /// Another size in the same format: the mean of the area where it shrinks, and linear where it grows.
    pub(crate) fn resized(&self, size: [u32; 3], alpha: TextureAlpha) -> Self {
        let taps = |axis: usize| -> Vec<Vec<Tap>> {
            (0..size[axis]).map(|at| self.taps(at, self.size[axis], size[axis])).collect()
        };
        let (columns, rows, layers) = (taps(0), taps(1), taps(2));
        self.generate(size, |x, y, layer| {
            let mut mean = Mean::default();
            for &(layer, depth) in &layers[layer as usize] {
                for &(y, height) in &rows[y as usize] {
                    for &(x, width) in &columns[x as usize] {
                        mean.add(self.at(x, y, layer), width * height * depth);
                    }
                }
            }
            mean.finish(alpha)
        })
    }

    /// These texels with a share of `other`'s mixed in. `None` if the two differ in size.
    pub fn mixed(&self, other: &Self, share: f64) -> Option<Self> {
        let share = if self.layout.is_integer() { share.round() } else { share };
        (self.size == other.size).then(|| {
            self.generate(self.size, |x, y, layer| {
                let mut mean = Mean::default();
                mean.add(self.at(x, y, layer), 1.0 - share);
                mean.add(other.at(x, y, layer), share);
                mean.finish(TextureAlpha::Channel)
            })
        })
    }

    /// What texel `at` of `to` takes from an axis of `from` texels.
    fn taps(&self, at: u32, from: u32, to: u32) -> Vec<Tap> {
        let scale = f64::from(from) / f64::from(to);
        if from <= to || self.layout.is_integer() {
            let neighbours = self.neighbours((f64::from(at) + 0.5) * scale);
            return neighbours.map(|(texel, weight)| ((texel as u32).min(from - 1), weight)).to_vec();
        }
        let (start, end) = (f64::from(at) * scale, f64::from(at + 1) * scale);
        let covered = |texel: u32| end.min(f64::from(texel + 1)) - start.max(texel.into());
        (start as u32..(end.ceil() as u32).min(from)).map(|texel| (texel, covered(texel))).collect()
    }

    /// The two texels around a position, with their weights. They may lie outside the texture.
    fn neighbours(&self, position: f64) -> [(f64, f64); 2] {
        let position = if self.layout.is_integer() { position.floor() } else { position - 0.5 };
        let (low, share) = (position.floor(), position - position.floor());
        [(low, 1.0 - share), (low + 1.0, share)]
    }

    pub(super) fn generate(&self, size: [u32; 3], texel: impl Fn(u32, u32, u32) -> [f64; 4]) -> Self {
        let mut bytes = Vec::with_capacity(texel_count(size) * self.layout.size());
        for layer in 0..size[2] {
            for y in 0..size[1] {
                (0..size[0]).for_each(|x| self.layout.write(texel(x, y, layer), &mut bytes));
            }
        }
        Self { format: self.format, layout: self.layout, size, bytes }
    }
}

/// The mip after `texels`. Only a volume's depth is halved too.
pub fn next_mip(texels: &Texels, is_volume: bool) -> Texels {
    let [width, height, depth] = texels.size.map(|side| (side / 2).max(1));
    texels.resized([width, height, if is_volume { depth } else { texels.size[2] }], TextureAlpha::Channel)
}

/// A weighted mean of texels.
#[derive(Default)]
pub(super) struct Mean {
    weight: f64,
    sum: [f64; 4],
    /// The colours, weighted by alpha as well.
    covered: [f64; 3],
}

impl Mean {
    pub(super) fn add(&mut self, texel: [f64; 4], weight: f64) {
        // An infinity times no weight would be NaN.
        if weight > 0.0 {
            self.weight += weight;
            self.sum.iter_mut().zip(texel).for_each(|(sum, value)| *sum += value * weight);
            self.covered.iter_mut().zip(texel).for_each(|(sum, value)| *sum += value * texel[3] * weight);
        }
    }

    pub(super) fn finish(self, alpha: TextureAlpha) -> [f64; 4] {
        let mut mean = self.sum.map(|sum| sum / self.weight);
        if alpha == TextureAlpha::Straight && self.sum[3] > 0.0 {
            mean[..3].copy_from_slice(&self.covered.map(|sum| sum / self.sum[3]));
        }
        mean
    }
}
