//! Values that are chosen by name.

use wgpu::TextureFormat;

use crate::scene::spelling;
use crate::scene::syntax::{Node, clip};
use crate::{Blend, Face, Filter, Mips, Mode, Wrap, ZoneSpace};

/// An enum whose variants a scene spells as Rust does.
pub(super) trait Keyword: Copy + 'static {
    const NAMES: &[&str];
    const VALUES: &[Self];
}

macro_rules! keywords {
    ($($kind:ident: $($name:ident)+;)+) => {$(
        impl Keyword for $kind {
            const NAMES: &[&str] = &[$(stringify!($name)),+];
            const VALUES: &[Self] = &[$(Self::$name),+];
        }
    )+};
}

keywords! {
    Blend: Replace Alpha Premultiplied Add Multiply Min Max;
    Face: PosX NegX PosY NegY PosZ NegZ;
    Filter: Point Bilinear Trilinear;
    Mips: Off Auto Manual;
    Mode: OnLoad Realtime OnDemand;
    Wrap: Clamp Repeat Mirror;
    ZoneSpace: Normalized Pixel;
    // The common ones come first, because a message lists only the first few.
    TextureFormat:
        Rgba16Float Rgba32Float Rgba8Unorm Rgba8UnormSrgb R16Float Rg16Float R32Float Rg32Float
        R8Unorm R8Snorm R8Uint R8Sint Rg8Unorm Rg8Snorm Rg8Uint Rg8Sint Rgba8Snorm Rgba8Uint Rgba8Sint
        R16Unorm R16Snorm R16Uint R16Sint Rg16Unorm Rg16Snorm Rg16Uint Rg16Sint
        Rgba16Unorm Rgba16Snorm Rgba16Uint Rgba16Sint
        R32Uint R32Sint Rg32Uint Rg32Sint Rgba32Uint Rgba32Sint
        Bgra8Unorm Bgra8UnormSrgb Rgb10a2Unorm Rgb10a2Uint Rg11b10Ufloat;
}

/// How the names of wgpu's other formats start, and why each is of no use here.
const UNRENDERABLE: &[(&[&str], &str)] = &[
    (&["depth", "stencil"], "is a depth or stencil format; use a colour format such as `R32Float`"),
    (&["bc", "dxt", "etc", "eac", "astc"], "is compressed, so no pass can draw to it; use `Rgba8Unorm`"),
    (&["rgb9e5", "r64", "nv12", "p010"], "is a format that no pass can draw to; use `Rgba16Float`"),
];

pub(super) fn keyword<T: Keyword>(node: Node) -> Option<T> {
    match T::NAMES.iter().position(|&name| name == node.text()) {
        Some(index) => Some(T::VALUES[index]),
        None => unknown(node, T::NAMES),
    }
}

pub(super) fn format(node: Node) -> Option<TextureFormat> {
    let name = clip(node.text());
    let folded = name.to_lowercase();
    match UNRENDERABLE.iter().find(|(starts, _)| starts.iter().any(|start| folded.starts_with(start))) {
        Some((_, reason)) => node.fail(format_args!("`{name}` {reason}")),
        None => keyword(node),
    }
}

/// Reports a value that should have been, or started with, one of these names.
pub(super) fn unknown<T>(node: Node, names: &[&str]) -> Option<T> {
    let word = clip(node.name().unwrap_or(node.text().trim_matches('"')));
    node.fail(format_args!("unknown value `{}`; {}", clip(node.text()), spelling::suggest(&word, names)))
}
