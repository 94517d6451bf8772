//! Decides what is [`Due`] in this frame, from the clock and the requests. It never touches the GPU.
//!
//! `readiness` holds back the loops that cannot run. `states` and `transfers` take the requests that come before all
//! jobs. Then `loops` counts each loop's rounds, and what its jobs do in them, and `reads` takes what comes after.

mod due;
mod loops;
mod pace;
mod progress;
mod readiness;
mod reads;
mod stamps;
mod states;
mod transfer_checks;
mod transfers;

pub(crate) use due::{Due, DueJob, DueRead, DueTransfer, JobClock, Recipient, Round};
pub(crate) use loops::find_due_work;
pub(crate) use progress::{Counters, Progress};
pub(crate) use readiness::hold_back;
pub(crate) use reads::find_due_reads;
pub(crate) use states::{answer_saves, find_due_loads, take_saves};
pub(crate) use transfers::find_due_transfers;
