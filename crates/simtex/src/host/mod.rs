//! Where simtex meets its host: the device, the systems, and the textures that go in and come out.

mod adoption;
mod check;
mod elements;
mod export;
mod gpu;
mod host_texture;
mod output;
mod simulation;
mod systems;

pub use check::Checked;
pub use elements::Elements;
pub use gpu::{Gpu, HostEncoder};
pub use host_texture::HostTexture;
pub use output::Output;
pub use simulation::Simulation;
pub use systems::{SimtexSystems, begin_frame, end_frame, install, run_frame_part, systems};
