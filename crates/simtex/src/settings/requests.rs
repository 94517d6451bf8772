//! Work that is asked for once.

use std::ops::{Bound, RangeBounds};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use bevy_ecs::entity::{EntityMapper, MapEntities};
use bevy_ecs::prelude::*;
#[cfg(feature = "reflect")]
use bevy_reflect::{ReflectDeserialize, ReflectSerialize};
use glam::{IVec2, UVec2, UVec3, Vec2};
use simtex_image::Texels;

use super::{MAX_ZONES, Wrap, Zone};
use crate::device::Layout;
use crate::state::{PartLoad, Reply};

/// Asks a texture or a buffer for work in the next frame.
///
/// Requests only record. They run with the settings in force at the start of the next frame, and they are
/// kept for as long as the texture is loading or broken.
#[derive(Component, Clone, Debug, Default)]
#[cfg_attr(
    feature = "reflect",
    derive(bevy_reflect::Reflect),
    reflect(opaque, Component, Serialize, Deserialize)
)]
#[component(map_entities, on_discard = crate::report::abandon_reads)]
pub struct Requests {
    pub(crate) initialize: bool,
    pub(crate) updates: u64,
    pub(crate) stamps: Vec<Zone>,
    pub(crate) transfers: Vec<(Ticket, Transfer)>,
    pub(crate) reads: Vec<(ReadbackId, Place)>,
    pub(crate) restart: bool,
    pub(crate) load: Option<Box<PartLoad>>,
    pub(crate) saves: Vec<Reply>,
    /// Appending these cancels the requests that they are appended to.
    cancels: bool,
    pub(crate) cancelled_reads: Vec<ReadbackId>,
}

super::serialize::serialize_as_default!(Requests);

impl Requests {
    /// Initialises the texture, before the frame's stamps and updates.
    pub fn initialize(&mut self) {
        self.initialize = true;
    }

    /// Starts the texture anew in the same GPU texture: it initialises, whatever its mode, `OnLoad` updates
    /// run again, and its period and emitters begin again.
    pub fn restart(&mut self) {
        (self.restart, self.initialize) = (true, true);
    }

    /// Runs so many updates, on top of those that its mode gives.
    pub fn update(&mut self, count: u32) {
        self.updates = self.updates.saturating_add(count.into());
    }

    /// Draws a zone once, before the frame's updates.
    pub fn stamp(&mut self, zone: Zone) {
        // One past the limit is enough to be refused; a broken texture must not hoard more.
        if self.stamps.len() <= MAX_ZONES {
            self.stamps.push(zone);
        }
    }

    /// Copies texels into this texture, before any texture's other work.
    pub fn copy(&mut self, copy: TextureCopy) {
        self.transfers.push((Ticket::next(), Transfer::Copy(copy)));
    }

    /// Copies every layer and mip of `source`, which has the same size and as many mips. It runs with the copies.
    pub fn copy_all(&mut self, source: Entity) {
        self.transfers.push((Ticket::next(), Transfer::CopyAll(source)));
    }

    /// Moves the texture like a window over an endless plane: texel (x, y) takes what (x, y) + `by` held, and what
    /// comes into view is initialised. Shaders see the sum of all scrolls as `crt.origin`. It runs with the copies.
    ///
    /// A texture's outputs and a group's members move too, unless they are asked to scroll themselves in that frame.
    pub fn scroll(&mut self, by: IVec2) {
        if by != IVec2::ZERO {
            self.transfers.push((Ticket::next(), Transfer::Scroll(by)));
        }
    }

    /// Puts texels from the CPU into a region. It runs with the copies.
    ///
    /// Where the region has no size or count of layers, the texels give it. Texels of another format are
    /// converted by value.
    pub fn write(&mut self, region: Region, texels: impl Into<Arc<Texels>>) {
        self.transfers.push((Ticket::next(), Transfer::Write(region, texels.into())));
    }

    /// Puts elements from the CPU into a buffer, from the index `first` on. It runs with the copies.
    ///
    /// A `T` must be as large as the buffer's element, padding included. If it is not, an [`Error`](crate::Error)
    /// message tells the element's layout.
    pub fn write_elements<T: bytemuck::Pod>(&mut self, first: u32, elements: &[T]) {
        let (stride, bytes) =
            (size_of::<T>(), bytemuck::try_cast_slice(elements).unwrap_or_default().to_vec());
        if !elements.is_empty() {
            self.transfers.push((Ticket::next(), Transfer::WriteElements { first, stride, bytes }));
        }
    }

    /// Regenerates the mips from the base level, in turn with the requested copies.
    pub fn generate_mips(&mut self) {
        self.transfers.push((Ticket::next(), Transfer::GenerateMips));
    }

