#![doc = include_str!("../README.md")]

mod buffer;
mod clock;
mod files;
mod image;
mod log;
mod mesh;
mod plugin;
mod reads;
mod render;
mod scene;
mod surface;

pub use buffer::SimShaderBuffer;
pub use files::SimSources;
pub use image::{InputImage, SimImage, SimInputs};
pub use mesh::SimMesh;
pub use plugin::SimtexPlugin;
pub use scene::{InputSource, SimScene, SimSceneReady, SimSceneRoot};
pub use simtex;
pub use surface::SimSurface;

/// What a game needs: `use bevy_simtex::prelude::*;`.
///
/// Names that Bevy uses too, such as `Error`, `Sampler` and `Face`, are reached through [`simtex`].
pub mod prelude {
    #[doc(no_inline)]
    pub use simtex::{
        self, Blend, Emitter, Emitters, Filter, Initialization, Input, Mips, Mode, PassSettings, Readback,
        ReadbackFailed, Region, Requests, SceneInstance, SimBuffer, SimGroup, SimMaterial, SimPaused,
        SimTexture, SimtexSystems, Stats, Status, TextureCopy, TextureFormat, TextureSize, Updates, Wrap,
        Zone, ZoneSpace, Zones,
    };

    #[doc(no_inline)]
    pub use crate::{
        InputImage, SimImage, SimInputs, SimMesh, SimScene, SimSceneReady, SimSceneRoot, SimShaderBuffer,
        SimSources, SimSurface, SimtexPlugin,
    };
}
