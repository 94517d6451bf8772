//! The mesh of a scatter pass, found and checked.

use std::sync::Arc;

use crate::geometry::MeshSize;
use crate::settings::{MAX_SCATTER_VERTICES, ScatterMesh, Triangles};

#[derive(Clone)]
pub(crate) struct Mesh {
    pub kind: ScatterMesh,
    /// For [`ScatterMesh::Model`], and no other kind.
    pub model: Option<Arc<Triangles>>,
    pub size: MeshSize,
}

impl Mesh {
    pub(super) fn new(kind: ScatterMesh, model: Option<Arc<Triangles>>) -> Result<Self, String> {
        let (vertices, grid) = match (kind, &model) {
            (ScatterMesh::Grid(0, _) | ScatterMesh::Grid(_, 0), _) => {
                return Err(format!("the mesh {kind:?} has no cells; each side needs at least 1"));
            }
            (ScatterMesh::Grid(across, down), _) => {
                ((u64::from(across) + 1).saturating_mul(u64::from(down) + 1), [across, down])
            }
            (ScatterMesh::Points(count), _) => (count.into(), [0, 0]),
            (ScatterMesh::Triangles(count), _) => (3 * u64::from(count), [0, 0]),
            (ScatterMesh::Quads(count), _) => (4 * u64::from(count), [1, 1]),
            (ScatterMesh::Model, Some(model)) => (model.vertices.len() as u64, [0, 0]),
            (ScatterMesh::Model, None) => {
                return Err(
                    "its mesh is a `Model`, but there is none; name a file, or give the texture a `SimModel`"
                        .into(),
                );
            }
        };
        if vertices > MAX_SCATTER_VERTICES {
            return Err(format!(
                "the mesh {kind:?} has more than {MAX_SCATTER_VERTICES} vertices; use a smaller one"
            ));
        }
        Ok(Self { kind, model, size: MeshSize { vertices: vertices as u32, grid } })
    }

    pub(super) fn topology(&self) -> wgpu::PrimitiveTopology {
        match self.kind {
            ScatterMesh::Points(_) => wgpu::PrimitiveTopology::PointList,
            _ => wgpu::PrimitiveTopology::TriangleList,
        }
    }
}
