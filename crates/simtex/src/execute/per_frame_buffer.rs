//! A buffer that takes all of a frame's per-draw data in one upload.

use std::sync::Arc;

use super::bind_groups::{Bindable, Handle};
use super::factory::{Factory, Owner};
use crate::report::Error;

pub(super) struct PerFrameBuffer {
    purpose: &'static str,
    usage: wgpu::BufferUsages,
    /// The buffer, and its binding of one item at a dynamic offset.
    made: Option<(wgpu::Buffer, Handle)>,
    item_size: usize,
    /// The bytes from one item to the next.
    pub stride: usize,
    /// The items that the buffer holds, packed tightly.
    held: Vec<u8>,
    /// Why it holds less than this frame needs. Only the draws that need the rest fail.
    shortage: Option<Error>,
}

impl PerFrameBuffer {
    pub fn new<T>(purpose: &'static str, usage: wgpu::BufferUsages, alignment: u32) -> Self {
        let (item_size, stride) = (size_of::<T>(), size_of::<T>().next_multiple_of(alignment as usize));
        Self { purpose, usage, made: None, item_size, stride, held: Vec::new(), shortage: None }
    }

    /// The buffer and its binding, if it holds at least so many of this frame's items.
    pub fn holding(&self, items: u32) -> Result<&(wgpu::Buffer, Handle), Error> {
        let made = self.made.as_ref().filter(|_| items as usize * self.item_size <= self.held.len());
        made.ok_or_else(|| {
            self.shortage.clone().unwrap_or_else(|| Error::gpu("a draw's data was not uploaded"))
        })
    }

    /// In bytes. It changes just when the buffer is replaced.
    pub fn capacity(&self) -> u64 {
        self.made.as_ref().map_or(0, |(buffer, _)| buffer.size())
    }

    /// Makes the buffer start with these items. A frame like the last uploads nothing.
    pub fn fill<T: bytemuck::Pod>(&mut self, factory: &Factory, items: &[T]) {
        let bytes: &[u8] = bytemuck::cast_slice(items);
        if self.held.starts_with(bytes) {
            return;
        }
        self.held.clear();
        self.shortage = self.grow(factory, (items.len() * self.stride) as u64).err();
        let Some((buffer, _)) = &self.made else { return };
        let fitting = &bytes[..bytes.len().min(buffer.size() as usize / self.stride * self.item_size)];
        let written = if self.stride == self.item_size {
            factory.write(Owner::SHARED, buffer, fitting)
        } else {
            let mut spread = vec![0; fitting.len() / self.item_size * self.stride];
            for (slot, item) in spread.chunks_mut(self.stride).zip(fitting.chunks(self.item_size)) {
                slot[..item.len()].copy_from_slice(item);
            }
            factory.write(Owner::SHARED, buffer, &spread)
        };
        match written {
            Ok(()) => self.held.extend_from_slice(fitting),
            Err(error) => self.shortage = Some(error),
        }
    }

    fn grow(&mut self, factory: &Factory, needed: u64) -> Result<(), Error> {
        let limit = factory.gpu.device().limits().max_buffer_size.min(1 << 31);
        if self.made.as_ref().is_none_or(|(buffer, _)| buffer.size() < needed.min(limit)) {
            let size = needed.max(64 * self.stride as u64).next_power_of_two().min(limit);
            let buffer = factory.buffer(Owner::SHARED, self.purpose, size, self.usage)?;
            let window = Bindable::Window(buffer.clone(), 0..self.item_size as u64);
            self.made = Some((buffer, Arc::new(window)));
        }
        if needed > limit {
            return Err(Error::gpu(format_args!(
                "this frame's draws need {needed} bytes, and a buffer holds at most {limit}; use fewer zones or updates"
            )));
        }
        Ok(())
    }
}
