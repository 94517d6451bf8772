//! Shaders, images and models: where their bytes come from, and the one copy of each that all textures share.

mod color_image;
mod file_cache;
mod files;
mod image;
mod image_cache;
mod image_levels;
mod image_shape;
mod library;
mod loader;
pub(crate) mod model;
mod path;
mod shader_cache;
mod watch;
mod workers;

pub(crate) use color_image::color_path;
pub use files::Files;
pub(crate) use image::{Image, ImageKey};
pub(crate) use image_levels::ImageReads;
pub(crate) use image_shape::ImageShape;
pub use library::Library;
pub(crate) use library::{is_built_in, poll_library};
pub use loader::Loader;
pub(crate) use model::ModelKey;
pub(crate) use path::without_parents;
pub(crate) use workers::{Task, Workers};
