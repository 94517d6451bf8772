//! Which texture reads which, and so the order of a frame's work.
//!
//! `links` holds what each entity names. `units` finds the textures that update as one, a writer with its outputs or
//! a group. `order` has `sort` arrange those, and then the members within each group. `cycles` words what cannot be
//! arranged.

mod cycles;
mod links;
mod order;
mod sort;
mod units;

pub(crate) use links::{Links, Placement, RoundRead};
pub(crate) use order::{Order, order_textures};
pub(crate) use sort::Stage;
