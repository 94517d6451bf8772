//! Asks wgpu what it thinks of a call, in place of letting it raise the answer.

use std::pin::pin;
use std::task::{Context, Poll, Waker};

/// Runs `work`, and returns its validation error, if any. Native backends answer at once. A browser answers
/// later, and is not waited for.
pub(crate) fn validated<T>(
    device: &wgpu::Device,
    work: impl FnOnce() -> T,
) -> (T, Poll<Option<wgpu::Error>>) {
    let scope = device.push_error_scope(wgpu::ErrorFilter::Validation);
    (work(), pin!(scope.pop()).poll(&mut Context::from_waker(Waker::noop())))
}

/// wgpu 29 tells only the owner of the device's callback, and panics when a mapped buffer is read after a loss.
/// But a lost device raises no errors, so it gives itself away by accepting a buffer without a usage.
pub(crate) fn is_lost(device: &wgpu::Device) -> bool {
    let usage = wgpu::BufferUsages::empty();
    let invalid = wgpu::BufferDescriptor { label: None, size: 0, usage, mapped_at_creation: false };
    matches!(validated(device, || device.create_buffer(&invalid)), (_, Poll::Ready(None)))
}
