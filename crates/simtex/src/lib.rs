#![doc = include_str!("../README.md")]

mod assets;
mod capabilities;
mod error;
mod execute;
mod failed_reads;
mod geometry;
mod graph;
mod host;
pub mod inspect;
mod label;
mod layout;
mod plan;
mod prepare;
mod repeats;
mod scene;
mod schedule;
mod settings;
mod state;
mod status;
#[cfg(test)]
mod testing;
mod warnings;

pub use assets::{Files, Library, Loader};
pub use capabilities::{FORMATS, FormatUse};
pub use error::{Error, ErrorKind, Errors};
pub use execute::Readback;
pub use failed_reads::ReadbackFailed;
pub use host::{Checked, Gpu, HostEncoder, HostTexture, Output, SimtexSystems, Simulation, install, systems};
pub use label::DeclaredAt;
pub use scene::{Scene, SceneFile, SceneInstance, play_timelines, schema};
pub use settings::*;
pub use simtex_image::{FileFormat, ImageError, Texels, TextureAlpha, TextureData};
pub use simtex_shader::Value;
pub use state::{LoadState, SaveState, Saved, SavedState, load_states, save_states};
pub use status::{Counts, Stats, Status};
pub use warnings::{Warning, WarningKind};
pub use wgpu::TextureFormat;
#[doc(no_inline)]
pub use {bevy_ecs, glam, wgpu};
