//! Numbers and settings in few words.

use simtex::{Face, TextureSize};
use simtex_live::Texture;

use crate::viewer::live::Cost;

pub fn size(texture: &Texture) -> String {
    let size = texture.settings.size;
    let [width, height, layers] = size.extent().to_array();
    match size {
        _ if texture.is_buffer => count(width.into(), "element", "elements"),
        TextureSize::Cube(_) => format!("cube {width}"),
        TextureSize::D3(..) => format!("{width}×{height}×{layers}"),
        TextureSize::Array(..) => format!("{layers} of {width}×{height}"),
        _ => format!("{width}×{height}"),
    }
}

pub fn format(texture: &Texture) -> String {
    if texture.is_buffer { "buffer".to_owned() } else { format!("{:?}", texture.settings.format) }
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

/// The render passes and the dispatches of a frame.
pub fn work(cost: Cost) -> String {
    let passes = (!cost.only_dispatches()).then(|| count(cost.passes, "pass", "passes"));
    let dispatches = cost.has_dispatches().then(|| count(cost.dispatches, "dispatch", "dispatches"));
    Vec::from_iter(passes.into_iter().chain(dispatches)).join(", ")
}

/// With as many digits as tell it from its neighbours in 32 bits.
pub fn float(value: f64) -> String {
    let value = value as f32;
    if value == 0.0 || (1e-4..1e7).contains(&value.abs()) { value.to_string() } else { format!("{value:e}") }
}

/// A channel of a texel, or a number of an element.
pub fn value(value: f64, is_integer: bool) -> String {
    if is_integer { value.to_string() } else { float(value) }
}

/// The same, to four digits.
pub fn brief(number: f64, is_integer: bool) -> String {
    let rounded = format!("{number:.3e}").parse().ok().filter(|_| !is_integer);
    value(rounded.unwrap_or(number), is_integer)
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
