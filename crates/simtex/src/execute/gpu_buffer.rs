//! One GPU buffer of elements.

use std::ops::Range;
use std::sync::Arc;

use wgpu::{BufferUsages, DownlevelFlags};

use super::bind_groups::{Bindable, Handle};
use super::factory::{Factory, Owner};
use crate::report::Error;

#[derive(Clone)]
pub(super) struct GpuBuffer {
    pub buffer: wgpu::Buffer,
    pub handle: Handle,
    /// The bytes of an element.
    pub stride: u32,
}

impl GpuBuffer {
    pub fn new(
        factory: &Factory,
        owner: Owner<'_>,
        purpose: &str,
        count: u64,
        stride: u32,
    ) -> Result<Self, Error> {
        let mut usage = BufferUsages::STORAGE | BufferUsages::COPY_SRC;
        // wgpu adds a word to a vertex buffer, which `arrayLength` would count if that is a whole element.
        usage.set(BufferUsages::VERTEX, stride > 4);
        let downlevel = factory.gpu.capabilities().downlevel;
        usage.set(BufferUsages::INDIRECT, downlevel.contains(DownlevelFlags::INDIRECT_EXECUTION));
        let buffer = factory.buffer(owner, purpose, count * u64::from(stride), usage)?;
        Ok(Self { handle: Arc::new(Bindable::Buffer(buffer.clone())), buffer, stride })
    }

    /// Where so many elements lie, from the index `first` on.
    pub fn bytes(&self, first: u32, count: u32) -> Range<u64> {
        let [first, count, stride] = [first, count, self.stride].map(u64::from);
        first * stride..(first + count) * stride
    }
}
