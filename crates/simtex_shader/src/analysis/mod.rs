//! What a pass reads and may skip. The planner leaves out copies and draws on the strength of it, so
//! every answer errs towards the worst.
//!
//! `usage` answers what takes no values: is there a `discard`, a clock, a derivative? `interpreter`
//! runs the pass on abstract values, to see how far from its own texel each read of a texture lands.
//! Those values are built up by `interval`, `number` and `value`, start out as `initial_values` says, and
//! change by `arithmetic` and `wrapping`. `footprint` adds up the reads, and `context` holds what every run
//! starts from.
//!
//! `previous` has the target's size, so one run, with that size as an unknown, holds for every texture.
//! An input may have any size, and `texel / 2` is near at one ratio only. So for inputs the pass is run
//! again once the sizes are known, with each size as a plain constant.

mod arithmetic;
mod context;
mod footprint;
mod initial_values;
mod interpreter;
mod interval;
mod number;
mod usage;
mod value;
mod wrapping;

use std::collections::HashMap;
use std::sync::{Arc, Mutex, PoisonError};

pub(crate) use context::Stages;
use context::{Context, Resource, Sizes};
pub use footprint::{Near, Reach};

/// How many sets of sizes a pass remembers its answers for.
const MAX_CACHED_SIZES: usize = 64;

/// How near the reads of an input lie, or else the first that may land anywhere, as `path:line: text`.
pub type InputReach = Result<Near, Arc<str>>;

/// What the planner has to know about a pass.
#[derive(Clone, Debug)]
pub struct Effects {
    /// Which texels of `previous` a fragment may read.
    pub reach: Reach,
    /// Whether a fragment may be discarded. Always so for a scatter pass.
    pub discards: bool,
    /// Whether either stage may read a member of `crt` that changes with time.
    pub reads_clock: bool,
    /// The first such read, as `path:line: text`.
    pub clock_read: Option<Arc<str>>,
    /// Whether a texel's result may depend on which quad drew it. A pass that takes no derivative, and looks at no
    /// more of its `Fragment` than `position`, `layer`, `uv`, `uvw` and `direction`, does not.
    pub reads_zone: bool,
    /// Whether the fragment stage calls `crt_zone_size`.
    pub reads_zone_size: bool,
    /// Whether either stage may read `crt.turn`.
    pub reads_turn: bool,
    pub(crate) has_barrier: bool,
    previous: HashMap<usize, PreviousReads>,
    first_mips: HashMap<usize, u32>,
    mips_read: HashMap<Resource, u32>,
    context: Arc<Context>,
    input_reaches: Arc<Mutex<HashMap<Sizes, Arc<[InputReach]>>>>,
}

/// How a pass reads `previous`, or the `previous_NAME` of an output.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct PreviousReads {
    /// Which texels of the level drawn a fragment may read. A read of any other level counts as anywhere.
    pub reach: Reach,
    /// Whether the result may depend on a level other than the one drawn, or on how many there are.
    pub reads_mips: bool,
    /// The first read that may land anywhere, as `path:line: text`.
    pub far_read: Option<Arc<str>>,
}

static UNUSED: PreviousReads = PreviousReads { reach: Reach::Nothing, reads_mips: false, far_read: None };

impl Effects {
    /// Analyses a pass. `quote` gives `path:line: text` for a span of the module, if the author wrote it.
    pub(crate) fn new(stages: Stages, quote: &dyn Fn(naga::Span) -> Option<String>) -> Self {
        let context = Context::new(stages, quote);
        let previous = previous_reads(&context);
        let inputs = interpreter::footprints(&context, &context.used_inputs(), None);
        let first_mips = inputs.iter().filter_map(|(texture, footprint)| match *texture {
            Resource::Input(index) => Some((index, footprint.first_mip?)),
            _ => None,
        });
        let usage = &context.usage;
        Self {
            reach: previous.get(&0).unwrap_or(&UNUSED).reach,
            discards: usage.discards,
            reads_clock: usage.clock_read.is_some(),
            clock_read: usage.clock_read.clone(),
            reads_zone: context.stages.scatters
                || usage.reads_zone
                || usage.reads_turn
                || usage.has_derivatives,
            reads_zone_size: usage.reads_zone_size,
            reads_turn: usage.reads_turn,
            has_barrier: usage.has_barrier,
            previous,
            first_mips: first_mips.collect(),
            mips_read: inputs.iter().map(|(&texture, footprint)| (texture, footprint.mips_read)).collect(),
            context: Arc::new(context),
            input_reaches: Arc::default(),
        }
    }

    /// How it reads the last state of the texture itself, at `index` 0, or of output `index - 1`.
    pub fn previous(&self, index: usize) -> &PreviousReads {
        self.previous.get(&index).unwrap_or(&UNUSED)
    }

    /// Whether the result may depend on the mips of the input with this index in
    /// [`Pass::declared`](crate::Pass::declared).
    pub fn reads_mips(&self, input: usize) -> bool {
        self.first_mips.contains_key(&input)
    }

    /// The finest of those mips that it may ask for: 1, unless it samples only at fixed levels.
    pub fn first_mip(&self, input: usize) -> Option<u32> {
        self.first_mips.get(&input).copied()
    }

    /// A bit for each of those mips whose texels it may read.
    pub fn mips_read(&self, input: usize) -> u32 {
        self.mips_read.get(&Resource::Input(input)).copied().unwrap_or(0)
    }

    /// Whether it may read this member of the buffer with this index in [`Pass::declared`](crate::Pass::declared).
    pub(crate) fn reads_member(&self, buffer: usize, member: usize) -> bool {
        [Some(member), None].iter().any(|&member| self.context.usage.members.contains(&(buffer, member)))
    }

    /// How near its reads of each input lie, when it draws a level of size `target`. Both `inputs`, their
    /// sizes, and the result are indexed like [`Pass::declared`](crate::Pass::declared).
    ///
    /// An answer holds for an input that is sampled without anisotropy, and that has one level if the pass
    /// [reads its mips](Self::reads_mips). Asking again is a lookup.
    pub fn input_reach(&self, target: [u32; 2], inputs: &[Option<[u32; 2]>]) -> Arc<[InputReach]> {
        let mut cache = self.input_reaches.lock().unwrap_or_else(PoisonError::into_inner);
        let sizes = Sizes { target, inputs: inputs.to_vec() };
        if cache.len() >= MAX_CACHED_SIZES && !cache.contains_key(&sizes) {
            cache.clear();
        }
        let analyse = |sizes: &Sizes| {
            let mut found = interpreter::footprints(&self.context, &self.context.used_inputs(), Some(sizes));
            let reach = |index| found.remove(&Resource::Input(index)).unwrap_or_default().input_reach();
            (0..inputs.len()).map(reach).collect()
        };
        cache.entry(sizes).or_insert_with_key(analyse).clone()
    }
}

fn previous_reads(context: &Context) -> HashMap<usize, PreviousReads> {
    let footprints = interpreter::footprints(context, &context.used_previous(), None);
    let reads = footprints.into_iter().filter_map(|(texture, footprint)| {
        let Resource::Previous(index) = texture else { return None };
        let (reach, reads_mips) = (footprint.reach(), footprint.first_mip.is_some());
        Some((index, PreviousReads { reach, reads_mips, far_read: footprint.far_read }))
    });
    reads.collect()
}
