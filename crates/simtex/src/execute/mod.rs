//! The executor: gives textures their GPU objects, and records the plan on wgpu. It decides nothing.
//!
//! [`allocate`] runs before planning, since the device may still refuse something. [`execute`] runs after it.

mod allocate;
mod backend;
mod bind_groups;
mod factory;
mod frame_buffer;
mod material;
mod meshes;
mod outputs;
mod pipelines;
mod readbacks;
mod record;
mod resident;
mod surface;
mod timing;

pub(crate) use allocate::{allocate, view_host_textures};
pub(crate) use backend::Backend;
pub(crate) use outputs::publish_outputs;
pub use readbacks::Readback;
pub(crate) use readbacks::{deliver_readbacks, read_blocking};
pub(crate) use record::execute;
pub(crate) use resident::{HostSurface, Resident};
pub(crate) use timing::deliver_timings;
