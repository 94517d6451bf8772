//! Polling and waiting without `Device::poll`.
//!
//! In wgpu 29 that call panics if the driver reports a lost device or exhausted memory while it runs, which
//! no check beforehand can rule out. A submission does the same housekeeping and reports the same failures
//! as errors, so this module polls with empty submissions.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use super::catch_errors;
use crate::CopyError;
pub(crate) use platform::Backoff;

/// A point in the queue, from [`Copier::fence`](crate::Copier::fence).
#[derive(Debug)]
#[must_use]
pub struct Fence {
    poller: Poller,
    reached: Arc<AtomicBool>,
}

impl Fence {
    pub(crate) fn new(poller: &Poller) -> Self {
        let reached = Arc::new(AtomicBool::new(false));
        let flag = Arc::clone(&reached);
        poller.queue.on_submitted_work_done(move || flag.store(true, Ordering::Release));
        Self { poller: poller.clone(), reached }
    }

    /// Blocks until the GPU has finished the work before the fence. A browser cannot block, and returns at once.
    ///
    /// # Errors
    /// [`CopyError::DeviceLost`] and [`CopyError::OutOfMemory`].
    pub fn wait(&self) -> Result<(), CopyError> {
        self.poller.wait_until(|| self.reached.load(Ordering::Acquire))
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Poller {
    pub device: wgpu::Device,
    pub queue: wgpu::Queue,
}

impl Poller {
    /// Runs the callbacks of finished work.
    pub fn poll(&self) -> Result<(), CopyError> {
        catch_errors(&self.device, || _ = self.queue.submit([]))
    }

    /// Polls until a callback has made `is_done` true.
    pub fn wait_until(&self, is_done: impl Fn() -> bool) -> Result<(), CopyError> {
        let backoff = Backoff::new();
        while !is_done() {
            self.poll()?;
            if !is_done() && !backoff.sleep(&self.device) {
                break;
            }
        }
        Ok(())
    }
}

#[cfg(not(target_family = "wasm"))]
mod platform {
    use std::time::{Duration, Instant};

    /// Spaces polls out, since each is a submission that stays queued behind the work that it asks about.
    #[derive(Debug)]
    pub(crate) struct Backoff {
        start: Instant,
        next_poll: Instant,
    }

    impl Backoff {
        pub fn new() -> Self {
            let start = Instant::now();
            Self { start, next_poll: start }
        }

        /// Whether a caller that does not sleep should poll now.
        pub fn is_due(&mut self) -> bool {
            let now = Instant::now();
            let is_due = now >= self.next_poll;
            if is_due {
                self.next_poll = now + self.interval();
            }
            is_due
        }

        /// Returns whether polling again can help.
        pub fn sleep(&self, _: &wgpu::Device) -> bool {
            std::thread::sleep(self.interval());
            true
        }

        /// A wait ends at most a sixteenth late, and one of a second takes about 120 polls.
        fn interval(&self) -> Duration {
            (self.start.elapsed() / 16).clamp(Duration::from_micros(50), Duration::from_millis(20))
        }
    }
}

#[cfg(target_family = "wasm")]
mod platform {
    /// A browser has no sleep, and a loop cannot spin there until the GPU is done.
    #[derive(Debug)]
    pub(crate) struct Backoff;

    impl Backoff {
        pub fn new() -> Self {
            Self
        }

        pub fn is_due(&mut self) -> bool {
            true
        }

        /// WebGL finishes its mappings in this call, and WebGPU ignores it.
        pub fn sleep(&self, device: &wgpu::Device) -> bool {
            _ = device.poll(wgpu::PollType::wait_indefinitely());
            false
        }
    }
}
