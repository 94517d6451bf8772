//! The copy core on a real adapter. `WGPU_BACKEND=gl` runs the same tests on OpenGL.

mod common;

mod allocation;
mod blit;
mod bytes;
mod cases;
mod device;
mod errors;
mod fill;
mod forms;
mod framebuffer;
mod limits;
mod mips;
mod property;
mod readable;
mod resample;
mod reuse;
mod support;
