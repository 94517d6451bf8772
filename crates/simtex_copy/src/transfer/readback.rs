//! A readback on its way from the GPU.

use std::sync::{Arc, OnceLock};

use crate::CopyError;
use crate::describe::Rows;
use crate::device::{Backoff, Poller, is_lost};
use crate::pool::PooledBuffer;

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
    InFlight { poller: Poller, backoff: Backoff, mapping: Arc<Mapping>, rows: Rows },
    Failed,
    Taken,
}

/// Shared with wgpu's callback, so that whichever finishes last returns the buffer.
#[derive(Debug)]
struct Mapping {
    buffer: PooledBuffer,
    succeeded: OnceLock<bool>,
}

/// The callback's end of a mapping. A dropped encoder drops it uncalled, which counts as a failure.
struct MapCallback(Arc<Mapping>);

impl Readback {
    /// Returns the tightly packed bytes (rows from the top, then layers), or `None` while the GPU has not
    /// delivered them. Never waits for the GPU. It polls as [`Copier::poll`](crate::Copier::poll) does,
    /// so nothing else has to.
    ///
    /// # Errors
    /// [`CopyError::ReadbackFailed`] if the encoder was dropped or the device lost, and
    /// [`CopyError::ReadbackTaken`] once a result has been returned.
    pub fn try_take(&mut self) -> Option<Result<Vec<u8>, CopyError>> {
        if let State::InFlight { poller, backoff, mapping, .. } = &mut self.0
            && mapping.succeeded.get().is_none()
            && (!backoff.is_due() || poller.poll().is_ok())
        {
            mapping.succeeded.get()?;
        }
        Some(self.take())
    }

    pub(super) fn empty() -> Self {
        Self(State::Empty)
    }

    pub(super) fn failed() -> Self {
        Self(State::Failed)
    }

    pub(super) fn on_submit(
        poller: Poller,
        encoder: &wgpu::CommandEncoder,
        buffer: PooledBuffer,
        rows: Rows,
    ) -> Self {
        let mapping = Arc::new(Mapping { buffer, succeeded: OnceLock::new() });
        let callback = MapCallback(Arc::clone(&mapping));
        let report = move |result: Result<(), _>| callback.report(result.is_ok());
        encoder.map_buffer_on_submit(mapping.buffer.get(), wgpu::MapMode::Read, ..rows.padded_len(), report);
        Self(State::InFlight { poller, backoff: Backoff::new(), mapping, rows })
    }

    /// Waits for the bytes of a readback that has been submitted.
    pub(super) fn wait(mut self) -> Result<Vec<u8>, CopyError> {
        if let State::InFlight { poller, mapping, .. } = &self.0 {
            poller.wait_until(|| mapping.succeeded.get().is_some())?;
        }
        self.take()
    }

    fn take(&mut self) -> Result<Vec<u8>, CopyError> {
        match std::mem::replace(&mut self.0, State::Taken) {
            State::Empty => Ok(Vec::new()),
            State::InFlight { poller, mapping, rows, .. }
                if mapping.is_mapped() && !is_lost(&poller.device) =>
            {
                let padded = mapping.buffer.get().get_mapped_range(..rows.padded_len());
                let mut bytes = Vec::with_capacity(rows.packed_len() as usize);
                for row in padded.chunks(rows.pitch() as usize) {
                    bytes.extend_from_slice(&row[..rows.bytes as usize]);
                }
                Ok(bytes)
            }
            State::InFlight { .. } | State::Failed => Err(CopyError::ReadbackFailed),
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
            self.buffer.release();
        }
    }
}

impl MapCallback {
    /// The first report stands.
    fn report(&self, succeeded: bool) {
        self.0.succeeded.get_or_init(|| succeeded);
    }
}

impl Drop for MapCallback {
    fn drop(&mut self) {
        self.report(false);
    }
}
