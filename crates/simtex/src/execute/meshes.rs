//! The buffers of scatter meshes, shared by the passes that draw the same one.

use std::ops::Range;
use std::sync::{Arc, Weak};

use bevy_platform::collections::HashMap;
use wgpu::BufferUsages;

use super::factory::{Factory, Owner};
use crate::prepare::Mesh;
use crate::report::Error;
use crate::settings::ScatterMesh;

pub(super) struct GpuMesh {
    /// It keeps a model's address from being reused while that is a key.
    mesh: Mesh,
    /// With their count. Without them the vertices are drawn in order.
    indices: Option<(wgpu::Buffer, u32)>,
    vertices: Option<wgpu::Buffer>,
}

/// By the kind, and a model's address.
#[derive(Default)]
pub(super) struct Meshes(HashMap<(ScatterMesh, Option<usize>), Weak<GpuMesh>>);

impl Meshes {
    pub fn get(&mut self, factory: &Factory, owner: Owner<'_>, mesh: &Mesh) -> Result<Arc<GpuMesh>, Error> {
        let key = (mesh.kind, mesh.model.as_ref().map(|model| Arc::as_ptr(model).addr()));
        if let Some(known) = self.0.get(&key).and_then(Weak::upgrade) {
            return Ok(known);
        }
        let made = Arc::new(GpuMesh::new(factory, owner, mesh)?);
        // Only when the map would grow, so that many new meshes take linear time.
        if self.0.len() == self.0.capacity() {
            self.0.retain(|_, mesh| mesh.strong_count() > 0);
        }
        self.0.insert(key, Arc::downgrade(&made));
        Ok(made)
    }
}

impl GpuMesh {
    fn new(factory: &Factory, owner: Owner<'_>, mesh: &Mesh) -> Result<Self, Error> {
        let upload = |purpose, usage, bytes: &[u8]| {
            let buffer = factory.buffer(owner, purpose, bytes.len() as u64, usage)?;
            factory.write(owner, &buffer, bytes).map(|()| buffer)
        };
        let list = index_list(mesh, factory.gpu.is_gl());
        let indices =
            (!list.is_empty()).then(|| upload("indices", BufferUsages::INDEX, bytemuck::cast_slice(&list)));
        let vertices = (mesh.model.as_ref())
            .map(|model| upload("vertices", BufferUsages::VERTEX, bytemuck::cast_slice(&model.vertices)));
        Ok(Self {
            mesh: mesh.clone(),
            indices: indices.transpose()?.map(|buffer| (buffer, list.len() as u32)),
            vertices: vertices.transpose()?,
        })
    }

    /// Draws it once in each of these quads.
    pub fn draw(&self, pass: &mut wgpu::RenderPass<'_>, quads: Range<u32>) {
        if let Some(vertices) = &self.vertices {
            pass.set_vertex_buffer(1, vertices.slice(..));
        }
        match &self.indices {
            Some((indices, count)) => {
                pass.set_index_buffer(indices.slice(..), wgpu::IndexFormat::Uint32);
                pass.draw_indexed(0..*count, 0, quads);
            }
            None => pass.draw(0..self.mesh.size.vertices, quads),
        }
    }
}

/// Empty for a mesh that needs no indices.
fn index_list(mesh: &Mesh, is_gl: bool) -> Vec<u32> {
    let cell = |at: u32, row: u32| [at, at + 1, at + row, at + row, at + 1, at + row + 1];
    let mut indices: Vec<u32> = match mesh.kind {
        // The vertices are numbered row by row.
        ScatterMesh::Grid(across, down) => {
            let corners = (0..down).flat_map(|y| (0..across).map(move |x| y * (across + 1) + x));
            corners.flat_map(|at| cell(at, across + 1)).collect()
        }
        ScatterMesh::Quads(count) => (0..count).flat_map(|quad| cell(4 * quad, 2)).collect(),
        ScatterMesh::Triangles(_) if is_gl => (0..mesh.size.vertices).collect(),
        ScatterMesh::Triangles(_) | ScatterMesh::Points(_) => Vec::new(),
        ScatterMesh::Model => mesh.model.iter().flat_map(|model| &model.indices).copied().collect(),
    };
    // A triangle's flat varyings come from its first vertex, but OpenGL takes them from the last.
    if is_gl {
        indices.chunks_exact_mut(3).for_each(|triangle| triangle.rotate_left(1));
    }
    indices
}
