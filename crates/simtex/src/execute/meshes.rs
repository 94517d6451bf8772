//! The index buffers of scatter grids.

use std::sync::{Arc, Weak};

use bevy_platform::collections::HashMap;

use super::factory::Factory;

#[derive(Default)]
pub(super) struct Grids(HashMap<(u32, u32), Weak<wgpu::Buffer>>);

impl Grids {
    /// Two triangles for each cell, over vertices numbered row by row.
    pub fn indices(&mut self, factory: &Factory, across: u32, down: u32) -> Arc<wgpu::Buffer> {
        if let Some(known) = self.0.get(&(across, down)).and_then(Weak::upgrade) {
            return known;
        }
        let row = across + 1;
        let corners = (0..down).flat_map(|y| (0..across).map(move |x| y * row + x));
        let indices: Vec<u32> =
            corners.flat_map(|at| [at, at + 1, at + row, at + row, at + 1, at + row + 1]).collect();
        let buffer = Arc::new(factory.buffer(size_of_val(&indices[..]) as u64, wgpu::BufferUsages::INDEX));
        factory.gpu.queue().write_buffer(&buffer, 0, bytemuck::cast_slice(&indices));
        self.0.retain(|_, grid| grid.strong_count() > 0);
        self.0.insert((across, down), Arc::downgrade(&buffer));
        buffer
    }
}
