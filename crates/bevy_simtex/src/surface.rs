//! From places in the world to places on a texture.

use bevy::prelude::*;
use simtex::Zone;

/// A flat shape whose mesh has a texture stretched over it once: a [`Plane3d`], or a [`Rectangle`], which also
/// stands for a sprite of its size.
///
/// ```
/// # use bevy::prelude::*;
/// # use bevy_simtex::prelude::*;
/// let (ground, place) = (Plane3d::new(Vec3::Y, Vec2::splat(10.0)), GlobalTransform::IDENTITY);
/// let footprint = ground.zone_at(&place, vec3(5.0, 0.0, -5.0), 0.5);
/// assert_eq!(footprint, Zone::new(vec2(0.75, 0.25), Vec2::splat(0.025)));
/// ```
pub trait SimSurface {
    /// The directions in which u and v grow, each as long as the shape is on that axis.
    fn uv_axes(&self) -> [Vec3; 2];

    /// The uv of the point on the shape's plane that is nearest to `point`. It may lie outside 0 to 1.
    fn uv_at(&self, place: &GlobalTransform, point: Vec3) -> Vec2 {
        let local = place.affine().inverse().transform_point3(point);
        Vec2::from(self.uv_axes().map(|axis| 0.5 + local.dot(axis) / axis.length_squared()))
    }

    /// A zone in normalised space round `point`, `width` world units across in both directions.
    fn zone_at(&self, place: &GlobalTransform, point: Vec3, width: f32) -> Zone {
        let size = self.uv_axes().map(|axis| width / place.affine().transform_vector3(axis).length());
        Zone::new(self.uv_at(place, point), size.into())
    }
}

impl SimSurface for Plane3d {
    fn uv_axes(&self) -> [Vec3; 2] {
        let (turn, size) = (Quat::from_rotation_arc(Vec3::Y, *self.normal), 2.0 * self.half_size);
        [turn * Vec3::X * size.x, turn * Vec3::Z * size.y]
    }
}

impl SimSurface for Rectangle {
    fn uv_axes(&self) -> [Vec3; 2] {
        [Vec3::X * self.size().x, Vec3::NEG_Y * self.size().y]
    }
}
