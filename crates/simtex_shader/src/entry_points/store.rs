//! `crt_store`: a `textureStore` where the adapter can do that, and otherwise the texel's bits in a buffer.

use super::{rounded, vector};
use crate::{Numbers, PassOptions, Scalar, Shape, Store, Target};

pub(super) const TEMPLATE: &str = include_str!("store.wgsl");
/// The built-in names that this file writes into the template.
pub(super) const WORDS: &str = "array atomic atomicAnd atomicOr clamp round saturate textureStore texture_storage_2d \
    texture_storage_2d_array texture_storage_3d storage read_write write vec4i";

/// The binding of group 0 that `crt_store` writes to. It stays clear of any number of outputs.
pub const STORE_BINDING: u32 = 999;

/// How the texture or the buffer is declared, and the statements that write `stored` to it.
struct Destination {
    declaration: String,
    write: String,
}

pub(super) fn wgsl(target: Target, options: &PassOptions) -> String {
    let store = options.store.clone().unwrap_or_else(|| widest(target.scalar));
    let Destination { declaration, write } = match &store.storage_format {
        Some(format) => texture(format, target.shape),
        None => buffer(&store),
    };
    let layers = if target.shape == Shape::Cube { "6u" } else { "u32(crt.size.z)" };
    TEMPLATE
        .replace("$BINDING", &STORE_BINDING.to_string())
        .replace("$TARGET", &declaration)
        .replace("$SCALAR", target.scalar.wgsl())
        .replace("$LAYERS", layers)
        .replace("$ROUNDED", &in_range(rounded("value".to_owned(), options.rounding, "at"), &store))
        .replace("$WRITE", &write)
}

fn widest(scalar: Scalar) -> Store {
    let (name, numbers) = match scalar {
        Scalar::Float => ("rgba32float", Numbers::Float),
        Scalar::Uint => ("rgba32uint", Numbers::Uint),
        Scalar::Sint => ("rgba32sint", Numbers::Sint),
    };
    Store { storage_format: Some(name.to_owned()), bits: [32; 4], numbers, is_bgra: false }
}

/// For each channel, the largest number of so many bits fewer than it has.
fn largest(store: &Store, fewer: u32) -> [u32; 4] {
    store.bits.map(|bits| ((1u64 << bits.saturating_sub(fewer)) - 1) as u32)
}

/// Adapters differ in what they make of an integer that does not fit.
fn in_range(value: String, store: &Store) -> String {
    let highest = vector("vec4i", largest(store, 1));
    match store.numbers {
        Numbers::Uint => format!("min({value}, {})", vector("vec4u", largest(store, 0))),
        Numbers::Sint => format!("clamp({value}, ~{highest}, {highest})"),
        _ => value,
    }
}

fn texture(format: &str, shape: Shape) -> Destination {
    let (dimensions, place) = match shape {
        Shape::D2 => ("2d", "at.xy"),
        Shape::Array | Shape::Cube => ("2d_array", "at.xy, at.z"),
        Shape::D3 => ("3d", "at"),
    };
    Destination {
        declaration: format!("var crt_target: texture_storage_{dimensions}<{format}, write>"),
        write: format!("textureStore(crt_target, {place}, stored);"),
    }
}

fn buffer(store: &Store) -> Destination {
    let (mut words, mut bits) = (Vec::<String>::new(), 0);
    for (channel, width) in if store.is_bgra { "bgra" } else { "rgba" }.chars().zip(store.bits) {
        match words.last_mut() {
            _ if width == 0 => {}
            Some(word) if bits % 32 > 0 => *word += &format!(" | (codes.{channel} << {}u)", bits % 32),
            _ => words.push(format!("codes.{channel}")),
        }
        bits += width;
    }
    let mut write = format!(
        "let codes = ({}) & {}; let first = crt_first_byte(at, size, {}u);",
        codes(store),
        vector("vec4u", largest(store, 0)),
        bits / 8
    );
    for (index, word) in words.iter().enumerate() {
        write += &match bits {
            // Other threads may be writing the rest of this word.
            ..32 => format!(
                "let shift = first % 4u * 8u;
        atomicAnd(&crt_target[first / 4u], ~({}u << shift));
        atomicOr(&crt_target[first / 4u], ({word}) << shift);",
                (1u32 << bits) - 1
            ),
            _ => format!("crt_target[first / 4u + {index}u] = {word};"),
        };
    }
    let word = if bits < 32 { "atomic<u32>" } else { "u32" };
    Destination { declaration: format!("var<storage, read_write> crt_target: array<{word}>"), write }
}

/// The bits of each channel of `stored`. Those above its width mean nothing.
fn codes(store: &Store) -> String {
    let [unsigned, signed] = [0, 1].map(|fewer| vector("vec4f", largest(store, fewer)));
    match (store.numbers, store.bits[0]) {
        (Numbers::Unorm, _) => format!("vec4u(round(saturate(stored) * {unsigned}))"),
        (Numbers::Srgb, _) => {
            "vec4u(round(vec4f(crt_to_srgb(saturate(stored.rgb)), saturate(stored.a)) * 255.0))".to_owned()
        }
        (Numbers::Snorm, _) => {
            format!("bitcast<vec4u>(vec4i(round(clamp(stored, vec4f(-1.0), vec4f(1.0)) * {signed})))")
        }
        (Numbers::Uint, _) => "stored".to_owned(),
        (Numbers::Sint, _) | (Numbers::Float, 32) => "bitcast<vec4u>(stored)".to_owned(),
        (Numbers::Float, 16) => "crt_half_bits(stored)".to_owned(),
        (Numbers::Float, _) => format!(
            "crt_half_bits(select(stored, vec4f(0.0), stored < vec4f(0.0))) >> {}",
            vector("vec4u", store.bits.map(|bits| 15 - bits))
        ),
    }
}
