#![doc = include_str!("../README.md")]

mod files;
mod image;
mod plugin;
mod render;
mod scene;

pub use image::{InputImage, SimImage};
pub use plugin::SimtexPlugin;
pub use scene::{SimScene, SimSceneRoot};
pub use simtex;

/// What a game needs: `use bevy_simtex::prelude::*;`.
///
/// Names that Bevy uses too, such as `Error`, `Sampler` and `Face`, are reached through [`simtex`].
pub mod prelude {
    #[doc(no_inline)]
    pub use simtex::{
        self, Blend, Emitter, Emitters, Initialization, Input, Mips, Mode, PassSettings, Readback, Region,
        Requests, SceneInstance, SimMaterial, SimTexture, SimtexSystems, Stats, Status, TextureCopy,
        TextureFormat, TextureSize, Updates, Zone, ZoneSpace, Zones,
    };

    #[doc(no_inline)]
    pub use crate::{InputImage, SimImage, SimScene, SimSceneRoot, SimtexPlugin};
}
