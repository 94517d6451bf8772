//! The sRGB transfer function of IEC 61966-2-1.

use std::sync::LazyLock;

pub(crate) fn to_linear(encoded: f64) -> f64 {
    if encoded <= 0.04045 { encoded / 12.92 } else { ((encoded + 0.055) / 1.055).powf(2.4) }
}

/// [`to_linear`] of an 8-bit value, from a table.
pub(crate) fn byte_to_linear(encoded: u8) -> f64 {
    static TABLE: LazyLock<[f64; 256]> =
        LazyLock::new(|| std::array::from_fn(|at| to_linear(at as f64 / 255.0)));
    TABLE[usize::from(encoded)]
}

pub(crate) fn from_linear(light: f64) -> f64 {
    if light <= 0.003_130_8 { light * 12.92 } else { 1.055 * light.powf(1.0 / 2.4) - 0.055 }
}
