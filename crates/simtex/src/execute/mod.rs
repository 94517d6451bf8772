//! The executor: gives textures their GPU objects, and records the plan on wgpu. It decides nothing.
//!
//! [`allocate()`] runs before planning, since the device may still refuse something. It creates objects and fills them
//! through the queue, and records no command. [`execute`] runs after it: `submit`
//! cuts the plan into submissions and keeps one texture's error from the others, and `record` records each step.

mod allocate;
mod backend;
mod bind_groups;
mod box_copy;
mod calls;
mod commands;
mod counters;
mod dispatch;
mod edits;
mod encoder;
mod factory;
mod gpu_buffer;
mod gpu_texture;
mod late_errors;
mod material;
mod memory;
mod meshes;
mod outputs;
mod per_frame_buffer;
mod pipelines;
mod readbacks;
mod record;
mod render_pass;
mod resources;
mod signal;
mod submit;
mod tiles;
mod timing;
mod uploads;
mod warm_up;
mod zone_params;

pub(crate) use allocate::{allocate, view_host_textures};
pub(crate) use backend::Backend;
pub(crate) use late_errors::deliver_late_errors;
pub(crate) use outputs::publish_outputs;
pub use readbacks::Readback;
pub(crate) use readbacks::{deliver_readbacks, read_blocking, save_blocking};
pub(crate) use resources::{GpuResources, HostViews};
pub(crate) use submit::execute;
pub(crate) use tiles::deliver_tile_counts;
pub(crate) use timing::deliver_timings;
