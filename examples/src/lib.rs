//! What the windowed examples share: a winit loop, and a way to show a texture in it. The examples themselves
//! are in `bin/`.

mod canvas;
mod demo;
mod screen;
mod window;

pub use demo::Demo;
pub use screen::Screen;
pub use window::{Frame, Game, run};
