//! Texels as the unsigned 8- or 16-bit levels that PNG and GIF store.

use crate::scalar::Scalar;
use crate::texels::{Layout, Meaning, Packing};
use crate::texture_data::Export;
use crate::{ImageError, TextureAlpha, srgb};

/// The highest level that keeps all stored values of a format. Floats are for looking at, and get 8 bits.
pub(super) fn max_level(layout: Layout) -> u16 {
    let bytes = matches!(layout.packing, Packing::Rgba(Scalar::U8 | Scalar::I8) | Packing::Bgra8);
    if bytes || layout.meaning == Meaning::Float { u8::MAX.into() } else { u16::MAX }
}

/// Calls `put` with the first `channels` levels, from 0 to `max`, of each texel of the strip of layers.
/// Their alpha is straight.
pub(super) fn for_each(
    export: Export<'_>,
    file: &'static str,
    channels: usize,
    max: u16,
    mut put: impl FnMut(&[u16]),
) -> Result<(), ImageError> {
    let texels = export.texels();
    let mut layout = texels.layout();
    let divides = export.alpha == TextureAlpha::Premultiplied && !layout.is_integer();
    if layout.meaning == Meaning::Srgb && !divides {
        // Already encoded as the file wants it.
        layout.meaning = Meaning::Normalized;
    }
    // The cast turns NaN into 0.
    let quantize = |value: f64| (value.clamp(0.0, 1.0) * f64::from(max) + 0.5) as u16;
    let mut levels = [0; 4];
    for texel in texels.strip() {
        let mut rgba = layout.read(texel);
        if let [colors @ .., alpha] = &mut rgba
            && divides
            && *alpha > 0.0
        {
            colors.iter_mut().for_each(|color| *color /= alpha.min(1.0));
        }
        for (channel, &value) in rgba[..channels].iter().enumerate() {
            levels[channel] = match layout.meaning {
                Meaning::Uint | Meaning::Sint if (0.0..=max.into()).contains(&value) => value as u16,
                Meaning::Uint | Meaning::Sint => {
                    return Err(ImageError::OutOfRange { file, value: value as i64, max });
                }
                Meaning::Float | Meaning::Srgb if channel < 3 => quantize(srgb::from_linear(value)),
                Meaning::Float | Meaning::Normalized | Meaning::Srgb => quantize(value),
            };
        }
        put(&levels[..channels]);
    }
    Ok(())
}
