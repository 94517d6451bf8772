//! Plain values that say what to copy. Nothing here touches the GPU.

mod extent;
mod info;
mod place;
mod rows;
mod scalar;

pub use extent::Extent;
pub use info::TextureInfo;
pub use place::Place;
pub(crate) use rows::Rows;
pub(crate) use scalar::Scalar;
