//! The mesh of a scatter pass, found and checked.

use std::sync::Arc;

use crate::geometry::MeshSize;
use crate::settings::{MAX_SCATTER_VERTICES, Scatter, ScatterMesh, Triangles};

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

/// A model with the UVs that a pass asks for, and what may be wrong with it. One from memory has no `path`.
pub(super) fn with_uvs(
    scatter: &Scatter,
    model: Arc<Triangles>,
    path: Option<&str>,
) -> Result<(Arc<Triangles>, Vec<String>), String> {
    let name = path.unwrap_or("the model");
    let mut warnings: Vec<String> =
        model.warnings.iter().map(|warning| format!("{name} {warning}")).collect();
    if let (None, Some(set @ 1..)) = (path, scatter.uv_set) {
        warnings.push(format!(
            "`uv_set` is {set}, but a model from memory has one set; make it with the UVs of that set"
        ));
    }
    match scatter.wrap_uvs {
        Some(true) => {
            let wrapped =
                model.wrapped().map_err(|cause| format!("once the UVs of {name} are wrapped, {cause}"))?;
            return Ok((wrapped, warnings));
        }
        None if model.outside > 0 => warnings.push(format!(
            "{name} has UVs outside 0 to 1 in {} of its {} triangles, and unfolds to nothing there; \
             give the pass `wrap_uvs: true`, or `wrap_uvs: false` if that is meant",
            model.outside,
            model.indices.len() / 3
        )),
        _ => {}
    }
    Ok((model, warnings))
}

/// For a scatter pass without a model.
pub(super) fn refuse_uv_options(scatter: &Scatter) -> Result<(), String> {
    if scatter.mesh != ScatterMesh::Model && (scatter.uv_set.is_some() || scatter.wrap_uvs.is_some()) {
        return Err(format!(
            "`uv_set` and `wrap_uvs` are for a `Model`, but the mesh is {:?}; leave them out",
            scatter.mesh
        ));
    }
    Ok(())
}