    /// Reads texels as they are after the frame's work, without stalling.
    /// They arrive some frames later, in a [`Readback`](crate::Readback) message with the returned id,
    /// which is also an event for observers of the texture. If none will come, a
    /// [`ReadbackFailed`](crate::ReadbackFailed) does.
    pub fn read(&mut self, region: Region) -> ReadbackId {
        self.read_place(Place::Region(region))
    }

    /// [Reads](Self::read) the texel at a uv, through all layers. The texture's wrap mode applies.
    pub fn read_at(&mut self, uv: Vec2) -> ReadbackId {
        self.read_place(Place::Uv(uv))
    }

    /// [Reads](Self::read) a buffer's elements, such as `..` for all. [`Readback::elements`](crate::Readback::elements)
    /// gives them.
    pub fn read_elements(&mut self, range: impl RangeBounds<u32>) -> ReadbackId {
        let first = match range.start_bound() {
            Bound::Included(&first) => first,
            Bound::Excluded(before) => before.saturating_add(1),
            Bound::Unbounded => 0,
        };
        let end = match range.end_bound() {
            Bound::Included(last) => Some(last.saturating_add(1)),
            Bound::Excluded(&end) => Some(end),
            Bound::Unbounded => None,
        };
        self.read(Region::of_elements(first, end.map(|end| end.saturating_sub(first))))
    }

    fn read_place(&mut self, place: Place) -> ReadbackId {
        let id = ReadbackId(Ticket::next());
        self.reads.push((id, place));
        id
    }

    /// Drops all that has been asked and has not run, as while the texture is loading or broken.
    pub fn cancel(&mut self) {
        *self = Self { cancels: true, cancelled_reads: self.pending_reads().collect(), ..Self::default() };
    }

    /// The reads that have neither run nor been reported as failed.
    pub fn pending_reads(&self) -> impl Iterator<Item = ReadbackId> {
        self.cancelled_reads.iter().copied().chain(self.reads.iter().map(|&(id, _)| id))
    }

    /// Whether nothing is asked for.
    pub fn is_empty(&self) -> bool {
        !self.initialize
            && self.updates == 0
            && self.stamps.is_empty()
            && self.transfers.is_empty()
            && self.reads.is_empty()
            && self.load.is_none()
            && self.saves.is_empty()
    }

    /// Adds requests that were gathered elsewhere, such as on another thread or in another world.
    pub fn append(&mut self, later: Self) {
        if later.cancels {
            self.cancel();
        }
        self.cancelled_reads.extend(later.cancelled_reads);
        self.restart |= later.restart;
        self.initialize |= later.initialize;
        self.updates = self.updates.saturating_add(later.updates);
        later.stamps.into_iter().for_each(|zone| self.stamp(zone));
        self.transfers.extend(later.transfers);
        self.reads.extend(later.reads);
        self.load = later.load.or(self.load.take());
        self.saves.extend(later.saves);
    }
}

impl MapEntities for Requests {
    fn map_entities<M: EntityMapper>(&mut self, mapper: &mut M) {
        for (_, transfer) in &mut self.transfers {
            if let Transfer::Copy(TextureCopy { source, .. }) | Transfer::CopyAll(source) = transfer {
                source.map_entities(mapper);
            }
        }
    }
}

/// A request's place in line. Copies run in the order asked, whichever textures they were asked of.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Ticket(u64);

impl Ticket {
    fn next() -> Self {
        static NEXT: AtomicU64 = AtomicU64::new(0);
        Self(NEXT.fetch_add(1, Ordering::Relaxed))
    }
}

/// Work that runs before every texture's passes.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Transfer {
    Copy(TextureCopy),
    CopyAll(Entity),
    Scroll(IVec2),
    Write(Region, Arc<Texels>),
    WriteElements { first: u32, stride: usize, bytes: Vec<u8> },
    GenerateMips,
}

impl Transfer {
    /// The texture that it copies from.
    pub fn source(&self) -> Option<Entity> {
        match *self {
            Self::Copy(TextureCopy { source, .. }) | Self::CopyAll(source) => Some(source),
            Self::Scroll(_) | Self::Write(..) | Self::WriteElements { .. } | Self::GenerateMips => None,
        }
    }
}

/// What a read asks for.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Place {
    Region(Region),
    Uv(Vec2),
}

