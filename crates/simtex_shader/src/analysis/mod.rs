//! What a pass reads and may skip. The planner leaves out copies and draws on the strength of it, so
//! every answer errs towards the worst.
//!
//! `usage` answers what takes no values: is there a `discard`, a clock, a derivative? `interpreter`
//! runs the fragment stage on abstract values, to see how far from its own texel each read lands.
//! Those values are built up by `interval`, `number` and `value`, start out as `initial_values` says, and change
//! by `arithmetic`. `footprint` adds up the reads.

mod arithmetic;
mod footprint;
mod initial_values;
mod interpreter;
mod interval;
mod number;
mod usage;
mod value;

use naga::Module;
use naga::valid::ModuleInfo;

use crate::{Shape, Target};
pub use footprint::Reach;
use usage::UsageScan;

/// What the planner has to know about a pass.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Effects {
    /// Which texels of `previous` a fragment may read.
    pub reach: Reach,
    /// Whether a fragment may be discarded. Always so for a scatter pass.
    pub discards: bool,
    /// Whether either stage may read `crt.time`, `crt.delta`, `crt.frame` or `crt.update`.
    pub reads_clock: bool,
    /// Whether a texel's result may depend on which quad drew it. A pass that takes no derivative, and looks at no
    /// more of its `Fragment` than `position` and `layer`, does not.
    pub reads_zone: bool,
}

/// Analyses the pass made of the vertex and the fragment entry point with these indices.
pub(crate) fn effects(
    module: &Module,
    info: &ModuleInfo,
    entries: [usize; 2],
    target: Target,
    scatters: bool,
) -> Effects {
    let usage = UsageScan::new(module, info, entries);
    let reach = if !usage.uses_previous {
        Reach::Nothing
    } else if scatters {
        // The vertex stage decides what is in `Fragment`, and may read `previous` itself.
        Reach::Anywhere
    } else if target.shape == Shape::Cube {
        // A read near an edge lands on another face.
        Reach::Anywhere
    } else {
        interpreter::reach(module, info, entries[1], target, &usage)
    };
    let reads_zone = scatters || usage.reads_zone || usage.has_derivatives;
    Effects { reach, discards: usage.discards, reads_clock: usage.reads_clock, reads_zone }
}
