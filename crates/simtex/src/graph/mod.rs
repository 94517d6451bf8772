//! Which texture reads which, and so the order of a frame's work.

mod order;
mod sort;

pub(crate) use order::{Links, Order, order_textures};
pub(crate) use sort::Stage;
