//! What `simtex view` and the web page share. Internal to simtex: its API may change in any release.
//!
//! A [`Session`] is a running scene that someone is playing with. A [`Brush`] stamps it, and [`Pictures`] draws
//! its textures, each with a [`Look`]. A buffer is read as [`Column`]s. Nothing here knows of a window, a file or the
//! time of day.

#![expect(missing_docs, reason = "the crate is internal, and documents only what a name does not say")]

mod brush;
mod column;
mod declared;
mod picture;
mod pointer;
mod redraw;
mod reflection;
mod session;
mod start;
mod texture;
mod tuning;

pub use brush::{Brush, Stroke};
pub use column::Column;
pub use declared::DeclaredParam;
pub use picture::{Channel, Look, Picture, Pictures, Summary, is_integer};
pub use reflection::{Reflection, filled};
pub use session::Session;
pub use simtex_shader::Scalar;
pub use texture::Texture;
pub use tuning::{Knob, Role, Setting, Tuning};
