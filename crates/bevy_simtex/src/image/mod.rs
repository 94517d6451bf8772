//! Simulated textures as Bevy images, and Bevy images as inputs: the main world's side.

mod describe;
mod inputs;
mod rebind;
pub(crate) mod sampler;
mod unregistered;

use bevy::prelude::*;

pub(crate) use self::describe::describe_images;
pub use self::inputs::SimInputs;
pub(crate) use self::inputs::Slot;
pub(crate) use self::rebind::{Replaced, rebind_materials};
pub(crate) use self::unregistered::warn_of_unregistered_materials;

/// Shows this entity's [`SimTexture`](simtex::SimTexture) as an ordinary image, in the frame that updates it.
///
/// Take a handle from `Assets::<Image>::reserve_handle`, and give its clones to materials and sprites at once.
/// The [`Image`] has the texture's size, format and sampler, and no data: the texels stay on the GPU. After the
/// texture is despawned, the image keeps its last picture until the last handle is dropped.
#[derive(Component, FromTemplate, Reflect, Clone, Debug, PartialEq, Eq, Deref)]
#[reflect(Component, Clone, PartialEq)]
pub struct SimImage(pub Handle<Image>);

impl SimImage {
    /// Nothing for the default handle, whose white image all of Bevy shares.
    pub(crate) fn target(&self) -> Option<AssetId<Image>> {
        Some(self.0.id()).filter(|&id| id != AssetId::default())
    }
}

/// Lets simulated textures read a Bevy image, such as a loaded file or a camera's target.
///
/// Spawn it on an entity of its own, and name that entity in an [`Input::Texture`](simtex::Input::Texture) or
/// a [`TextureCopy`](simtex::TextureCopy). Whatever reads it waits until the image has loaded. For an input
/// alone, [`SimInputs`] needs no entity.
#[derive(Component, FromTemplate, Reflect, Clone, Debug, PartialEq, Eq, Deref)]
#[reflect(Component, Clone, PartialEq)]
pub struct InputImage(pub Handle<Image>);
