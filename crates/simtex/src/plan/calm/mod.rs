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
//! - **The CPU** knows the boxes of stamps, zones and copies. Each texture's `log` lists them by version. A reader has
//!   `changes` grow them into its own texels, and draws through one scissor for each.
//! - **The GPU** knows what a simulation did to itself. The log then points to a *tile map* in the `arena`, which
//!   holds, for each tile of 32 x 32 texels, the version that last changed it and a box round the change. A *find*
//!   turns maps and boxes into a list of rectangles, one for each tile that is awake, and the update draws that
//!   list indirectly. A *compare* then checks those rectangles of the two slots, bit by bit, and marks the tiles that
//!   differ. A texture that only follows its inputs needs no compare: its find marks whatever it lists.
//!
//! That is two compute passes an update at most, however many tiles there are. `jobs` describes them, and
//! `execute::tiles` runs them. `rules` says which updates all this is true of, `update` plans one, and `copies`
//! plans what follows it.
//!
//! The CPU never waits for a list. Its length comes back some frames later, and only steers `backoff`.
//!
//! # Invariants
//!
//! - **A log errs upwards.** Every base texel whose bits changed after a version is in a box or a marked tile of a
//!   later one. Where it has forgotten, it answers "everything".
//! - **Outside the changes since `slots_equal_at`, the two slots agree.** So a draw of only those changes to the
//!   back slot makes all of it current, and counts as a whole overwrite. That is all that the ping-pong planner sees.
//! - **There is one list.** Each find replaces it, so its users come before the next find.
//!
//! # An example
//!
//! A drop falls on a still lake. Its wave reaches one texel, and a normal map reads the lake one texel wide.
//!
//! | Step | Reads | Result |
//! |---|---|---|
//! | Stamp the drop | | The lake's log gets a box of 16 x 16 |
//! | Find for the lake | That box, grown by 1 | Up to four rectangles, 18 x 18 in all |
//! | Draw the wave | The list, and slot A | Slot B is current |
//! | Compare | The list, and both slots | The tiles that differ are marked |
//! | Find for the normals | The box and the marks, grown by 1 | Rectangles of 20 x 20, marked in the normals' map |
//! | Draw the normals | The list, and slot B | |
//!
//! In the next frame the lake's find starts from the marks. Once a compare marks nothing, the lists are empty, and
//! when that news reaches the CPU it records nothing at all.

mod arena;
mod backoff;
mod changes;
mod copies;
mod jobs;
mod log;
mod narrow;
mod rules;
mod update;

pub(super) use arena::Arena;
pub(crate) use arena::{RUN_BYTES, tile_count};
pub(crate) use backoff::Measurement;
pub(crate) use jobs::{TileJob, TilePlan, TileStep, TileUse};
pub(super) use log::ChangeLog;
pub(crate) use rules::Obstacle;
pub(crate) use update::Verdict;
pub(super) use update::{Calm, Surroundings};
