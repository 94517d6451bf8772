//! A scene file as plain data, which serde reads and writes. It is the format's only schema.
//!
//! The types mirror the [components](crate::SimTexture), but name textures by string and files by their path
//! from the scene's folder. Start from [`SceneFile`].

// Beside each type stand its two conversions: `resolve` makes the component, and `describe` goes back.
// Both list every field, so the compiler finds one that is forgotten. So does the type's `record!` or `variants!`,
// by which the reader knows how its fields may be spelt, and formulas find their places.

mod buffer;
pub(super) mod check;
pub(super) mod counts;
mod effect;
pub(crate) mod field;
mod file;
pub(crate) mod formula;
mod group;
mod map;
mod material;
pub(super) mod naming;
pub(super) mod packages;
mod param;
mod paths;
pub(super) mod scope;
mod settings;
mod texture;
pub(super) mod timeline;
mod vector;
mod zone;

pub use super::write::to_ron;
pub use buffer::BufferDesc;
pub use effect::{BrushDesc, DeclaredInput, EffectDesc};
pub use file::SceneFile;
pub(super) use file::{SMALLEST_SCENE, VERSION};
pub use formula::{Ease, Formula};
pub use group::GroupDesc;
pub use map::Map;
pub use material::{InputDesc, MaterialDesc};
pub use param::{ParamDesc, ParamKind};
pub use texture::{InitDesc, TextureDesc};
pub use timeline::{Command, CopyEnd};
pub use vector::Vector;
pub use zone::{EmitterDesc, ZoneDesc};

fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}

fn one<T: From<u8>>() -> T {
    1.into()
}

fn is_one<T: From<u8> + PartialEq>(value: &T) -> bool {
    *value == one()
}

/// A fraction that came from an `f32` is written as one: 0.1, and not 0.10000000149011612.
fn shortest_decimal(number: f64) -> f64 {
    let single = number as f32;
    let short = single.to_string().parse().ok().filter(|&short: &f64| short as f32 == single);
    short.filter(|_| number.fract() != 0.0 && f64::from(single) == number).unwrap_or(number)
}
