#![doc = include_str!("../README.md")]

mod assets;
mod device;
mod execute;
mod expand;
mod geometry;
mod graph;
mod host;
pub mod inspect;
mod plan;
mod prepare;
mod report;
mod scene;
mod schedule;
mod settings;
mod state;
mod warnings;

pub use assets::{Files, Library, Loader};
pub use device::{FORMATS, FormatUse};
pub use execute::Readback;
pub use expand::{Effect, Scene, SceneBrush, SceneInstance, play_timelines};
pub use host::{
    Checked, Elements, Gpu, HostEncoder, HostTexture, Output, SimtexSystems, Simulation, begin_frame,
    end_frame, install, run_frame_part, systems,
};
pub use report::{
    Counts, DeclaredAt, Error, ErrorKind, Errors, ReadbackFailed, Stats, Status, Warning, WarningKind,
};
pub use scene::{SceneFile, schema};
pub use settings::*;
pub use simtex_image::{FileFormat, ImageError, Texels, TextureAlpha, TextureData};
pub use simtex_shader::Value;
pub use state::{LoadState, SaveState, Saved, SavedState, load_states, save_states};
pub use wgpu::TextureFormat;
#[doc(no_inline)]
pub use {bevy_ecs, glam, wgpu};
