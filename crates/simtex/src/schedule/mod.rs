//! Decides what is due in this frame, and in what order. It never touches the GPU.

mod due;
mod graph;
mod order;
mod pace;
mod readiness;
mod transfers;

pub(crate) use due::{Due, Progress, find_due};
pub(crate) use graph::Stage;
pub(crate) use order::{Links, Order, order_textures};
pub(crate) use readiness::hold_back;
pub(crate) use transfers::{DueTransfer, Transfers, find_due_transfers};
