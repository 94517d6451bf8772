//! The index buffers of scatter grids.

use std::sync::{Arc, Weak};

use bevy_platform::collections::HashMap;

use super::factory::{Factory, Owner};
use crate::Error;

#[derive(Default)]
pub(super) struct Grids(HashMap<(u32, u32), Weak<wgpu::Buffer>>);

impl Grids {
    /// Two triangles for each cell, over vertices numbered row by row.
    pub fn indices(
        &mut self,
        factory: &Factory,
        owner: Owner<'_>,
        across: u32,
        down: u32,
    ) -> Result<Arc<wgpu::Buffer>, Error> {
        if let Some(known) = self.0.get(&(across, down)).and_then(Weak::upgrade) {
            return Ok(known);
        }
        let row = across + 1;
        let corners = (0..down).flat_map(|y| (0..across).map(move |x| y * row + x));
        let indices: Vec<u32> =
            corners.flat_map(|at| [at, at + 1, at + row, at + row, at + 1, at + row + 1]).collect();
        let bytes: &[u8] = bytemuck::cast_slice(&indices);
        let buffer =
            Arc::new(factory.buffer(owner, "grid", bytes.len() as u64, wgpu::BufferUsages::INDEX)?);
        factory.write(owner, &buffer, bytes)?;
        self.0.retain(|_, grid| grid.strong_count() > 0);
        self.0.insert((across, down), Arc::downgrade(&buffer));
        Ok(buffer)
    }
}
