//! The news that a callback of wgpu's brings.

use std::sync::{Arc, OnceLock};

pub(super) struct Signal(Arc<OnceLock<bool>>);

impl Signal {
    /// The signal, and what its callback calls with whether all went well.
    pub fn new() -> (Self, impl FnOnce(bool) + Send + 'static) {
        let cell = Arc::new(OnceLock::new());
        (Self(cell.clone()), move |is_good| _ = cell.set(is_good))
    }

    /// `None` while it is to come. An encoder that was dropped or refused has dropped the callback too.
    pub fn outcome(&self) -> Option<bool> {
        if Arc::strong_count(&self.0) == 1 {
            Some(self.0.get() == Some(&true))
        } else {
            self.0.get().copied()
        }
    }
}
