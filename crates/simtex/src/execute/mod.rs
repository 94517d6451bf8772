//! The executor: gives textures their GPU objects, and records the plan on wgpu. It decides nothing.
//!
//! [`allocate()`] runs before planning, since the device may still refuse something. [`execute`] runs after it: `submit`
//! cuts the plan into submissions and keeps one texture's error from the others, and `encode` records each step.

mod allocate;
mod backend;
mod bind_groups;
mod box_copy;
mod commands;
mod edits;
mod encode;
mod factory;
mod gpu_texture;
mod late_errors;
mod material;
mod meshes;
mod outputs;
mod per_frame_buffer;
mod pipelines;
mod readbacks;
mod render_pass;
mod resources;
mod saves;
mod signal;
mod submit;
mod tiles;
mod timing;
mod warm_up;
mod zone_params;

pub(crate) use allocate::{allocate, view_host_textures};
pub(crate) use backend::Backend;
pub(crate) use late_errors::deliver_late_errors;
pub(crate) use outputs::publish_outputs;
pub use readbacks::Readback;
pub(crate) use readbacks::{deliver_readbacks, read_blocking};
pub(crate) use resources::{GpuResources, HostViews};
pub(crate) use saves::{deliver_saves, read_saves};
pub(crate) use submit::execute;
pub(crate) use tiles::deliver_tile_counts;
pub(crate) use timing::deliver_timings;
