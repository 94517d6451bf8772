//! Numbers and settings in few words.

use simtex::{Face, SimTexture, TextureSize};
use simtex_live::is_integer;

pub fn size(size: TextureSize) -> String {
    let [width, height, layers] = size.extent().to_array();
    match size {
        TextureSize::Cube(_) => format!("cube {width}"),
        TextureSize::D3(..) => format!("{width}×{height}×{layers}"),
        TextureSize::Array(..) => format!("{layers} of {width}×{height}"),
        _ => format!("{width}×{height}"),
    }
}

pub fn bytes(bytes: u64) -> String {
    match bytes {
        0..1024 => format!("{bytes} B"),
        1024..1_048_576 => format!("{} KiB", bytes.div_ceil(1024)),
        _ => format!("{:.1} MiB", bytes as f64 / 1_048_576.0),
    }
}

/// An average count, such as `3 passes` or `0.4 passes`.
pub fn count(average: f64, one: &str, many: &str) -> String {
    let rounded = if average < 10.0 { (average * 10.0).round() / 10.0 } else { average.round() };
    format!("{rounded} {}", if rounded == 1.0 { one } else { many })
}

/// With as many digits as tell it from its neighbours in 32 bits.
pub fn float(value: f64) -> String {
    let value = value as f32;
    if value == 0.0 || (1e-4..1e7).contains(&value.abs()) { value.to_string() } else { format!("{value:e}") }
}

/// A channel of a texel.
pub fn value(value: f64, texture: &SimTexture) -> String {
    if is_integer(texture.format) { value.to_string() } else { float(value) }
}

/// The same, to four digits.
pub fn brief(number: f64, texture: &SimTexture) -> String {
    let rounded = format!("{number:.3e}").parse().ok().filter(|_| !is_integer(texture.format));
    value(rounded.unwrap_or(number), texture)
}

/// What the texture's layers are called.
pub fn layer_noun(size: TextureSize) -> &'static str {
    match size {
        TextureSize::Cube(_) => "Face",
        TextureSize::D3(..) => "Slice",
        _ => "Layer",
    }
}

pub const FACES: [&str; Face::ALL.len()] = ["+X", "-X", "+Y", "-Y", "+Z", "-Z"];
