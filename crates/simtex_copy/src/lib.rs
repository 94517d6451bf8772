#![doc = include_str!("../README.md")]

mod copier;
mod describe;
mod device;
mod draw;
mod error;
mod managed;
mod pool;
mod support;
mod transfer;
mod validate;

pub use copier::Copier;
pub use describe::{Extent, Place, TextureInfo};
pub use device::{ErrorScopes, Fence, begin_render_pass};
pub use draw::{Channels, Filter, Framebuffer, MipArea, MipChain, NewTexture};
pub use error::{Axis, CopyError, Side};
pub use managed::{LimitPolicy, ManagedOptions, ManagedTexture, MipLimits};
pub use support::Support;
pub use transfer::Readback;
pub use validate::{validate_copy, validate_region, validate_reinterpret, validate_subresource};
