//! Unity's two additions to a texture, mip limits and pixels kept on the CPU, on top of `transfer`.

mod copy;
mod cpu_side;
mod limits;
mod texture;

pub use limits::{LimitPolicy, MipLimits};
pub use texture::{ManagedOptions, ManagedTexture};
