//! The params of zones on the GPU: one buffer for the frame, bound a slice at a time.

use std::ops::Range;
use std::sync::Arc;

use bevy_platform::collections::HashMap;
use wgpu::BufferUsages;

use super::bind_groups::{Bindable, Handle};
use super::factory::Factory;
use super::per_frame_buffer::PerFrameBuffer;
use crate::geometry::{ParamBlock, ParamSlice};
use crate::report::Error;

const BLOCK_BYTES: u32 = size_of::<ParamBlock>() as u32;

pub(super) struct ZoneParamBuffer {
    blocks: PerFrameBuffer,
    /// By their bytes, each with whether it was used since the last trim. They keep their bind groups alive.
    windows: HashMap<Range<u64>, (Handle, bool)>,
}

impl Default for ZoneParamBuffer {
    fn default() -> Self {
        let usage = BufferUsages::UNIFORM | BufferUsages::STORAGE;
        Self {
            blocks: PerFrameBuffer::new::<ParamBlock>("zone params", usage, BLOCK_BYTES),
            windows: HashMap::default(),
        }
    }
}

impl ZoneParamBuffer {
    pub fn fill(&mut self, factory: &Factory, blocks: &[ParamBlock]) {
        let before = self.blocks.capacity();
        self.blocks.fill(factory, blocks);
        if self.blocks.capacity() != before {
            self.windows.clear();
        }
    }

    /// What binds a slice, and its dynamic offset. With dynamic offsets, one window serves all slices of a size.
    pub fn bind(&mut self, slice: ParamSlice, is_dynamic: bool) -> Result<(Handle, u32), Error> {
        let (buffer, _) = self.blocks.holding(slice.first_block + slice.bytes.div_ceil(BLOCK_BYTES))?;
        let offset = slice.first_block * BLOCK_BYTES;
        let start = if is_dynamic { 0 } else { offset.into() };
        let window = self.windows.entry(start..start + u64::from(slice.bytes));
        let (handle, is_used) = window
            .or_insert_with_key(|bytes| (Arc::new(Bindable::Window(buffer.clone(), bytes.clone())), true));
        *is_used = true;
        Ok((handle.clone(), offset))
    }

    pub fn trim_unused(&mut self) {
        self.windows.retain(|_, (_, is_used)| std::mem::take(is_used));
    }
}
