//! One part of a glTF mesh: its triangles, and how morph targets, joints and nodes move its vertices.

use glam::{Affine2, Mat3, Mat4, Vec2, Vec3};

use super::json::{Primitive, Whole};
use super::{Document, damaged};
use crate::settings::Triangles;

/// OpenGL's numbers for the ways of making triangles. Lower ones are points and lines.
const LIST: usize = 4;
const STRIP: usize = 5;
const FAN: usize = 6;

/// A primitive's triangles, in its mesh's own space.
pub(super) struct Part {
    positions: Vec<[f32; 3]>,
    normals: Vec<[f32; 3]>,
    uvs: Vec<[f32; 2]>,
    indices: Vec<u32>,
}

impl Part {
    /// Reads it with this UV attribute, and its morph targets at these weights. `None` if it has no triangles.
    pub fn read(
        document: &Document,
        primitive: &Primitive,
        uvs: &str,
        weights: &[f32],
    ) -> Result<Option<Self>, String> {
        let mode @ (LIST | STRIP | FAN) = primitive.mode.map_or(LIST, |mode| mode.0) else { return Ok(None) };
        let positions = morphed(document, primitive, "POSITION", weights)?;
        let order = match primitive.indices {
            Some(indices) => document.indices(indices)?,
            None => (0..positions.len() as u32).collect(),
        };
        let indices = triangle_list(mode, order);
        if positions.is_empty() || indices.is_empty() {
            return Ok(None);
        }
        let normals = morphed(document, primitive, "NORMAL", weights)?;
        Ok(Some(Self { positions, normals, uvs: morphed(document, primitive, uvs, weights)?, indices }))
    }

    pub fn transform_uvs(&mut self, transform: Affine2) {
        self.uvs.iter_mut().for_each(|uv| *uv = transform.transform_point2(Vec2::from(*uv)).into());
    }

    /// The transform of each vertex: the mean of its joints', by their weights. `None` if it follows no joints.
    pub fn skin(
        &self,
        document: &Document,
        primitive: &Primitive,
        joints: &[Mat4],
    ) -> Result<Option<Vec<Mat4>>, String> {
        let attribute = |name: &str, set: u32| primitive.attributes.get(&format!("{name}_{set}"));
        let sets: Vec<(&Whole, &Whole)> =
            (0..).map_while(|set| attribute("JOINTS", set).zip(attribute("WEIGHTS", set))).collect();
        if joints.is_empty() || sets.is_empty() {
            return Ok(None);
        }
        let mut sums = vec![Mat4::ZERO; self.positions.len()];
        for (indices, weights) in sets {
            let (indices, weights) =
                (document.vectors::<4>(Some(indices))?, document.vectors::<4>(Some(weights))?);
            for (sum, (indices, weights)) in sums.iter_mut().zip(indices.into_iter().zip(weights)) {
                for (index, weight) in indices.into_iter().zip(weights).filter(|&(_, weight)| weight != 0.0) {
                    *sum +=
                        *joints.get(index as usize).ok_or_else(|| damaged("a vertex has no such joint"))?
                            * weight;
                }
            }
        }
        // The last element is the sum of the weights, which rounding keeps from being 1.
        let mean = |sum: Mat4| if sum.w_axis.w > 0.0 { sum * sum.w_axis.w.recip() } else { joints[0] };
        Ok(Some(sums.into_iter().map(mean).collect()))
    }

    /// Adds it to a model, with each vertex moved by the transform for its index.
    pub fn append_to(
        &self,
        triangles: &mut Triangles,
        transform: impl Fn(usize) -> Mat4,
    ) -> Result<(), String> {
        let place = |(index, &at): (usize, &[f32; 3])| transform(index).transform_point3(at.into()).into();
        let turn = |(index, &normal): (usize, &[f32; 3])| turn_normal(transform(index), normal.into()).into();
        let positions: Vec<[f32; 3]> = self.positions.iter().enumerate().map(place).collect();
        let normals: Vec<[f32; 3]> = self.normals.iter().enumerate().map(turn).collect();
        let mut indices = self.indices.clone();
        // A mirrored triangle keeps the side that it faces.
        for triangle in indices.chunks_exact_mut(3) {
            if Mat3::from_mat4(transform(triangle[0] as usize)).determinant() < 0.0 {
                triangle.reverse();
            }
        }
        triangles.append(&positions, &normals, &self.uvs, &indices)
    }
}

/// An attribute, with each morph target's change to it added by that target's weight.
fn morphed<const N: usize>(
    document: &Document,
    primitive: &Primitive,
    name: &str,
    weights: &[f32],
) -> Result<Vec<[f32; N]>, String> {
    let mut values = document.vectors::<N>(primitive.attributes.get(name))?;
    for (target, &weight) in primitive.targets.iter().zip(weights).filter(|&(_, &weight)| weight != 0.0) {
        let changes = document.vectors::<N>(target.get(name))?;
        for (value, change) in values.as_flattened_mut().iter_mut().zip(changes.as_flattened()) {
            *value += weight * change;
        }
    }
    Ok(values)
}

fn turn_normal(transform: Mat4, normal: Vec3) -> Vec3 {
    let linear = Mat3::from_mat4(transform);
    let [x, y, z] = [linear.x_axis, linear.y_axis, linear.z_axis];
    // The inverse transpose but for its length, which a flattening transform has too.
    let cofactors = Mat3::from_cols(y.cross(z), z.cross(x), x.cross(y)) * linear.determinant().signum();
    // In doubles, since the scale of a quantised mesh is tiny and enters the squared length four times.
    (cofactors * normal).as_dvec3().normalize_or_zero().as_vec3()
}

fn triangle_list(mode: usize, order: Vec<u32>) -> Vec<u32> {
    let corners = |first: usize| match mode {
        FAN => [first + 1, first + 2, 0],
        _ => [first, first + 1 + first % 2, first + 2 - first % 2],
    };
    match mode {
        LIST => order,
        _ => (0..order.len().saturating_sub(2)).flat_map(corners).map(|corner| order[corner]).collect(),
    }
}
