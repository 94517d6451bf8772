//! A buffer that takes all of a frame's per-draw data in one upload.

use std::sync::Arc;

use super::bind_groups::{Bindable, Handle};
use super::factory::Factory;
use crate::Error;

pub(super) struct FrameBuffer {
    pub handle: Handle,
    pub buffer: wgpu::Buffer,
    usage: wgpu::BufferUsages,
    /// The bytes from one item to the next.
    pub stride: usize,
    /// The items that the buffer holds, packed tightly.
    held: Vec<u8>,
    item_size: wgpu::BufferSize,
}

impl FrameBuffer {
    pub fn new<T>(factory: &Factory, usage: wgpu::BufferUsages, alignment: u32) -> Self {
        let stride = size_of::<T>().next_multiple_of(alignment as usize);
        let item_size = wgpu::BufferSize::new(size_of::<T>() as u64).unwrap_or(wgpu::BufferSize::MIN);
        let buffer = factory.buffer(64 * stride as u64, usage);
        let handle = Arc::new(Bindable::Window(buffer.clone(), item_size));
        Self { handle, buffer, usage, stride, held: Vec::new(), item_size }
    }

    /// Makes the buffer start with these items. A frame like the last uploads nothing.
    pub fn fill<T: bytemuck::Pod>(&mut self, factory: &Factory, items: &[T]) -> Result<(), Error> {
        let bytes: &[u8] = bytemuck::cast_slice(items);
        if self.held.starts_with(bytes) {
            return Ok(());
        }
        let size = (items.len() * self.stride) as u64;
        let limit = factory.gpu.device().limits().max_buffer_size.min(u32::MAX.into());
        if size > limit {
            return Err(Error::gpu(format_args!(
                "this frame's draws need {size} bytes, and a buffer holds at most {limit}; use fewer zones or updates"
            )));
        }
        if size > self.buffer.size() {
            self.buffer = factory.buffer(size.next_power_of_two().min(limit), self.usage);
            self.handle = Arc::new(Bindable::Window(self.buffer.clone(), self.item_size));
        }
        let queue = factory.gpu.queue();
        if self.stride == size_of::<T>() {
            queue.write_buffer(&self.buffer, 0, bytes);
        } else {
            let mut spread = vec![0; size as usize];
            for (slot, item) in spread.chunks_mut(self.stride).zip(bytes.chunks(size_of::<T>())) {
                slot[..item.len()].copy_from_slice(item);
            }
            queue.write_buffer(&self.buffer, 0, &spread);
        }
        bytes.clone_into(&mut self.held);
        Ok(())
    }
}
