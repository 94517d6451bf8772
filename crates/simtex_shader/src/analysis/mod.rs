//! What a pass reads and may skip. The planner leaves out copies and draws on the strength of it, so
//! every answer errs towards the worst.
//!
//! `survey` answers what takes no values: is there a `discard`, a clock, a derivative? `interpreter`
//! runs the fragment stage on abstract values, to see how far from its own texel each read lands.
//! Those values are built up by `interval`, `number` and `value`, start out as `known` says, and change
//! by `expressions` and `arithmetic`. `footprint` adds up the reads.

mod arithmetic;
mod expressions;
mod footprint;
mod interpreter;
mod interval;
mod known;
mod number;
mod survey;
mod value;

use naga::Module;
use naga::valid::ModuleInfo;

use crate::{Shape, Target};
use survey::Survey;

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

/// Which texels of `previous` a fragment may read.
///
/// This takes `previous_sampler` to have the target's wrap mode and no anisotropy.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Reach {
    /// The pass uses neither `previous` nor `previous_sampler`.
    Nothing,
    /// Only texels close to its own.
    Near {
        /// The furthest offset along x, y and the layers. All zero means its own texel.
        radius: [u32; 3],
        /// False when every read is offset along one axis at most: a plus-shaped stencil.
        diagonal: bool,
        /// Whether a read past an edge may land on the far side.
        wraps: bool,
    },
    /// Any texel.
    Anywhere,
}

/// Analyses the pass made of the vertex and the fragment entry point with these indices.
pub(crate) fn effects(
    module: &Module,
    info: &ModuleInfo,
    entries: [usize; 2],
    target: Target,
    scatters: bool,
) -> Effects {
    let survey = Survey::new(module, info, entries);
    let reach = if !survey.uses_previous {
        Reach::Nothing
    } else if scatters {
        // The vertex stage decides what is in `Fragment`, and may read `previous` itself.
        Reach::Anywhere
    } else if target.shape == Shape::Cube {
        // A read near an edge lands on another face.
        Reach::Anywhere
    } else {
        interpreter::reach(module, info, entries[1], target, &survey)
    };
    let reads_zone = scatters || survey.reads_zone || survey.has_derivatives;
    Effects { reach, discards: survey.discards, reads_clock: survey.reads_clock, reads_zone }
}
