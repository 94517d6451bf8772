//! A model's triangles, checked and ready to upload.

use std::collections::HashMap;
use std::sync::{Arc, OnceLock};

use glam::{Vec2, Vec3};
use simtex_shader::ModelVertex;

/// The most vertices in a model, and the most triangles. That many fill half of the smallest buffer limit.
const MAX_MODEL_SIZE: usize = 1 << 22;
/// Unwrapping by hand and quantising leave UVs up to about so far past the edge that they were meant for.
const UV_SLACK: f32 = 0.01;

/// An indexed triangle list. Every index is in range, and every number finite.
#[derive(Default)]
pub(crate) struct Triangles {
    pub vertices: Vec<ModelVertex>,
    pub indices: Vec<u32>,
    /// What may be wrong with it, each as the rest of a sentence that starts with its name.
    pub warnings: Vec<String>,
    /// How many triangles have UVs outside 0 to 1.
    pub outside: usize,
    lacks_uvs: bool,
    /// Kept, so that the passes that wrap one model share the result on the GPU.
    wrapped: OnceLock<Result<Arc<Self>, String>>,
}

impl Triangles {
    /// Adds a part, given as to [`SimModel::new`](super::SimModel::new).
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

    pub fn finish(mut self) -> Result<Arc<Self>, String> {
        if self.indices.is_empty() {
            return Err("it has no triangles; export it as a mesh with faces".into());
        }
        if !bytemuck::cast_slice::<_, f32>(&self.vertices).iter().all(|number| number.is_finite()) {
            return Err("a vertex has a number that is NaN or infinite; repair the mesh".into());
        }
        if self.lacks_uvs {
            self.warnings.push("has a part without UVs, whose `uv` is 0; unwrap it".into());
        } else if !self.corners().iter().any(|corners| self.has_uv_area(corners)) {
            self.warnings.push("has UVs that cover no area, and so unfolds to nothing; unwrap it".into());
        }
        let is_outside =
            |[low, high]: &[Vec2; 2]| low.min_element() < -UV_SLACK || high.max_element() > 1.0 + UV_SLACK;
        self.outside =
            self.corners().iter().map(|corners| self.uv_bounds(corners)).filter(is_outside).count();
        Ok(Arc::new(self))
    }

    /// The model as a texture that repeats sees it. Each triangle is moved from its tile of UV space to the one from
    /// 0 to 1, and one that lies in several tiles is there once for each.
    pub fn wrapped(&self) -> Result<Arc<Self>, String> {
        self.wrapped.get_or_init(|| self.wrap().map(Arc::new)).clone()
    }

    fn wrap(&self) -> Result<Self, String> {
        let (mut wrapped, mut known) = (Self::default(), HashMap::new());
        for corners in self.corners() {
            let [low, high] = self.uv_bounds(corners);
            let first = low.floor();
            let [across, down] = (high.ceil() - first).max(Vec2::ONE).to_array().map(|tiles| tiles as usize);
            check_size(across.saturating_mul(down).saturating_add(wrapped.indices.len() / 3))?;
            for tile in
                (0..down).flat_map(|y| (0..across).map(move |x| first + Vec2::new(x as f32, y as f32)))
            {
                for &index in corners {
                    let moved = known.entry((index, tile.as_i64vec2())).or_insert_with(|| {
                        let vertex = self.vertices[index as usize];
                        wrapped
                            .vertices
                            .push(ModelVertex { uv: (Vec2::from(vertex.uv) - tile).into(), ..vertex });
                        wrapped.vertices.len() as u32 - 1
                    });
                    wrapped.indices.push(*moved);
                }
            }
        }
        check_size(wrapped.vertices.len()).map(|()| wrapped)
    }

    fn corners(&self) -> &[[u32; 3]] {
        self.indices.as_chunks().0
    }

    fn uvs(&self, corners: &[u32; 3]) -> [Vec2; 3] {
        corners.map(|index| Vec2::from(self.vertices[index as usize].uv))
    }

    fn has_uv_area(&self, corners: &[u32; 3]) -> bool {
        let [a, b, c] = self.uvs(corners);
        (b - a).perp_dot(c - a) != 0.0
    }

    /// The least and the greatest UVs of a triangle.
    fn uv_bounds(&self, corners: &[u32; 3]) -> [Vec2; 2] {
        let [a, b, c] = self.uvs(corners);
        [a.min(b).min(c), a.max(b).max(c)]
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
