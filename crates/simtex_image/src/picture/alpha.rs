//! Files that say that their colours are multiplied by their alpha.

use super::{Channels, Picture};
use crate::scalar::Scalar;
use crate::srgb;

/// Which values a file has multiplied by alpha.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(not(feature = "codecs"), expect(dead_code, reason = "NPY says nothing of its alpha"))]
pub(crate) enum Premultiplied {
    /// The numbers that it stores.
    Stored,
    /// Linear light, which it then stored as sRGB, as a GPU does.
    Light,
}

impl Picture {
    /// Divides the colours by alpha, if the file says that they are premultiplied. Where alpha is 0 they stay.
    pub fn with_straight_alpha(mut self) -> Self {
        let (scalar, channels) = (self.pixel.scalar, self.pixel.channels);
        let has_alpha = !matches!(channels, Channels::Grey | Channels::Rg | Channels::Rgb);
        let is_float = matches!(scalar, Scalar::F16 | Scalar::F32 | Scalar::F64);
        let has_coverage = has_alpha && (is_float || self.white.is_some());
        let Some(premultiplied) = self.premultiplied.take().filter(|_| has_coverage) else { return self };

        let white = self.white.map_or(1.0, f64::from);
        let divide = |color: f64, alpha: f64| match premultiplied {
            _ if is_float => color / alpha,
            Premultiplied::Stored => (color / alpha).min(white).round(),
            Premultiplied::Light => {
                (srgb::from_linear((srgb::to_linear(color / white) / alpha).min(1.0)) * white).round()
            }
        };
        let (last, mut colors) = (channels.count() - 1, Vec::new());
        for pixel in self.bytes.chunks_exact_mut(self.pixel.size()) {
            let alpha = scalar.read(pixel, last) / white;
            if alpha > 0.0 && alpha < 1.0 {
                colors.clear();
                (0..last)
                    .for_each(|channel| scalar.push(&mut colors, divide(scalar.read(pixel, channel), alpha)));
                pixel[..colors.len()].copy_from_slice(&colors);
            }
        }
        self
    }
}
