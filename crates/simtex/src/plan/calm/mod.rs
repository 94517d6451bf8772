//! Calm regions: draws only where a result can differ from what the texture holds.
//!
//! # The idea
//!
//! A pass that does not read the clock is a function of the texels within its *reach*. Where none of those has
//! changed since the last update, it would write what is already there. So an update needs to draw only
//!
//! ```text
//! what has changed, in the texture and in each input, grown by the reach of the reads
//! ```
//!
//! and the same goes for its mips, and for the copy that a host or a `Previous` needs.
//!
//! # Who knows what has changed
//!
//! - **The CPU** knows the boxes of stamps, zones and copies. Each resource's `log` lists them by version. A reader has
//!   `changes` grow them into its own texels, and draws through one scissor for each.
//! - **The GPU** knows what a simulation did to itself. The log then points to a *tile map* in the `arena`. For each
//!   tile of 32 x 32 texels it holds a flag, which is the version that last changed the tile, and a box round the change.
//!
//! One compute pass turns maps and boxes into a *list* of rectangles, one for each tile that is awake, and the update
//! draws that list indirectly. A second pass *compares* those rectangles of the two slots, bit by bit, and flags the
//! tiles that differ. A texture that only follows its inputs needs no compare: every tile on its list is flagged.
//!
//! `rules` says which updates all this is true of. For each of them `update` gathers the changes, and `decision` chooses
//! among nothing, boxes, tiles and everything. `dispatches` describes the two passes, and `execute::tiles` runs them.
//! The CPU never waits for a list. Its length comes back some frames later, and only steers `backoff`.
//!
//! # Invariants
//!
//! Debug builds assert each where it is relied on.
//!
//! - **A log errs upwards.** Every base texel whose bits changed after a version is in a box or a flagged tile of a
//!   later one. Where it has forgotten, it answers "everything". `Contents::log` asserts that it has missed no version.
//! - **Outside the changes since `slots_equal_at`, the two slots agree.** So a draw of only those changes to the
//!   back slot makes all of it current, and counts as a whole overwrite. `JobPlanner::draw_tiles` asserts that it draws them.
//! - **There is one list.** Each new one replaces it, so its users come before the next. `TilePlan::use_list` asserts that.
//!
//! # An example
//!
//! A drop falls on a still lake. Its wave reaches one texel, and a normal map reads the lake one texel wide.
//!
//! | Step | Reads | Result |
//! |---|---|---|
//! | Stamp the drop | | The lake's log gets a box of 16 x 16 |
//! | List the lake's tiles | That box, grown by 1 | Up to four rectangles, 18 x 18 in all |
//! | Draw the wave | The list, and slot A | Slot B is current |
//! | Compare | The list, and both slots | The tiles that differ are flagged |
//! | List the normals' tiles | The box and the flags, grown by 1 | Rectangles of 20 x 20, flagged in the normals' map |
//! | Draw the normals | The list, and slot B | |
//!
//! In the next frame the lake's list starts from the flags. Once a compare flags nothing, the lists are empty, and
//! when that news reaches the CPU it records nothing at all.

mod arena;
mod backoff;
mod changes;
mod decision;
mod dispatches;
mod log;
mod rules;
mod update;

pub(crate) use arena::{BLOCK_BYTES, tile_count};
pub(crate) use backoff::Measurement;
pub(super) use changes::Changes;
pub(super) use decision::{Wake, decide};
pub(super) use dispatches::TileFlag;
pub(crate) use dispatches::{TileDispatch, TilePlan, TileStep, TileUse};
pub(super) use log::ChangeLog;
pub(crate) use rules::Obstacle;
pub(super) use rules::Rules;
pub(crate) use update::Verdict;
pub(super) use update::{Calm, Handling, Update};
