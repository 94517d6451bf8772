//! When a texture starts afresh, and from what.

use bevy_ecs::entity::{EntityMapper, MapEntities};
use bevy_ecs::prelude::*;
use glam::{DVec4, Vec4};
use serde::{Deserialize, Serialize};
use simtex_shader::{Value, srgb_to_linear};

use super::{Input, SimMaterial};

/// When a texture initialises, or updates, without being asked. A request works in every mode.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[cfg_attr(feature = "reflect", derive(bevy_reflect::Reflect))]
#[non_exhaustive]
pub enum Mode {
    /// Once, when the texture is new.
    OnLoad,
    /// As time passes.
    Realtime,
    /// Never.
    OnDemand,
    /// For initialising only: when new, and in each round of its group. Outside a group, in each frame that updates it.
    EachRound,
}

/// What fills a texture when it initialises: a colour, a texture times a colour, or a material. A buffer takes
/// values or a material.
#[derive(Component, Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[cfg_attr(feature = "reflect", derive(bevy_reflect::Reflect), reflect(Component))]
#[component(map_entities)]
#[non_exhaustive]
pub struct Initialization {
    /// Starts as [`Mode::OnLoad`].
    pub mode: Mode,
    /// A linear colour. Without one: zeros, or white when there is a `texture`.
    pub color: Option<Vec4>,
    /// Read texel for texel when it has the same size, and resampled otherwise.
    pub texture: Option<Input>,
    /// Draws the contents, in place of `color` and `texture`. Its pass cannot read `previous`.
    pub material: Option<SimMaterial>,
    /// `color` in full, if it has an integer that an `f32` rounds.
    #[cfg_attr(feature = "reflect", reflect(default))]
    pub(crate) unrounded_color: Option<DVec4>,
    /// A buffer's first elements, written as params are. The rest are zeros.
    #[cfg_attr(feature = "reflect", reflect(default))]
    pub values: Vec<Value>,
}

impl Default for Initialization {
    fn default() -> Self {
        Self {
            mode: Mode::OnLoad,
            color: None,
            texture: None,
            material: None,
            unrounded_color: None,
            values: Vec::new(),
        }
    }
}

impl Initialization {
    /// Fills with a linear colour.
    pub fn from_color(color: Vec4) -> Self {
        Self::default().with_color(color)
    }

    /// Fills from another texture or an image.
    pub fn from_texture(texture: Input) -> Self {
        Self { texture: Some(texture), ..Self::default() }
    }

    /// Fills a buffer with these elements, and then zeros.
    pub fn from_values(values: impl IntoIterator<Item = impl Into<Value>>) -> Self {
        Self { values: values.into_iter().map(Into::into).collect(), ..Self::default() }
    }

    /// Fills by running a pass.
    pub fn from_material(material: SimMaterial) -> Self {
        Self { material: Some(material), ..Self::default() }
    }

    /// Sets [`color`](Self::color).
    pub fn with_color(self, color: Vec4) -> Self {
        Self { color: Some(color), unrounded_color: None, ..self }
    }

    /// Sets [`color`](Self::color) from sRGB channels of 0 to 1, and a linear alpha.
    pub fn with_srgba(self, color: Vec4) -> Self {
        self.with_color(color.as_dvec4().map(srgb_to_linear).as_vec4().with_w(color.w))
    }

    /// Sets [`color`](Self::color), and keeps every digit of its integers. An `f32` rounds those above 2²⁴.
    pub fn with_exact_color(self, color: DVec4) -> Self {
        let rounded = color.as_vec4();
        let exact =
            color.map(|channel| if channel.fract() == 0.0 { channel } else { (channel as f32).into() });
        let is_rounded = rounded.is_finite() && exact != rounded.as_dvec4();
        Self { color: Some(rounded), unrounded_color: is_rounded.then_some(exact), ..self }
    }

    /// [`color`](Self::color), with the digits that [`with_exact_color`](Self::with_exact_color) kept.
    pub fn exact_color(&self) -> Option<DVec4> {
        // `color` may have been assigned since.
        let color = self.color?;
        Some(self.unrounded_color.filter(|exact| exact.as_vec4() == color).unwrap_or(color.as_dvec4()))
    }

    /// Sets [`mode`](Self::mode).
    pub fn with_mode(self, mode: Mode) -> Self {
        Self { mode, ..self }
    }

    /// Everything that it reads.
    pub fn inputs(&self) -> impl Iterator<Item = &Input> {
        self.texture.iter().chain(self.material.iter().flat_map(SimMaterial::reads))
    }
}

#[cfg(feature = "bevy_color")]
mod colors {
    use bevy_color::{Color, ColorToComponents, LinearRgba, Srgba};

    use super::Initialization;

    impl Initialization {
        /// Sets [`color`](Self::color) from one of Bevy's, in any colour space.
        pub fn with_bevy_color(self, color: impl Into<Color>) -> Self {
            self.with_color(color.into().to_linear().to_f32_array().into())
        }
    }

    macro_rules! from {
        ($($color:ty),+) => {$(
            impl From<$color> for Initialization {
                fn from(color: $color) -> Self {
                    Self::default().with_bevy_color(color)
                }
            }
        )+};
    }

    from!(Color, LinearRgba, Srgba);
}

impl MapEntities for Initialization {
    fn map_entities<M: EntityMapper>(&mut self, mapper: &mut M) {
        self.texture.map_entities(mapper);
        self.material.map_entities(mapper);
    }
}
