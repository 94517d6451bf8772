//! In a browser, each list of tiles gets a buffer of its own for the arguments of its indirect draws.
//!
//! Safari validates such arguments once. If they are drawn from a second time, and their buffer is then written in
//! the same encoder, it stops to wait for the GPU and validates again. The counts of all lists share one buffer,
//! which later passes write, so the arguments are copied out of it.

use bevy_platform::collections::HashMap;
use bevy_platform::collections::hash_map::Entry;
use wgpu::{Buffer, BufferUsages};

use super::buffers::COUNTS_BYTES;
use crate::execute::commands::Commands;
use crate::execute::factory::{Factory, Owner};
use crate::report::Error;

const BYTES: u64 = size_of::<wgpu::util::DrawIndirectArgs>() as u64;

/// By the index of the dispatch that made the list. They are kept from frame to frame.
#[derive(Default)]
pub(super) struct Arguments(HashMap<u32, Buffer>);

impl Arguments {
    /// Call it after each dispatch that lists tiles.
    pub fn copy(
        &mut self,
        factory: &Factory,
        commands: &mut Commands,
        counts: &Buffer,
        dispatch: u32,
    ) -> Result<(), Error> {
        if !factory.gpu.capabilities().backend.is_browser() {
            return Ok(());
        }
        let buffer = match self.0.entry(dispatch) {
            Entry::Occupied(kept) => kept.into_mut(),
            Entry::Vacant(place) => {
                place.insert(factory.buffer(Owner::SHARED, "tile draw", BYTES, BufferUsages::INDIRECT)?)
            }
        };
        commands.encoder(factory).copy_buffer_to_buffer(
            counts,
            u64::from(dispatch) * COUNTS_BYTES,
            buffer,
            0,
            BYTES,
        );
        Ok(())
    }

    pub fn get(&self, dispatch: u32) -> Option<&Buffer> {
        self.0.get(&dispatch)
    }
}
