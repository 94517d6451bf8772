//! Which updates can leave texels alone.

use std::sync::Arc;

use glam::UVec2;
use simtex_shader::Reach;

use crate::geometry::{PassTraits, TexelBox};
use crate::plan::batches::BatchList;
use crate::plan::contents::Contents;
use crate::plan::costs::Adapter;
use crate::prepare::{NearReads, Program};
use crate::settings::TextureSize;

/// Each zone draws the whole list, through its scissor.
const MAX_TILED_QUADS: usize = 16;

/// Why an update draws texels that have no need of it.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Obstacle {
    Layers,
    /// It has a compute pass, or a buffer among its targets.
    Kernel,
    /// Each with the read, as `path:line: text`, if the author wrote it.
    Clock(Option<Arc<str>>),
    FarRead(Option<Arc<str>>),
    Mips,
    Swaps,
    /// There is no earlier state to compare with.
    BlendsInPlace,
    /// The texels that the zones leave alone would have to be copied by a shader, which changes this format's bits.
    Format,
    // Those below keep tiles from sleeping, but not a reader from following boxes.
    Zones,
    Small(u32),
    Adapter,
}

/// How an update depends on its targets.
#[derive(Debug)]
pub(in crate::plan) struct Rules {
    pub targets: Vec<TargetRule>,
    /// Whether it can draw a list of tiles.
    pub tiles: Result<(), Obstacle>,
    /// The passes that it draws, and how many quads.
    pub passes: Vec<usize>,
    pub quads: usize,
    pub whole: TexelBox,
}

#[derive(Clone, Copy, Debug)]
pub(in crate::plan) struct TargetRule {
    pub reads: NearReads,
    pub is_written: bool,
    /// Each texel that is drawn owes nothing to the one that it replaces, and all of them are drawn.
    pub is_replaced: bool,
    /// What it leaves can change what it leaves next time.
    pub feeds_back: bool,
}

impl Rules {
    pub fn new(
        batches: &BatchList,
        program: &Program,
        targets: &[Contents],
        adapter: Adapter,
    ) -> Result<Self, Obstacle> {
        let size = program.target.size;
        let mut used: Vec<usize> = batches.quads.iter().map(|quad| quad.pass).collect();
        used.sort_unstable();
        used.dedup();
        let has_buffer = targets.iter().any(|target| target.allocation.layout.is_buffer);
        if has_buffer || used.iter().any(|&pass| program.traits[pass].kernel.is_some()) {
            return Err(Obstacle::Kernel);
        } else if !matches!(size, TextureSize::D2(..)) {
            return Err(Obstacle::Layers);
        } else if let Some(&pass) = used.iter().find(|&&pass| program.traits[pass].reads_clock) {
            return Err(Obstacle::Clock(program.passes[pass].key.pass.effects.clock_read.clone()));
        } else if batches.draws_mips() {
            return Err(Obstacle::Mips);
        }
        let rule = |(index, target)| TargetRule::new(batches, program, &used, index, target);
        let targets: Vec<_> = targets.iter().enumerate().map(rule).collect::<Result<_, _>>()?;
        if batches.batches.len() > 1 {
            return Err(Obstacle::Swaps);
        }
        let is_tiled = batches.quads.len() <= MAX_TILED_QUADS && batches.quads.iter().all(|quad| quad.solid);
        let side = adapter.cost_model.least_tiled_side();
        let tiles = match () {
            _ if size.extent().element_product() < side * side => Err(Obstacle::Small(side)),
            _ if !adapter.tracks_tiles => Err(Obstacle::Adapter),
            _ => is_tiled.then_some(()).ok_or(Obstacle::Zones),
        };
        match tiles {
            Err(obstacle) if targets.iter().any(|target| target.feeds_back) => Err(obstacle),
            _ => Ok(Self {
                targets,
                tiles,
                passes: used,
                quads: batches.quads.len(),
                whole: TexelBox::whole(size.extent()),
            }),
        }
    }
}

impl TargetRule {
    fn new(
        batches: &BatchList,
        program: &Program,
        used: &[usize],
        index: usize,
        target: &Contents,
    ) -> Result<Self, Obstacle> {
        let whole: TexelBox = target.whole(0);
        let (mut reads, mut is_read) = (NearReads::own_texel(whole.max.truncate()), false);
        for &pass in used {
            let previous = program.traits[pass].previous.iter();
            for read in previous.filter(|read| read.target == index && read.reach != Reach::Nothing) {
                let Reach::Near { radius: [x, y, _], wraps, .. } = read.reach else {
                    let effects = &program.passes[pass].key.pass.effects;
                    return Err(Obstacle::FarRead(effects.previous(index).far_read.clone()));
                };
                (reads.radius, reads.wraps, is_read) =
                    (reads.radius.max(UVec2::new(x, y)), reads.wraps || wraps, true);
            }
        }
        let writes = |pass: &&PassTraits| pass.outputs.iter().any(|output| output.target == index);
        let writers = || used.iter().map(|&pass| &program.traits[pass]).filter(writes);
        let is_written = writers().next().is_some();
        let feeds_back =
            is_written && !batches.is_idempotent && (is_read || writers().any(|pass| pass.blends));
        let is_replaced = (batches.quads.iter())
            .any(|quad| quad.solid && quad.bounds == whole && program.traits[quad.pass].overwrites(index));
        match feeds_back {
            true if !target.allocation.double_buffered => Err(Obstacle::BlendsInPlace),
            true if !is_replaced && !target.prices.can_draw() => Err(Obstacle::Format),
            _ => Ok(Self { reads, is_written, is_replaced, feeds_back }),
        }
    }
}
