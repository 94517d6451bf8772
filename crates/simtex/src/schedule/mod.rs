//! Decides what is due in this frame. It never touches the GPU.

mod due;
mod pace;
mod readiness;
mod rounds;
mod scrolls;
mod states;
mod transfer_checks;
mod transfers;

pub(crate) use due::{Due, Progress, find_due};
pub(crate) use pace::TickStep;
pub(crate) use readiness::hold_back;
pub(crate) use rounds::{Rounds, find_rounds};
pub(crate) use states::{Counters, DueSaves, find_due_loads, find_due_saves};
pub(crate) use transfers::{DueTransfer, Transfers, find_due_transfers};
