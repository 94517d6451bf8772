//! The triangles that a scatter pass draws as [`ScatterMesh::Model`](super::ScatterMesh::Model).

use std::sync::Arc;

use bevy_ecs::prelude::*;

use super::triangles::Triangles;
use crate::report::Error;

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
