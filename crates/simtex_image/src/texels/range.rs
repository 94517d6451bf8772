//! The values that a format can hold, and those that texels do.

use wgpu_types::TextureFormat;

use super::layout::Packing;
use super::{Layout, Meaning, Texels};
use crate::scalar::Scalar;

/// The least and the greatest value of each channel.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ValueRange {
    /// In the order RGBA.
    pub low: [f64; 4],
    /// In the order RGBA.
    pub high: [f64; 4],
}

impl ValueRange {
    /// The finite values that `format` holds. A channel that it lacks takes any.
    pub fn of_format(format: TextureFormat) -> Self {
        let layout = Layout::of(format);
        let bounds = [0, 1, 2, 3].map(|channel| match layout {
            Some(layout) if channel < layout.channels => layout.bounds(channel),
            _ => (f64::NEG_INFINITY, f64::INFINITY),
        });
        Self { low: bounds.map(|(low, _)| low), high: bounds.map(|(_, high)| high) }
    }

    /// From zero to the furthest finite values of `texels`.
    pub fn of_texels(texels: &Texels) -> Self {
        let mut range = Self { low: [0.0; 4], high: [0.0; 4] };
        for texel in texels.iter() {
            for (channel, value) in texel.into_iter().enumerate().filter(|(_, value)| value.is_finite()) {
                range.low[channel] = range.low[channel].min(value);
                range.high[channel] = range.high[channel].max(value);
            }
        }
        range
    }

    /// The first channel of `rgba` that lies outside.
    pub fn first_outside(&self, rgba: [f64; 4]) -> Option<usize> {
        (0..4).find(|&channel| !(self.low[channel]..=self.high[channel]).contains(&rgba[channel]))
    }

    /// The nearest values inside. A float format keeps the infinities that it can hold.
    pub(super) fn clamp(&self, rgba: [f64; 4], keeps_infinities: bool) -> [f64; 4] {
        std::array::from_fn(|channel| match rgba[channel] {
            value if keeps_infinities && value.is_infinite() && (value > 0.0 || self.low[channel] < 0.0) => {
                value
            }
            value => value.clamp(self.low[channel], self.high[channel]),
        })
    }
}

impl Layout {
    fn bounds(self, channel: usize) -> (f64, f64) {
        let signed = |high: f64| (-high, high);
        match (self.meaning, self.packing) {
            (Meaning::Normalized, Packing::Rgba(Scalar::I8 | Scalar::I16)) => signed(1.0),
            (Meaning::Normalized | Meaning::Srgb, _) => (0.0, 1.0),
            (Meaning::Float, Packing::Rg11b10) => (0.0, [65_024.0, 65_024.0, 64_512.0][channel]),
            (Meaning::Float, Packing::Rgba(Scalar::F16)) => signed(65_504.0),
            (Meaning::Float, _) => signed(f32::MAX.into()),
            (Meaning::Uint | Meaning::Sint, packing) => {
                let bits = if let Packing::Rgba(scalar) = packing {
                    8 * scalar.size()
                } else {
                    [10, 10, 10, 2][channel]
                };
                let count = (1u64 << bits) as f64;
                if self.meaning == Meaning::Uint {
                    (0.0, count - 1.0)
                } else {
                    (-count / 2.0, count / 2.0 - 1.0)
                }
            }
        }
    }
}
