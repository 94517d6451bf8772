//! Mappable buffers, lent to one readback at a time.

use std::collections::HashSet;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError, Weak};

use crate::CopyError;
use crate::device::catch_errors;

type Idle = Mutex<Vec<wgpu::Buffer>>;

pub(crate) struct ReadbackBuffers {
    device: wgpu::Device,
    idle: Arc<Idle>,
    /// The sizes acquired since the last [`ReadbackBuffers::trim_unused`].
    used_sizes: HashSet<u64>,
    created: u64,
}

/// A buffer and its way back to the pool.
#[derive(Debug)]
pub(crate) struct PooledBuffer {
    buffer: wgpu::Buffer,
    pool: Weak<Idle>,
}

impl ReadbackBuffers {
    pub fn new(device: &wgpu::Device) -> Self {
        Self { device: device.clone(), idle: Arc::default(), used_sizes: HashSet::new(), created: 0 }
    }

    /// Lends an unmapped buffer of at least `bytes`.
    pub fn acquire(&mut self, bytes: u64) -> Result<PooledBuffer, CopyError> {
        let size = super::buffer_size(bytes, &self.device);
        self.used_sizes.insert(size);
        let reused = {
            let mut idle = lock(&self.idle);
            idle.iter().position(|buffer| buffer.size() == size).map(|index| idle.swap_remove(index))
        };
        let buffer = match reused {
            // Unmapped here and not on release, which may happen inside one of wgpu's callbacks.
            Some(buffer) => catch_errors(&self.device, || buffer.unmap()).map(|()| buffer)?,
            None => {
                self.created += 1;
                let usage = wgpu::BufferUsages::COPY_DST | wgpu::BufferUsages::MAP_READ;
                super::create_buffer(&self.device, "simtex_copy readback", size, usage)?
            }
        };
        Ok(PooledBuffer { buffer, pool: Arc::downgrade(&self.idle) })
    }

    pub fn created(&self) -> u64 {
        self.created
    }

    pub fn clear(&mut self) {
        self.used_sizes.clear();
        self.trim_unused();
    }

    pub fn trim_unused(&mut self) {
        let is_unused = |buffer: &mut wgpu::Buffer| !self.used_sizes.contains(&buffer.size());
        let unused: Vec<_> = lock(&self.idle).extract_if(.., is_unused).collect();
        // Dropped once the lock is free, since a callback may be waiting for it inside wgpu.
        drop(unused);
        self.used_sizes.clear();
    }
}

impl PooledBuffer {
    pub fn get(&self) -> &wgpu::Buffer {
        &self.buffer
    }

    /// Returns the buffer, which must be mapped, if the pool still exists.
    pub fn release(&self) {
        if let Some(pool) = self.pool.upgrade() {
            lock(&pool).push(self.buffer.clone());
        }
    }
}

fn lock(idle: &Idle) -> MutexGuard<'_, Vec<wgpu::Buffer>> {
    idle.lock().unwrap_or_else(PoisonError::into_inner)
}
