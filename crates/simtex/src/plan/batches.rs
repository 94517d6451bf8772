//! Regroups a draw list into the fewest batches that give the same texels.
//!
//! A batch is drawn in one render pass a layer, and all of it reads the texture as it was when the batch began.
//! So quads from different sides of a swap can share a batch, unless the later reads what the earlier writes.

use std::ops::Range;

use simtex_shader::Reach;

use super::hazards::{gather_passes, is_idempotent, levels};
use super::ping_pong::{Access, Write};
use super::reads::add_reads;
use crate::device::Layout;
use crate::geometry::{DrawList, PassTraits, TexelBox, ZoneQuad};

/// From this size, a draw of its own costs a quad less than its diagonal does.
const LARGE_SIDE: u32 = 128;

#[derive(Clone, Debug, Default)]
pub(super) struct BatchList {
    /// In the order of drawing.
    pub quads: Vec<ZoneQuad>,
    pub batches: Vec<Range<usize>>,
    /// Each mip of each target that any batch reads or writes.
    pub planes: Vec<Plane>,
    /// Running it again, with the same inputs, changes nothing.
    pub is_idempotent: bool,
}

/// One mip of one target, with what each batch does to it.
#[derive(Clone, Debug)]
pub(super) struct Plane {
    pub target: usize,
    pub mip: u32,
    pub accesses: Vec<Access>,
}

impl BatchList {
    pub fn new(list: &DrawList, passes: &[PassTraits], targets: &[Layout]) -> Self {
        let (size, extent) = (targets[0].size, targets[0].size.extent());
        let mut made = Self {
            quads: Vec::with_capacity(list.quads.len()),
            is_idempotent: is_idempotent(&list.quads, passes, extent, targets.len()),
            ..Self::default()
        };
        let mut order: Vec<(u32, u32)> = levels(&list.quads, passes, extent).into_iter().zip(0..).collect();
        order.sort_unstable();
        for level in order.chunk_by(|a, b| a.0 == b.0) {
            let start = made.quads.len();
            made.quads.extend(level.iter().map(|&(_, index)| list.quads[index as usize]));
            // One zone may count or read what a kernel before it writes, wherever the two lie.
            if made.quads[start..].iter().all(|quad| passes[quad.pass].kernel.is_none()) {
                gather_passes(&mut made.quads[start..], passes.len(), extent);
            }
            join_neighbours(&mut made.quads, start);
            for quad in &mut made.quads[start..] {
                if quad.joins && quad.bounds.size().truncate().min_element() >= LARGE_SIDE {
                    quad.overhang(size.mip_extent(quad.mip));
                }
            }
            made.batches.push(start..made.quads.len());
        }
        made.find_planes(passes, targets);
        made
    }

    /// Has the first batch count as reading all of a target, which leaves that as it was in the back slot.
    pub fn keep_in_back(&mut self, target: usize, whole: TexelBox) {
        if let Some(plane) = self.planes.iter_mut().find(|plane| (plane.target, plane.mip) == (target, 0)) {
            debug_assert_eq!(plane.accesses.len(), 1, "a later swap would replace the back");
            plane.accesses[0].reads = vec![whole];
        }
    }

    /// Whether it touches any mip other than the base.
    pub fn draws_mips(&self) -> bool {
        self.planes.iter().any(|plane| plane.mip > 0)
    }

    /// Whether it touches a mip of this target other than the base.
    pub fn uses_mips(&self, target: usize) -> bool {
        self.planes.iter().any(|plane| plane.target == target && plane.mip > 0)
    }

    fn find_planes(&mut self, passes: &[PassTraits], targets: &[Layout]) {
        let Self { quads, batches, planes, .. } = self;
        for (batch, range) in batches.iter().enumerate() {
            // A target that is read as it stands has to be whole first, whatever replaces it later.
            let may_replace = quads[range.clone()].iter().all(|quad| !passes[quad.pass].reads_targets);
            for quad in &quads[range.clone()] {
                let pass = &passes[quad.pass];
                for output in &pass.outputs {
                    let Layout { size, mip_count, .. } = targets[output.target];
                    let mip = quad.mip.min(mip_count - 1);
                    let bounds = if pass.kernel.is_some() {
                        TexelBox::whole(size.mip_extent(mip))
                    } else {
                        quad.bounds
                    };
                    let write = Write { bounds, overwrites: may_replace && quad.solid && output.overwrites };
                    plane(planes, output.target, mip, batches.len())[batch].writes.push(write);
                }
                for read in &pass.previous {
                    let Layout { size, mip_count: count, .. } = targets[read.target];
                    for mip in (0..count).filter(|&mip| read.other_mips || mip == quad.mip.min(count - 1)) {
                        let reach = if mip == quad.mip { read.reach } else { Reach::Anywhere };
                        let reads = &mut plane(planes, read.target, mip, batches.len())[batch].reads;
                        add_reads(quad.bounds, reach, size.mip_extent(mip), reads);
                    }
                }
            }
        }
        for target in 0..targets.len() {
            for batch in 0..batches.len() {
                let of_target = |plane: &Plane| plane.target == target;
                let is_attached =
                    planes.iter().any(|at| of_target(at) && !at.accesses[batch].writes.is_empty());
                planes
                    .iter_mut()
                    .filter(|at| of_target(at))
                    .for_each(|at| at.accesses[batch].is_attached = is_attached);
            }
        }
    }
}

impl Plane {
    pub fn written(&self) -> impl Iterator<Item = TexelBox> + Clone {
        self.accesses.iter().flat_map(|access| &access.writes).map(|write| write.bounds)
    }
}

/// The accesses of this plane, which is added if it is new.
fn plane(planes: &mut Vec<Plane>, target: usize, mip: u32, batches: usize) -> &mut [Access] {
    let index =
        planes.iter().position(|plane| (plane.target, plane.mip) == (target, mip)).unwrap_or_else(|| {
            planes.push(Plane { target, mip, accesses: vec![Access::default(); batches] });
            planes.len() - 1
        });
    &mut planes[index].accesses
}

/// Makes one quad of tiles that follow each other, since a rasteriser does extra work along each edge.
fn join_neighbours(quads: &mut Vec<ZoneQuad>, start: usize) {
    let mut end = start;
    for index in start..quads.len() {
        let mut quad = quads[index];
        // A finished row goes on to join the rows above it.
        while let Some(joined) = quads[start..end].last().and_then(|last| last.joined(&quad)) {
            (quad, end) = (joined, end - 1);
        }
        (quads[end], end) = (quad, end + 1);
    }
    quads.truncate(end);
}
