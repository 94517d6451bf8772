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
        let triangles = corners.flat_map(|at| [[at, at + 1, at + row], [at + row, at + 1, at + row + 1]]);
        let backend = factory.gpu.adapter().get_info().backend;
        let indices: Vec<u32> = triangles.flat_map(|triangle| first_provokes(triangle, backend)).collect();
        let bytes: &[u8] = bytemuck::cast_slice(&indices);
        let buffer =
            Arc::new(factory.buffer(owner, "grid", bytes.len() as u64, wgpu::BufferUsages::INDEX)?);
        factory.write(owner, &buffer, bytes)?;
        self.0.retain(|_, grid| grid.strong_count() > 0);
        self.0.insert((across, down), Arc::downgrade(&buffer));
        Ok(buffer)
    }
}

/// Orders a triangle so that its first vertex gives the flat varyings. OpenGL takes them from the last.
fn first_provokes([first, second, third]: [u32; 3], backend: wgpu::Backend) -> [u32; 3] {
    if backend == wgpu::Backend::Gl { [second, third, first] } else { [first, second, third] }
}
