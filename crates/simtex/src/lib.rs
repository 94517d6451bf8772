//! Textures that simulate themselves.

mod error;
mod label;
mod scene;
mod settings;

pub use error::{Error, ErrorKind, Errors};
pub use label::DeclaredAt;
pub use scene::{Scene, SceneInstance, play_timelines};
pub use settings::*;
