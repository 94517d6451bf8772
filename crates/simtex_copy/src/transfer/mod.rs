//! Operations that keep the bits: copies, upload and readback. Those that compute new values are in `draw`.
//!
//! `buffer`, `copy`, `upload`, `fill` and `read` validate and hand over to `route`, which picks wgpu calls that give the
//! right texels. `gl` and `volume` hold the workarounds for what wgpu gets wrong in silence.

mod buffer;
mod copy;
mod fill;
mod gl;
mod location;
mod read;
mod readback;
mod route;
mod upload;
mod volume;

pub(crate) use gl::GlTarget;
pub(crate) use location::Location;
pub use readback::Readback;
pub(crate) use route::in_safe_order;
