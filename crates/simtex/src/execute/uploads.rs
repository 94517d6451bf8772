//! Elements on their way from the CPU into buffers.
//!
//! A write through the queue would come before all of the frame's commands. So it goes to a buffer of this module's,
//! from which a command copies it in its turn.

use wgpu::BufferUsages;

use super::factory::{Factory, Owner};
use crate::report::Error;

#[derive(Default)]
pub(super) struct Uploads {
    buffer: Option<wgpu::Buffer>,
    /// The bytes that this frame has taken, and the most that any has since the last trim.
    taken: u64,
    peak: u64,
}

impl Uploads {
    /// Returns where the bytes will be.
    pub fn stage(
        &mut self,
        factory: &Factory,
        owner: Owner<'_>,
        bytes: &[u8],
    ) -> Result<(&wgpu::Buffer, u64), Error> {
        let (length, limit) = (bytes.len() as u64, factory.gpu.device().limits().max_buffer_size);
        let buffer = match self.buffer.take().filter(|buffer| self.taken + length <= buffer.size()) {
            Some(buffer) => buffer,
            None => {
                // The commands so far keep the old one alive. The new one will hold all of the next such frame.
                let size = (std::mem::take(&mut self.taken) + length).next_power_of_two().min(limit);
                factory.buffer(Owner::SHARED, "uploads", size, BufferUsages::COPY_SRC)?
            }
        };
        let (buffer, start) = (self.buffer.insert(buffer), self.taken);
        self.taken += length;
        self.peak = self.peak.max(self.taken);
        factory.guard(owner, || factory.gpu.queue().write_buffer(buffer, start, bytes))?;
        Ok((buffer, start))
    }

    pub fn end_frame(&mut self) {
        self.taken = 0;
    }

    pub fn trim_unused(&mut self) {
        let peak = std::mem::take(&mut self.peak);
        self.buffer.take_if(|buffer| buffer.size() > 4 * peak);
    }
}
