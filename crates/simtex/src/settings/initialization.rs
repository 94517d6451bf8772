//! When a texture starts afresh, and from what.

use bevy_ecs::entity::{EntityMapper, MapEntities};
use bevy_ecs::prelude::*;
use glam::Vec4;

use super::{Input, SimMaterial};

/// When a texture initialises, or updates, without being asked. A request works in every mode.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "reflect", derive(bevy_reflect::Reflect))]
#[non_exhaustive]
pub enum Mode {
    /// Once, when the texture is new.
    OnLoad,
    /// As time passes.
    Realtime,
    /// Never.
    OnDemand,
}

/// What fills a texture when it initialises: a colour, a texture times a colour, or a material.
#[derive(Component, Clone, Debug, PartialEq)]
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
}

impl Default for Initialization {
    fn default() -> Self {
        Self { mode: Mode::OnLoad, color: None, texture: None, material: None }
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

    /// Fills by running a pass.
    pub fn from_material(material: SimMaterial) -> Self {
        Self { material: Some(material), ..Self::default() }
    }

    /// Sets [`color`](Self::color).
    pub fn with_color(self, color: Vec4) -> Self {
        Self { color: Some(color), ..self }
    }

    /// Sets [`mode`](Self::mode).
    pub fn with_mode(self, mode: Mode) -> Self {
        Self { mode, ..self }
    }

    /// Everything that it reads.
    pub fn inputs(&self) -> impl Iterator<Item = &Input> {
        self.texture.iter().chain(self.material.iter().flat_map(|material| material.inputs.values()))
    }
}

impl MapEntities for Initialization {
    fn map_entities<M: EntityMapper>(&mut self, mapper: &mut M) {
        self.texture.map_entities(mapper);
        self.material.map_entities(mapper);
    }
}
