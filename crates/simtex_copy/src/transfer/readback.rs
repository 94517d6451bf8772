//! A readback on its way from the GPU.

use std::sync::{Arc, OnceLock};

use crate::CopyError;
use crate::describe::Rows;
use crate::device_errors::is_lost;
use crate::pool::Lease;

/// Texels on their way from the GPU, from [`Copier::read`](crate::Copier::read).
///
/// It may move to another thread and outlive the copier. Its buffer returns to the copier's pool once the
/// bytes are taken. Dropping it early is fine.
#[derive(Debug)]
#[must_use = "the bytes are only handed out by `try_take`"]
pub struct Readback(State);

#[derive(Debug)]
enum State {
    Empty,
    InFlight { device: wgpu::Device, mapping: Arc<Mapping>, rows: Rows },
    Taken,
}

/// Shared with wgpu's callback, so that whichever finishes last returns the buffer.
#[derive(Debug)]
struct Mapping {
    lease: Lease,
    succeeded: OnceLock<bool>,
}

/// The callback's end of a mapping. A dropped encoder drops it uncalled, which counts as a failure.
struct Signal(Arc<Mapping>);

impl Readback {
    /// Returns the tightly packed bytes (rows from the top, then layers), or `None` while the GPU has not
    /// delivered them. Never waits for the GPU. It polls the device, so nothing else has to.
    ///
    /// # Errors
    /// [`CopyError::ReadbackFailed`] if the encoder was dropped or the device lost, and
    /// [`CopyError::ReadbackTaken`] once a result has been returned.
    pub fn try_take(&mut self) -> Option<Result<Vec<u8>, CopyError>> {
        if let State::InFlight { device, mapping, .. } = &self.0
            && mapping.succeeded.get().is_none()
            && device.poll(wgpu::PollType::Poll).is_ok()
        {
            mapping.succeeded.get()?;
        }
        Some(self.take())
    }

    pub(super) fn empty() -> Self {
        Self(State::Empty)
    }

    pub(super) fn on_submit(
        device: &wgpu::Device,
        encoder: &wgpu::CommandEncoder,
        lease: Lease,
        rows: Rows,
    ) -> Self {
        let mapping = Arc::new(Mapping { lease, succeeded: OnceLock::new() });
        let signal = Signal(Arc::clone(&mapping));
        let report = move |result: Result<(), _>| signal.report(result.is_ok());
        encoder.map_buffer_on_submit(
            mapping.lease.buffer(),
            wgpu::MapMode::Read,
            ..rows.padded_len(),
            report,
        );
        Self(State::InFlight { device: device.clone(), mapping, rows })
    }

    /// Takes the bytes of a readback whose submission the GPU has finished.
    pub(super) fn take_finished(&mut self) -> Result<Vec<u8>, CopyError> {
        // Another thread's poll may have claimed the callback and not run it yet.
        #[cfg(not(target_family = "wasm"))]
        if let State::InFlight { mapping, .. } = &self.0 {
            mapping.succeeded.wait();
        }
        self.take()
    }

    fn take(&mut self) -> Result<Vec<u8>, CopyError> {
        match std::mem::replace(&mut self.0, State::Taken) {
            State::Empty => Ok(Vec::new()),
            State::InFlight { device, mapping, rows } if mapping.is_mapped() && !is_lost(&device) => {
                let padded = mapping.lease.buffer().get_mapped_range(..rows.padded_len());
                let mut bytes = Vec::with_capacity(rows.packed_len() as usize);
                for row in padded.chunks(rows.pitch() as usize) {
                    bytes.extend_from_slice(&row[..rows.bytes as usize]);
                }
                Ok(bytes)
            }
            State::InFlight { .. } => Err(CopyError::ReadbackFailed),
            State::Taken => Err(CopyError::ReadbackTaken),
        }
    }
}

impl Mapping {
    fn is_mapped(&self) -> bool {
        self.succeeded.get() == Some(&true)
    }
}

impl Drop for Mapping {
    fn drop(&mut self) {
        // After a failure the buffer's state is unknown, so it is not reused.
        if self.is_mapped() {
            self.lease.give_back();
        }
    }
}

impl Signal {
    /// The first report stands.
    fn report(&self, succeeded: bool) {
        self.0.succeeded.get_or_init(|| succeeded);
    }
}

impl Drop for Signal {
    fn drop(&mut self) {
        self.report(false);
    }
}
