//! The triangles that a scatter pass draws as [`ScatterMesh::Model`](super::ScatterMesh::Model).

use std::sync::Arc;

use bevy_ecs::prelude::*;
use glam::Vec3;
use simtex_shader::ModelVertex;

use crate::report::Error;

/// The most vertices in a model, and the most triangles. That many fill half of the smallest buffer limit.
const MAX_MODEL_SIZE: usize = 1 << 22;

/// A model from memory. On a texture's entity, it stands in for the file in each of that texture's passes that
/// draws a [`ScatterMesh::Model`](super::ScatterMesh::Model).
///
/// Clones share their triangles, on the GPU too. The default is a model that has not arrived, for which the
/// texture waits.
#[derive(Component, Clone, Debug, Default)]
pub struct SimModel(pub(crate) Option<Arc<Triangles>>);

impl SimModel {
    /// Each three `indices` make a triangle, which faces the side from which they run anticlockwise. UVs start at
    /// the top left. Without `normals` the triangles are flat, and without `uvs` those are 0.
    ///
    /// # Errors
    /// If the lists differ in length, an index is past their end, a number is not finite, or there are no triangles
    /// or more than about four million.
    pub fn new(
        positions: &[[f32; 3]],
        normals: &[[f32; 3]],
        uvs: &[[f32; 2]],
        indices: &[u32],
    ) -> Result<Self, Error> {
        let mut triangles = Triangles::default();
        triangles.append(positions, normals, uvs, indices).map_err(Error::setting)?;
        Ok(Self(Some(triangles.finish().map_err(Error::setting)?)))
    }
}

/// Equal if one is a clone of the other.
impl PartialEq for SimModel {
    fn eq(&self, other: &Self) -> bool {
        self.0.as_ref().map(Arc::as_ptr) == other.0.as_ref().map(Arc::as_ptr)
    }
}

/// An indexed triangle list. Every index is in range, and every number finite.
#[derive(Default)]
pub(crate) struct Triangles {
    pub vertices: Vec<ModelVertex>,
    pub indices: Vec<u32>,
    /// Some part came without UVs.
    pub lacks_uvs: bool,
}

impl Triangles {
    /// Adds a part, given as to [`SimModel::new`].
    pub fn append(
        &mut self,
        positions: &[[f32; 3]],
        normals: &[[f32; 3]],
        uvs: &[[f32; 2]],
        indices: &[u32],
    ) -> Result<(), String> {
        let count = positions.len();
        for (what, length) in [("normals", normals.len()), ("UVs", uvs.len())] {
            if length != 0 && length != count {
                return Err(format!(
                    "it has {length} {what} for {count} vertices; give all of them one, or none"
                ));
            }
        }
        if let Some(index) = indices.iter().find(|&&index| index as usize >= count) {
            return Err(format!("a triangle has the vertex {index}, but there are only {count}"));
        }
        let (corners, []) = indices.as_chunks::<3>() else {
            return Err(format!("its {} indices are not three for each triangle", indices.len()));
        };
        let added = if normals.is_empty() { indices.len() } else { count };
        check_size((self.vertices.len() + added).max(self.indices.len() / 3 + corners.len()))?;

        let first = self.vertices.len() as u32;
        let vertex = |index: usize, normal| ModelVertex {
            position: positions[index],
            normal,
            uv: uvs.get(index).copied().unwrap_or_default(),
        };
        if normals.is_empty() {
            for triangle in corners {
                let [a, b, c] = triangle.map(|index| Vec3::from(positions[index as usize]));
                let normal = (b - a).cross(c - a).normalize_or_zero().to_array();
                self.vertices.extend(triangle.map(|index| vertex(index as usize, normal)));
            }
            self.indices.extend(first..self.vertices.len() as u32);
        } else {
            self.vertices.extend(normals.iter().enumerate().map(|(index, &normal)| vertex(index, normal)));
            self.indices.extend(indices.iter().map(|index| first + index));
        }
        self.lacks_uvs |= uvs.is_empty() && !indices.is_empty();
        Ok(())
    }

    pub fn finish(self) -> Result<Arc<Self>, String> {
        if self.indices.is_empty() {
            return Err("it has no triangles; export it as a mesh with faces".into());
        }
        if !bytemuck::cast_slice::<_, f32>(&self.vertices).iter().all(|number| number.is_finite()) {
            return Err("a vertex has a number that is NaN or infinite; repair the mesh".into());
        }
        Ok(Arc::new(self))
    }
}

// The numbers are left out: there are often millions.
impl std::fmt::Debug for Triangles {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{} triangles", self.indices.len() / 3)
    }
}

pub(crate) fn check_size(count: usize) -> Result<(), String> {
    if count > MAX_MODEL_SIZE {
        return Err(format!(
            "it has more than {MAX_MODEL_SIZE} vertices or triangles; export a simpler model"
        ));
    }
    Ok(())
}
