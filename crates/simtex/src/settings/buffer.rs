//! A buffer's length.

use bevy_ecs::change_detection::Tick;
use bevy_ecs::prelude::*;
use bevy_ecs::query::QueryData;
use serde::{Deserialize, Serialize};
use wgpu::TextureFormat;

use super::{Emitters, Initialization, Requests, SimTexture, TextureSize, Updates, Zones};

/// An array that compute passes keep up to date: the component that makes an entity one.
///
/// It takes a texture's other components, and runs as a texture does. Its element is that of the `array` by which its
/// passes write it. If none does, it is that of its readers, and otherwise a `u32`. Changing `count`, or the size of
/// the element, makes the buffer new again.
#[derive(Component, Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "reflect", derive(bevy_reflect::Reflect), reflect(Component))]
#[require(Initialization, Updates, Zones, Emitters, Requests)]
#[non_exhaustive]
pub struct SimBuffer {
    /// How many elements it has.
    pub count: u32,
    /// Lets its passes read `previous`.
    pub double_buffered: bool,
}

/// One element.
impl Default for SimBuffer {
    fn default() -> Self {
        Self::new(1)
    }
}

impl SimBuffer {
    /// A single-buffered buffer of so many elements.
    pub fn new(count: u32) -> Self {
        Self { count, double_buffered: false }
    }

    /// Lets its passes read `previous`.
    pub fn double_buffered(self) -> Self {
        Self { double_buffered: true, ..self }
    }

    /// A buffer is scheduled and planned as one row of a texture, with a texel for each element.
    pub(crate) fn as_row(self) -> SimTexture {
        let row = SimTexture::new(TextureSize::D2(self.count, 1)).with_format(TextureFormat::R32Uint);
        SimTexture { double_buffered: self.double_buffered, ..row }
    }

    pub(crate) fn from_row(row: &SimTexture) -> Self {
        Self { count: row.size.extent().x, double_buffered: row.double_buffered }
    }
}

pub(crate) type IsResource = Or<(With<SimTexture>, With<SimBuffer>)>;

/// The component that makes an entity a resource.
#[derive(QueryData)]
pub(crate) struct Memory {
    texture: Option<Ref<'static, SimTexture>>,
    buffer: Option<Ref<'static, SimBuffer>>,
}

impl MemoryItem<'_, '_> {
    pub fn exists(&self) -> bool {
        self.texture.is_some() || self.is_buffer()
    }

    pub fn is_buffer(&self) -> bool {
        self.buffer.is_some()
    }

    pub fn is_both(&self) -> bool {
        self.texture.is_some() && self.is_buffer()
    }

    /// The texture, or the buffer [as a row](SimBuffer::as_row).
    pub fn texture(&self) -> SimTexture {
        self.buffer
            .as_ref()
            .map(|buffer| buffer.as_row())
            .or(self.texture.as_deref().copied())
            .unwrap_or_default()
    }

    pub fn last_changed(&self) -> Tick {
        let of_texture = self.texture.as_ref().map(Ref::last_changed);
        self.buffer.as_ref().map(Ref::last_changed).or(of_texture).unwrap_or_default()
    }
}

/// An entity's texture, or its buffer [as a row](SimBuffer::as_row).
pub(crate) fn texture_or_row(world: &World, entity: Entity) -> Option<SimTexture> {
    world.get::<SimBuffer>(entity).map(|buffer| buffer.as_row()).or_else(|| world.get(entity).copied())
}
