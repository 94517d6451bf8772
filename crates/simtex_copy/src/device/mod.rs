//! Calls into wgpu that would panic on a lost device or exhausted memory, in forms that return an error.

mod errors;
mod poll;

pub(crate) use errors::{catch_errors, is_lost};
pub use poll::Fence;
pub(crate) use poll::{Backoff, Poller};
