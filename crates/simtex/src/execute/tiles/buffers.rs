//! The storage buffers that the compute passes of all textures share.

use std::sync::Arc;

use wgpu::{Buffer, BufferUsages};

use super::arguments::Arguments;
use crate::execute::bind_groups::{Bindable, Handle};
use crate::execute::factory::{Factory, Owner};
use crate::plan::{BLOCK_BYTES, Rect, TilePlan};
use crate::report::Error;

/// `Counts` of `tiles.wgsl`: the arguments of a draw of four vertices, and an area.
pub(super) type DispatchCounts = [u32; 5];
pub(super) const COUNTS_BYTES: u64 = size_of::<DispatchCounts>() as u64;
pub(super) const RECT_BYTES: u64 = size_of::<Rect>() as u64;

#[derive(Default)]
pub(super) struct Buffers {
    pub arena: Growing,
    /// The arena before it grew, until its maps have been moved.
    pub outgrown: Option<Buffer>,
    pub list: Growing,
    pub counts: Growing,
    boxes: Growing,
    pub arguments: Arguments,
}

#[derive(Default)]
pub(super) struct Growing(Option<(Buffer, Handle)>);

impl Buffers {
    /// Makes room for a frame's dispatches, and uploads what they start from.
    pub fn prepare(&mut self, factory: &Factory, plan: &TilePlan) -> Result<(), Error> {
        let arena_bytes = u64::from(plan.arena_blocks) * BLOCK_BYTES;
        self.outgrown = self.arena.grow(factory, "tile maps", arena_bytes, BufferUsages::COPY_SRC)?;
        let usage = BufferUsages::VERTEX | BufferUsages::COPY_SRC;
        self.list.grow(factory, "awake tiles", u64::from(plan.list_length) * RECT_BYTES, usage)?;

        let counts: Vec<DispatchCounts> = vec![[4, 0, 0, 0, 0]; plan.dispatches.len()];
        let usage = BufferUsages::INDIRECT | BufferUsages::COPY_SRC;
        self.counts.fill(factory, "tile counts", bytemuck::cast_slice(&counts), usage)?;
        self.boxes.fill(factory, "changed boxes", bytemuck::cast_slice(&plan.boxes), BufferUsages::empty())
    }

    /// In the order of their bindings.
    pub fn handles(&self) -> Result<[&Handle; 4], Error> {
        Ok([self.arena.get()?.1, self.list.get()?.1, self.counts.get()?.1, self.boxes.get()?.1])
    }
}

impl Growing {
    pub fn get(&self) -> Result<(&Buffer, &Handle), Error> {
        let (buffer, handle) = self.0.as_ref().ok_or_else(|| Error::gpu("the tiles have no buffer"))?;
        Ok((buffer, handle))
    }

    /// Returns the buffer that a larger one has replaced.
    fn grow(
        &mut self,
        factory: &Factory,
        purpose: &str,
        bytes: u64,
        usage: BufferUsages,
    ) -> Result<Option<Buffer>, Error> {
        if self.0.as_ref().is_some_and(|(buffer, _)| buffer.size() >= bytes) {
            return Ok(None);
        }
        let buffer = factory.buffer(Owner::SHARED, purpose, bytes, usage | BufferUsages::STORAGE)?;
        Ok(self.0.replace((buffer.clone(), Arc::new(Bindable::Buffer(buffer)))).map(|(old, _)| old))
    }

    fn fill(
        &mut self,
        factory: &Factory,
        purpose: &str,
        bytes: &[u8],
        usage: BufferUsages,
    ) -> Result<(), Error> {
        self.grow(factory, purpose, bytes.len().max(1024).next_power_of_two() as u64, usage)?;
        if bytes.is_empty() { Ok(()) } else { factory.write(Owner::SHARED, self.get()?.0, bytes) }
    }
}
