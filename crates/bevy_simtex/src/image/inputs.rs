//! Bevy's images as a texture's inputs, by handle.

use std::collections::BTreeMap;

use bevy::prelude::*;

/// Fills inputs of this entity's texture with Bevy images, such as loaded files or a camera's target.
///
/// They stand in for any input of the same name in its settings, so they outlast a scene's reloads. The
/// texture waits until they have loaded.
#[derive(Component, Reflect, Clone, Debug, Default, PartialEq, Eq)]
#[reflect(Component, Clone, Default, PartialEq)]
pub struct SimInputs(pub(crate) BTreeMap<Slot, Handle<Image>>);

/// Where a texture's settings have an input.
#[derive(Reflect, Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Slot {
    Material(String),
    InitMaterial(String),
    InitTexture,
}

impl SimInputs {
    /// Fills the material's input of this name.
    pub fn new(name: impl Into<String>, image: Handle<Image>) -> Self {
        Self::default().with(name, image)
    }

    /// Fills another of the material's inputs.
    pub fn with(mut self, name: impl Into<String>, image: Handle<Image>) -> Self {
        self.set(name, image);
        self
    }

    /// Fills an input of the material that initialises the texture.
    pub fn with_init(mut self, name: impl Into<String>, image: Handle<Image>) -> Self {
        self.0.insert(Slot::InitMaterial(name.into()), image);
        self
    }

    /// Initialises the texture from this image, as [`Initialization::texture`](simtex::Initialization::texture).
    pub fn with_init_texture(mut self, image: Handle<Image>) -> Self {
        self.0.insert(Slot::InitTexture, image);
        self
    }

    /// Gives one of the material's inputs the image that it has from this frame on.
    pub fn set(&mut self, name: impl Into<String>, image: Handle<Image>) {
        self.0.insert(Slot::Material(name.into()), image);
    }
}
