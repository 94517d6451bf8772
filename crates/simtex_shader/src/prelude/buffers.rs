//! The bytes that the runtime hands to the prelude.

use bytemuck::{Pod, Zeroable};

/// The prelude's `crt`, at group 0, binding 0.
#[repr(C)]
#[derive(Clone, Copy, Debug, Default, PartialEq, Pod, Zeroable)]
pub struct Uniforms {
    /// Width, height, and depth or layers (1 for a plane or a cube).
    pub size: [f32; 3],
    /// The clock in seconds.
    pub time: f32,
    /// The reciprocals of `size`.
    pub texel_size: [f32; 3],
    /// The seconds that one update stands for.
    pub delta: f32,
    /// The frame's index.
    pub frame: u32,
    /// The updates that have finished since the last initialisation.
    pub update: u32,
    /// The face, slice or layer that this render pass draws.
    pub layer: u32,
    /// A scatter pass's vertices in all.
    pub count: u32,
    /// A scatter pass's cells across and down.
    pub grid: [u32; 2],
    /// The sum of all scrolls.
    pub origin: [i32; 2],
}

/// One parallelogram of a zone, in an instance-step vertex buffer.
///
/// Locations 0 to 3 are `Float32x4` at offsets 0, 16, 32 and 48, location 4 is `Float32x2` at 64, and
/// location 5 is `Uint32` at 72. Four vertices draw it as a triangle strip.
#[repr(C)]
#[derive(Clone, Copy, Debug, Default, PartialEq, Pod, Zeroable)]
pub struct Quad {
    /// The first vertex, in texels from the top left.
    pub corner: [f32; 2],
    /// From there to the second vertex.
    pub edge_x: [f32; 2],
    /// From there to the third vertex.
    pub edge_y: [f32; 2],
    /// `local_uv` at `corner`.
    pub local_corner: [f32; 2],
    /// How `local_uv` changes along `edge_x`.
    pub local_edge_x: [f32; 2],
    /// How `local_uv` changes along `edge_y`.
    pub local_edge_y: [f32; 2],
    /// The zone's `data`.
    pub data: [f32; 4],
    /// `local_uvw.z` is `local_w[0] * (layer + 0.5) + local_w[1]`.
    pub local_w: [f32; 2],
    /// The zone's index in its list.
    pub zone: u32,
}
