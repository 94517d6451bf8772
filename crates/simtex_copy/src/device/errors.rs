//! Returns wgpu's errors, in place of letting it raise them.

use std::pin::pin;
use std::task::{Context, Poll, Waker};

use wgpu::ErrorFilter;

use crate::CopyError;

/// Catches errors of every kind, for a caller that can wait for a browser's answer.
#[doc(hidden)]
#[must_use]
pub struct ErrorScopes {
    // Fields are dropped in this order, and scopes have to be closed from the inside.
    memory: wgpu::ErrorScopeGuard,
    internal: wgpu::ErrorScopeGuard,
    validation: wgpu::ErrorScopeGuard,
}

impl ErrorScopes {
    /// Starts catching.
    pub fn push(device: &wgpu::Device) -> Self {
        let [validation, internal, memory] =
            [ErrorFilter::Validation, ErrorFilter::Internal, ErrorFilter::OutOfMemory]
                .map(|filter| device.push_error_scope(filter));
        Self { memory, internal, validation }
    }

    /// Stops catching at once. The answer is the error that is most likely the cause of any others.
    pub fn pop(self) -> impl Future<Output = Option<wgpu::Error>> + wgpu::WasmNotSend {
        let memory = self.memory.pop();
        let internal = {
            // wgpu 29 panics on a browser's internal error (wgpu issue 9914), as for a shader that is too much for a phone.
            #[cfg(all(target_family = "wasm", feature = "webgpu"))]
            let _wrapped = super::browser::Wrapped::to_recast_internal_errors();
            self.internal.pop()
        };
        let validation = self.validation.pop();
        async move { memory.await.or(internal.await).or(validation.await) }
    }
}

/// Runs `work`, and returns its result only if the objects in it are valid, so that none that is invalid
/// reaches a cache or an encoder.
pub(crate) fn catch_errors<T>(device: &wgpu::Device, work: impl FnOnce() -> T) -> Result<T, CopyError> {
    let (((result, validation), internal), memory) = scoped(device, ErrorFilter::OutOfMemory, || {
        scoped(device, ErrorFilter::Internal, || scoped(device, ErrorFilter::Validation, work))
    });
    // Either of the first two makes an invalid object, whose next use is a validation error.
    match (memory, internal, validation) {
        (Poll::Ready(Some(_)), ..) => Err(CopyError::OutOfMemory),
        _ if is_lost(device) => Err(CopyError::DeviceLost),
        (_, Poll::Ready(Some(error)), _) | (.., Poll::Ready(Some(error))) => {
            Err(CopyError::Rejected { reason: error.to_string() })
        }
        _ => Ok(result),
    }
}

/// wgpu 29 tells only the owner of the device's callback, and panics when a mapped buffer is read after a loss.
/// But a lost device reports no error for a new buffer, not even for one without a usage.
pub(crate) fn is_lost(device: &wgpu::Device) -> bool {
    let (label, usage) = (Some("simtex_copy loss probe"), wgpu::BufferUsages::empty());
    let invalid = wgpu::BufferDescriptor { label, size: 0, usage, mapped_at_creation: false };
    matches!(
        scoped(device, ErrorFilter::Validation, || device.create_buffer(&invalid)),
        (_, Poll::Ready(None))
    )
}

/// Native backends answer at once. A browser answers later, and is not waited for: there the next use of
/// an invalid object reports it.
fn scoped<T>(
    device: &wgpu::Device,
    filter: ErrorFilter,
    work: impl FnOnce() -> T,
) -> (T, Poll<Option<wgpu::Error>>) {
    let scope = device.push_error_scope(filter);
    (work(), pin!(scope.pop()).poll(&mut Context::from_waker(Waker::noop())))
}
