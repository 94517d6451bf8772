//! GPU objects that are made once and reused. None of them refers to a caller's texture.

mod parameters;
mod pipelines;
mod readback;
mod scratch;

use std::collections::hash_map::{Entry, HashMap};
use std::hash::Hash;

use crate::CopyError;
use crate::device::catch_errors;
pub(crate) use parameters::{Parameters, Uniforms};
pub(crate) use pipelines::{Binding, Geometry, PipelineKey, Pipelines, Program, Shape};
pub(crate) use readback::{PooledBuffer, ReadbackBuffers};
pub(crate) use scratch::{Role, Scratch};

/// The size of a pooled buffer for `bytes`. Rounding up lets similar requests share buffers.
fn buffer_size(bytes: u64, device: &wgpu::Device) -> u64 {
    bytes.next_power_of_two().min(device.limits().max_buffer_size).max(bytes)
}

/// Never mapped at creation: wgpu panics when such a buffer could not be made.
pub(crate) fn create_buffer(
    device: &wgpu::Device,
    label: &str,
    size: u64,
    usage: wgpu::BufferUsages,
) -> Result<wgpu::Buffer, CopyError> {
    let descriptor = wgpu::BufferDescriptor { label: Some(label), size, usage, mapped_at_creation: false };
    catch_errors(device, || device.create_buffer(&descriptor))
}

/// A failure is not cached, so the next call tries again.
pub(crate) fn get_or_try_insert<K: Eq + Hash, V>(
    cache: &mut HashMap<K, V>,
    key: K,
    create: impl FnOnce() -> Result<V, CopyError>,
) -> Result<&V, CopyError> {
    Ok(match cache.entry(key) {
        Entry::Occupied(entry) => entry.into_mut(),
        Entry::Vacant(entry) => entry.insert(create()?),
    })
}