impl Place {
    pub(crate) fn region(self, layout: &Layout) -> Result<Region, String> {
        let uv = match self {
            Self::Region(region) => return Ok(region),
            Self::Uv(uv) if uv.is_finite() => uv,
            Self::Uv(uv) => return Err(format!("the uv is {uv}; it must be finite")),
        };
        let texel = |axis: usize| {
            let side = f64::from(layout.size.extent()[axis]);
            let at = (f64::from(uv[axis]) * side).floor();
            let inside = match layout.sampler.wraps()[axis] {
                Wrap::Clamp => at.min(side - 1.0),
                Wrap::Repeat => at.rem_euclid(side),
                Wrap::Mirror => at.rem_euclid(2.0 * side).min((-1.0 - at).rem_euclid(2.0 * side)),
            };
            inside as u32
        };
        Ok(Region::texel(UVec2::new(texel(0), texel(1))))
    }
}

/// Tells which [`Requests::read`] a [`Readback`](crate::Readback) answers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ReadbackId(Ticket);

/// A box of texels in one mip of a texture. The default is the whole base level.
///
/// A buffer counts as one row, with a texel for each element.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Region {
    /// The top left texel.
    pub origin: UVec2,
    /// Without one it reaches the far corner.
    pub size: Option<UVec2>,
    /// The first face, slice or layer.
    pub layer: u32,
    /// How many of those. Without a count it reaches the last.
    pub layers: Option<u32>,
    /// The mip level.
    pub mip: u32,
}

impl Region {
    /// A rectangle, through all layers.
    pub fn new(origin: UVec2, size: UVec2) -> Self {
        Self { origin, size: Some(size), ..Self::default() }
    }

    /// One texel, through all layers.
    pub fn texel(at: UVec2) -> Self {
        Self::new(at, UVec2::ONE)
    }

    /// Narrows it to one face, slice or layer.
    pub fn with_layer(self, layer: u32) -> Self {
        Self { layer, layers: Some(1), ..self }
    }

    /// Sets [`mip`](Self::mip).
    pub fn with_mip(self, mip: u32) -> Self {
        Self { mip, ..self }
    }

    /// Without a count it reaches the buffer's end.
    pub(crate) fn of_elements(first: u32, count: Option<u32>) -> Self {
        Self {
            origin: UVec2::new(first, 0),
            size: count.map(|count| UVec2::new(count, 1)),
            ..Self::default()
        }
    }

    pub(crate) fn corner(&self) -> UVec3 {
        self.origin.extend(self.layer)
    }

    /// Its size in a texture of this layout, or why it does not fit.
    pub(crate) fn check(&self, layout: &Layout) -> Result<UVec3, String> {
        let extent = layout.size.mip_extent(self.mip);
        let (corner, size) = (self.corner(), self.size_in(extent));
        if self.mip >= layout.mip_count {
            Err(format!("there is no mip {}; the texture has {}", self.mip, layout.mip_count))
        } else if size.min_element() > 0 && corner.saturating_add(size).cmple(extent).all() {
            Ok(size)
        } else if layout.is_buffer {
            Err(format!(
                "the range of {} elements from index {} is empty, or reaches past the buffer's {}",
                size.x, corner.x, extent.x
            ))
        } else {
            Err(format!(
                "the region of size {size} at {corner} is empty, or reaches past the extent {extent}"
            ))
        }
    }

    /// Its size in a mip of this extent.
    pub(crate) fn size_in(&self, extent: UVec3) -> UVec3 {
        let rest = extent.saturating_sub(self.corner());
        self.size.unwrap_or(rest.truncate()).extend(self.layers.unwrap_or(rest.z))
    }
}

/// A copy of texels, for [`Requests::copy`] on the destination. The formats must be equal, apart from sRGB.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct TextureCopy {
    /// A simulated texture, the destination itself, or a [`HostTexture`](crate::HostTexture). For a buffer, another
    /// buffer with the same element.
    pub source: Entity,
    /// What is taken from the source.
    pub region: Region,
    /// Where the region's top left texel lands.
    pub to_origin: UVec2,
    /// Where the region's first layer lands.
    pub to_layer: u32,
    /// The destination's mip level.
    pub to_mip: u32,
}

impl TextureCopy {
    /// Copies a region of `source` to the destination's top left corner.
    pub fn new(source: Entity, region: Region) -> Self {
        Self { source, region, to_origin: UVec2::ZERO, to_layer: 0, to_mip: 0 }
    }

    pub(crate) fn to_corner(self) -> UVec3 {
        self.to_origin.extend(self.to_layer)
    }

    /// Sets [`to_origin`](Self::to_origin).
    pub fn with_origin(self, to_origin: UVec2) -> Self {
        Self { to_origin, ..self }
    }

    /// Sets [`to_layer`](Self::to_layer).
    pub fn with_layer(self, to_layer: u32) -> Self {
        Self { to_layer, ..self }
    }

    /// Sets [`to_mip`](Self::to_mip).
    pub fn with_mip(self, to_mip: u32) -> Self {
        Self { to_mip, ..self }
    }
}
