//! GPU objects that are made once and reused. None of them refers to a caller's texture.

mod parameters;
mod pipelines;
mod readback;
mod scratch;

pub(crate) use parameters::{Parameters, Uniforms};
pub(crate) use pipelines::{Binding, Pipelines, Program, Shape};
pub(crate) use readback::{Lease, ReadbackBuffers};
pub(crate) use scratch::{Role, Scratch};

/// The size of a pooled buffer for `bytes`. Rounding up lets similar requests share buffers.
fn buffer_size(bytes: u64, max_buffer_size: u64) -> u64 {
    bytes.next_power_of_two().min(max_buffer_size).max(bytes)
}
