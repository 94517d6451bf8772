//! The one door to the device, so that whatever is created is counted and its errors are caught.

use std::pin::pin;
use std::sync::atomic::{AtomicU64, Ordering};
use std::task::{Context, Poll, Waker};

use wgpu::ErrorFilter;

use crate::{Error, Gpu};

pub(super) struct Factory {
    pub gpu: Gpu,
    created: AtomicU64,
}

impl Factory {
    pub fn new(gpu: Gpu) -> Self {
        Self { gpu, created: AtomicU64::new(0) }
    }

    /// The device, to create one texture, buffer, bind group or pipeline.
    pub fn create(&self) -> &wgpu::Device {
        self.created.fetch_add(1, Ordering::Relaxed);
        self.gpu.device()
    }

    pub fn created(&self) -> u64 {
        self.created.load(Ordering::Relaxed)
    }

    pub fn view(
        &self,
        texture: &wgpu::Texture,
        descriptor: &wgpu::TextureViewDescriptor<'_>,
    ) -> wgpu::TextureView {
        self.created.fetch_add(1, Ordering::Relaxed);
        texture.create_view(descriptor)
    }

    pub fn buffer(&self, size: u64, usage: wgpu::BufferUsages) -> wgpu::Buffer {
        let usage = usage | wgpu::BufferUsages::COPY_DST;
        let label = Some("simtex");
        self.create().create_buffer(&wgpu::BufferDescriptor { label, size, usage, mapped_at_creation: false })
    }
}

/// Runs `work`, and returns what wgpu objects to in place of raising it.
pub(super) fn guarded<T>(device: &wgpu::Device, work: impl FnOnce() -> T) -> Result<T, Error> {
    let scopes = [ErrorFilter::Validation, ErrorFilter::Internal, ErrorFilter::OutOfMemory]
        .map(|filter| device.push_error_scope(filter));
    let made = work();
    let mut first = None;
    for scope in scopes.into_iter().rev() {
        // Native backends answer at once. A browser answers later, and is not waited for.
        if let Poll::Ready(Some(error)) = pin!(scope.pop()).poll(&mut Context::from_waker(Waker::noop())) {
            first.get_or_insert(error);
        }
    }
    first.map_or(Ok(made), |error| Err(Error::from_wgpu(&error)))
}
