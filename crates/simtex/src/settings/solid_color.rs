//! A colour as an input.

use std::hash::{Hash, Hasher};

use glam::Vec4;
use serde::{Deserialize, Serialize};

/// The linear colour of an [`Input::Color`](crate::Input::Color). Two are equal if their bits are.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
#[cfg_attr(feature = "reflect", derive(bevy_reflect::Reflect))]
pub struct SolidColor(pub Vec4);

impl SolidColor {
    fn bits(self) -> [u32; 4] {
        self.0.to_array().map(f32::to_bits)
    }
}

impl PartialEq for SolidColor {
    fn eq(&self, other: &Self) -> bool {
        self.bits() == other.bits()
    }
}

impl Eq for SolidColor {}

impl Hash for SolidColor {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.bits().hash(state);
    }
}
