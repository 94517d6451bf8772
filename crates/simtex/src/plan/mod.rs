//! Turns what is due into `steps`: every GPU command of a frame, as data. It never touches the GPU.
//!
//! `frame` goes through the graph's work in order, and has one of two walks plan it. `reference` takes the rules
//! literally. `planner` gives the same bits for less. Both write their steps with `builder`, `passes`,
//! `dispatches` and `fills`.
//!
//! A buffer counts as one row of texels here, and a kernel as a zone over everything. So all that follows holds for them too.
//!
//! # The problem
//!
//! An author writes zones that read `previous`, and swaps that make `previous` equal to the texture. Taken
//! literally, as `reference` does, each swap is a copy of the whole texture and a render pass of its own. The
//! planner has to give the same bits with as few passes, barriers and copied texels as it can. It has four means:
//!
//! 1. `batches` puts zones into one render pass unless a *hazard* parts them: one reads what another writes.
//! 2. `ping_pong` lets the two textures of a pair disagree, and copies only stale texels that are about to be read.
//! 3. `job` skips work whose inputs are as they were, by the versions in `contents` and `memo`.
//! 4. `calm` narrows the work that remains to the regions that can change. It has a page of its own.
//!
//! `upkeep` brings mips and snapshots up to date, and `costs` says what a copy is worth on this adapter. Afterwards
//! `clears` folds clears into the passes after them, and `counts` adds up the frame.
//!
//! # Invariants
//!
//! Debug builds assert these where they can.
//!
//! - **The front is whole.** Between two draw lists, the front slot holds the newest value of every texel.
//! - **Stale sets err upwards.** A texel that differs between the slots is in a stale set. While the front is
//!   whole, so may be one that does not.
//! - **No texel is stale in both slots.** One of the two always has its newest value.
//! - **A pass never reads what it draws to.** Its inputs and its attachments are different GPU textures.
//! - **A pinned texture ends each frame in slot A,** which has the mips and is what a host binds.
//! - **Versions only grow,** and texels do not change while their version stands.
//!
//! # An example
//!
//! A frame stamps three raindrops that each read their own texels, and then runs a wave over everything. Drops
//! `a` and `b` are far apart, and `c` overlaps `a`. The last frame's wave left the result in A, so all of B is stale.
//!
//! | Batch | Hazard | Step | Front | Stale in the back |
//! |---|---|---|---|---|
//! | | | | A | everything |
//! | `a`, `b` | | Copy the boxes of `a` and `b` to B | A | everything else |
//! | | | Draw to A, reading B | A | everything |
//! | `c` | reads `a` | Copy the box of `c` to B | A | everything else |
//! | | | Draw to A, reading B | A | everything |
//! | wave | reads all | Exchange the slots, and draw to B, reading A | B | everything |
//!
//! That is three render passes and three small boxes. Reference mode takes four passes and four whole copies.

mod batches;
mod builder;
mod calls;
mod calm;
mod clears;
mod contents;
mod costs;
mod counts;
mod dispatches;
mod draws;
mod fills;
mod frame;
mod hazards;
mod inputs;
mod job;
mod max_level_grid;
mod memo;
mod part;
mod passes;
mod ping_pong;
mod planner;
mod reads;
mod reference;
mod steps;
mod upkeep;

pub(crate) use calm::{
    BLOCK_BYTES, Measurement, Obstacle, TileDispatch, TilePlan, TileStep, TileUse, Verdict, tile_count,
};
pub(crate) use contents::Planned;
pub(crate) use counts::count_work;
pub(crate) use frame::{begin_plan, plan_part};
pub(crate) use memo::Memo;
pub(crate) use steps::{
    Area, Attachment, Call, CopyMethod, CopyReason, Counter, Dispatch, Draw, Edit, Input, Load, Location,
    Mirror, Plan, Rect, RenderPass, Step, TextureRef, TextureSlot, Work,
};
