//! Mappable buffers, lent to one readback at a time.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError, Weak};

use crate::device_errors::validated;

type Idle = Mutex<Vec<wgpu::Buffer>>;

pub(crate) struct ReadbackBuffers {
    device: wgpu::Device,
    idle: Arc<Idle>,
    created: u64,
}

/// A buffer and its way back to the pool.
#[derive(Debug)]
pub(crate) struct Lease {
    buffer: wgpu::Buffer,
    pool: Weak<Idle>,
}

impl ReadbackBuffers {
    pub fn new(device: &wgpu::Device) -> Self {
        Self { device: device.clone(), idle: Arc::default(), created: 0 }
    }

    /// Lends an unmapped buffer of at least `bytes`.
    pub fn lease(&mut self, bytes: u64) -> Lease {
        let size = super::buffer_size(bytes, self.device.limits().max_buffer_size);
        let reused = {
            let mut idle = lock(&self.idle);
            idle.iter().position(|buffer| buffer.size() == size).map(|index| idle.swap_remove(index))
        };
        // Unmapped here and not on return, which may happen inside one of wgpu's callbacks.
        // It fails only if a lost device has destroyed the buffer, and then the readback fails too.
        let unmap = |buffer: &wgpu::Buffer| _ = validated(&self.device, || buffer.unmap());
        let buffer = reused.inspect(unmap).unwrap_or_else(|| {
            self.created += 1;
            self.device.create_buffer(&wgpu::BufferDescriptor {
                label: Some("simtex_copy readback"),
                size,
                usage: wgpu::BufferUsages::COPY_DST | wgpu::BufferUsages::MAP_READ,
                mapped_at_creation: false,
            })
        });
        Lease { buffer, pool: Arc::downgrade(&self.idle) }
    }

    pub fn created(&self) -> u64 {
        self.created
    }

    pub fn clear(&mut self) {
        let idle = std::mem::take(&mut *lock(&self.idle));
        // Dropped once the lock is free, since a callback may be waiting for it inside wgpu.
        drop(idle);
    }
}

impl Lease {
    pub fn buffer(&self) -> &wgpu::Buffer {
        &self.buffer
    }

    /// Returns the buffer, which must be mapped, if the pool still exists.
    pub fn give_back(&self) {
        if let Some(pool) = self.pool.upgrade() {
            lock(&pool).push(self.buffer.clone());
        }
    }
}

fn lock(idle: &Idle) -> MutexGuard<'_, Vec<wgpu::Buffer>> {
    idle.lock().unwrap_or_else(PoisonError::into_inner)
}
