//! A list of zones, ready to be planned.

use glam::{UVec3, Vec3};
use simtex_shader::{Counted, Quad, Reach};

use super::{Canvas, MaterialParams, TexelBox, ZoneParams};
use crate::settings::{MAX_QUADS, MAX_ZONE_PARAM_BYTES, MAX_ZONES, Zone};

/// All that the planner may know of a pass. A *target* is a texture that its material draws to: the texture itself
/// is target 0.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct PassTraits {
    /// By ascending location.
    pub outputs: Vec<PassOutput>,
    /// By ascending target.
    pub previous: Vec<PreviousRead>,
    /// What it leaves in a texel can depend on what was there: it blends.
    pub blends: bool,
    pub reads_clock: bool,
    /// What it writes to a texel can depend on which quad drew it.
    pub reads_zone: bool,
    pub reads_turn: bool,
    /// It reads a target as the passes before it have left it, with no swap between.
    pub reads_targets: bool,
    pub mesh: Option<MeshSize>,
    pub kernel: Option<KernelTraits>,
    /// Set if the GPU counts its threads or its mesh.
    pub count: Option<Count>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct KernelTraits {
    /// Without them it has one for each texel of the mip.
    pub threads: Option<UVec3>,
    pub workgroup_size: UVec3,
    /// Its `crt_store` goes to a buffer that holds the texels meanwhile.
    pub packs: bool,
}

/// A number that a pass takes from the start of a buffer.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Count {
    pub of: Counted,
    pub most: u32,
    /// The target that holds it. Without one, the input at [`COUNT_BINDING`] does.
    pub target: Option<usize>,
}

/// They stand where the numbers of the author's bindings do, for the buffer with a count and for what `crt_store` writes.
pub(crate) const COUNT_BINDING: u32 = u32::MAX;
pub(crate) const STORE_LOCATION: u32 = u32::MAX;

/// A colour that a pass returns, or something that a kernel writes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct PassOutput {
    /// For a kernel, its `@binding` or [`STORE_LOCATION`].
    pub location: u32,
    pub target: usize,
    /// It replaces all of each texel that it covers: it neither blends, masks nor discards.
    pub overwrites: bool,
}

/// What a pass reads of one target's `previous`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct PreviousRead {
    pub target: usize,
    /// In the mip that is drawn.
    pub reach: Reach,
    pub other_mips: bool,
}

/// What a scatter pass's vertex stage is told of its mesh.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct MeshSize {
    pub vertices: u32,
    /// The cells across and down, for `crt_grid`.
    pub grid: [u32; 2],
}

impl PassTraits {
    pub fn overwrites(&self, target: usize) -> bool {
        self.outputs.iter().any(|output| output.target == target && output.overwrites)
    }

    /// The two can draw in one render pass.
    pub fn attaches_like(&self, other: &Self) -> bool {
        let attachment = |output: &PassOutput| (output.location, output.target);
        self.kernel.or(other.kernel).is_none()
            && self.outputs.iter().map(attachment).eq(other.outputs.iter().map(attachment))
    }
}

/// One connected part of a zone, with the pass that draws it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct ZoneQuad {
    pub quad: Quad,
    /// Holds every texel that it may write.
    pub bounds: TexelBox,
    /// The level that it is drawn on, and that its texels count in.
    pub mip: u32,
    /// It covers every texel of `bounds`.
    pub solid: bool,
    /// It is drawn as `bounds`, by a pass that cannot tell one quad from another.
    pub joins: bool,
    /// Its quad reaches past `bounds`, and must be clipped to them.
    pub overhangs: bool,
    /// An index into the material's passes.
    pub pass: usize,
    /// Its set among the list's [`ZoneParams`], if it has params of its own.
    pub params: Option<u32>,
    /// How many swaps come before it. Quads with the same count read the same `previous`.
    pub swaps: u32,
    /// Its `crt.turn`, or 0 if its pass does not read that.
    pub turn: u32,
}

impl ZoneQuad {
    /// The texels that it covers in one layer.
    pub fn area(&self) -> u64 {
        let (Quad { edge_x: [a, b], edge_y: [c, d], .. }, size) = (self.quad, self.bounds.size());
        let of_bounds = u64::from(size.x) * u64::from(size.y);
        if self.solid { of_bounds } else { of_bounds.min((a * d - b * c).abs() as u64) }
    }

    /// Doubles the quad, so that its first triangle covers the bounds and no diagonal runs through it. It grows
    /// towards the texture's middle, since the border would cut the triangle in two again.
    pub fn overhang(&mut self, extent: UVec3) {
        let TexelBox { min, max } = self.bounds;
        let (is_far, size) = ((min + max).cmpgt(extent), self.bounds.size().as_vec3());
        let corner = UVec3::select(is_far, max, min).as_vec3();
        self.quad = rectangle(corner, 2.0 * Vec3::select(is_far, -size, size), self.quad);
        self.overhangs = true;
    }

