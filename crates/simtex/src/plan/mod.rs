//! The planner: turns what is due into passes and copies, as data. It never touches the GPU.
//!
//! All of simtex's economy lives here. [`sequence`] groups zones that do not depend on each other, [`pair`]
//! serves swaps with the fewest copied texels, and [`texture`] skips what cannot have changed. In reference
//! mode none of them is asked, and the texels are the same.

mod contents;
mod ledger;
mod pair;
mod planner;
mod reads;
mod recorder;
mod sequence;
mod steps;
mod texture;

pub(crate) use planner::{Planned, plan_frame};
pub(crate) use steps::{Buffer, CopyReason, Draw, Plan, Site, Step, Work};
