//! Operations that compute new values in a shader: blits, framebuffer copies and mip chains. Those that
//! keep the bits are in `transfer`.
//!
//! `blit`, `resample`, `framebuffer` and `mips` validate and describe draws. `access` decides how a shader gets at
//! each texture, `views` makes its views, and `pass` records.

mod access;
mod blit;
mod framebuffer;
mod mips;
mod pass;
mod resample;
mod views;

pub use blit::Filter;
pub use framebuffer::{Channels, Framebuffer, NewTexture};
pub use mips::{MipArea, MipChain};
pub(crate) use pass::Attachment;
pub(crate) use views::Views;