    /// One quad that draws just what these two do, if they lie side by side.
    pub fn joined(&self, other: &Self) -> Option<Self> {
        let fits = self.joins
            && other.joins
            && (self.pass, self.params, self.mip) == (other.pass, other.params, other.mip)
            && self.bounds.abuts(other.bounds);
        fits.then(|| {
            let bounds = self.bounds.hull(other.bounds);
            Self {
                quad: rectangle(bounds.min.as_vec3(), bounds.size().as_vec3(), self.quad),
                bounds,
                ..*self
            }
        })
    }
}

fn rectangle(corner: Vec3, size: Vec3, rest: Quad) -> Quad {
    Quad { corner: [corner.x, corner.y], edge_x: [size.x, 0.0], edge_y: [0.0, size.y], ..rest }
}

/// The pass that draws a zone.
pub(crate) struct ZonePass<'a> {
    /// Among the material's.
    pub index: usize,
    pub traits: &'a PassTraits,
    pub params: &'a MaterialParams,
}

/// The quads of one update, or of a frame's stamps, in the order that the author gave.
#[derive(Clone, Debug, Default)]
pub(crate) struct DrawList {
    pub quads: Vec<ZoneQuad>,
    /// The swaps in all, those before zones that cover nothing included.
    pub swaps: u32,
    pub params: ZoneParams,
    zones: u32,
    /// As `zones`, with their repeats.
    repeats: usize,
    /// The layers of all quads.
    layers: u64,
    /// A zone was refused for a limit that those before it had more than half used up.
    is_full: bool,
}

impl DrawList {
    /// Adds a zone. The first one, and any with `swap`, comes after a swap. A failure changes nothing that is drawn.
    pub fn push(
        &mut self,
        canvas: &Canvas,
        zone: &Zone,
        swap: bool,
        ZonePass { index: pass, traits, params: material }: ZonePass<'_>,
    ) -> Result<(), String> {
        let (before, repeat) = (self.quads.len(), zone.repeat as usize);
        let is_crowded = size_of_val(&self.params.blocks[..]) > MAX_ZONE_PARAM_BYTES / 2;
        let params = self.params.add(&zone.params, material).inspect_err(|_| self.is_full |= is_crowded)?;
        let swaps = self.swaps + u32::from(swap || self.zones == 0);
        canvas.place(zone, traits.mesh.is_some(), |part| {
            let quad = Quad { zone: self.zones, ..part.quad };
            self.quads.push(ZoneQuad {
                quad,
                bounds: part.bounds,
                mip: zone.mip,
                solid: part.solid,
                joins: part.solid && !traits.reads_zone && traits.kernel.is_none(),
                overhangs: traits.mesh.is_some(),
                pass,
                params,
                swaps,
                turn: if traits.reads_turn { zone.first_turn } else { 0 },
            });
        })?;
        let once = before..self.quads.len();
        let quads = before as u64 + once.len() as u64 * repeat as u64;
        Self::check_room((self.repeats + repeat) as u64, quads).inspect_err(|_| {
            self.quads.truncate(before);
            self.is_full |= self.repeats > MAX_ZONES / 2 || before > MAX_QUADS / 2;
        })?;
        for later in (1..zone.repeat).take_while(|_| !once.is_empty()) {
            let start = self.quads.len();
            self.quads.extend_from_within(once.clone());
            for quad in &mut self.quads[start..] {
                quad.swaps += later;
                quad.turn = quad.turn.wrapping_add(if traits.reads_turn { later } else { 0 });
            }
        }
        self.swaps = swaps + zone.repeat - 1;
        self.zones += 1;
        self.repeats += repeat;
        self.layers += self.quads[before..].iter().map(|quad| u64::from(quad.bounds.size().z)).sum::<u64>();
        Ok(())
    }

    /// It is the number of zones that is too much, and not one of them.
    pub fn is_full(&self) -> bool {
        self.is_full
    }

    /// Whether a list can hold so many zones with their repeats, and so many pieces of them.
    pub fn check_room(repeats: u64, quads: u64) -> Result<(), String> {
        if repeats > MAX_ZONES as u64 {
            Err(format!("with their repeats there are more than {MAX_ZONES} zones; lower `repeat`"))
        } else if quads > MAX_QUADS as u64 {
            Err(format!("wrapping cuts the zones into more than {MAX_QUADS} pieces; make them smaller"))
        } else {
            Ok(())
        }
    }

    /// The most draws, or swaps, that it can take.
    pub fn work(&self) -> u64 {
        self.layers.max(self.swaps.into())
    }
}
