//! Rewrites of valid WGSL that naga, or a backend behind it, would refuse or get wrong.
//!
//! Each file names the bug that it avoids, as of naga and wgpu 29, and can be deleted when that is fixed.
//!
//! - `source` patches the text, for bugs of naga's WGSL front end. These apply everywhere.
//! - `backend` rewrites naga's module, for bugs that only some backends have.

mod backend;
mod source;

pub(crate) use backend::{Alias, Refusal, adapt, mirrors, needs_storage};
pub(crate) use source::{advice_on_constant, patches};
