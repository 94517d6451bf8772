//! Calls into wgpu that would panic on a lost device or exhausted memory, or fail in a browser, in forms that do not.

#[cfg(all(target_family = "wasm", feature = "webgpu"))]
mod browser;
mod errors;
mod poll;
mod render_pass;

pub use errors::ErrorScopes;
pub(crate) use errors::{catch_errors, is_lost};
pub use poll::Fence;
pub(crate) use poll::{Backoff, Poller};
pub use render_pass::begin_render_pass;
