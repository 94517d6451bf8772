//! What the tests share: a device, texture descriptions, and a CPU model that knows nothing of the crate.

mod gpu;
mod image;
mod random;
mod spec;
mod values;

pub use gpu::Gpu;
pub use image::{Image, Spot, points};
pub use random::Random;
pub use spec::{BINDING, COPIES, Kind, RENDER, Spec};
pub use values::{Texel, Values};
