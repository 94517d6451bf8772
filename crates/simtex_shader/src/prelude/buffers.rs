//! The bytes that the runtime hands to the prelude.

use std::mem::offset_of;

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
    /// The clock in signed 32.32 fixed point, low word first. [`Uniforms::set_clock`] fills it.
    pub clock: [u32; 2],
    /// This update's index in its tick.
    pub step: u32,
    /// The updates in its tick.
    pub steps: u32,
    /// The moment at which this update ends.
    pub step_time: f32,
    /// The level that is drawn.
    pub mip: u32,
    /// Which turn of its zone's `repeat` this is.
    pub turn: u32,
    /// The index of a kernel's zone.
    pub kernel_zone: u32,
    /// A kernel's threads along each axis, and padding.
    pub threads: [u32; 4],
    /// The `data` of a kernel's zone.
    pub kernel_data: [f32; 4],
    /// The workgroup at which this dispatch starts, where a kernel takes several, and padding.
    pub kernel_first_group: [u32; 4],
}

impl Uniforms {
    /// Sets `time` and `clock`.
    pub fn set_clock(&mut self, seconds: f64) {
        let fixed = (seconds * (1u64 << 32) as f64).round() as i64;
        self.time = seconds as f32;
        self.clock = [fixed as u32, (fixed >> 32) as u32];
    }
}

/// One parallelogram of a zone, in an instance-step vertex buffer.
///
/// Four vertices draw it as a triangle strip.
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
    /// The zone's size in texels.
    pub zone_size: [f32; 2],
}

/// One input of a vertex entry point.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Attribute {
    /// Its `@location`.
    pub location: u32,
    /// Bytes from the start of the instance.
    pub offset: usize,
    /// Its type.
    pub format: AttributeFormat,
}

/// The vertex formats that simtex uses, by their names in wgpu.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum AttributeFormat {
    /// `vec2f`.
    Float32x2,
    /// `vec3f`.
    Float32x3,
    /// `vec4f`.
    Float32x4,
    /// `u32`.
    Uint32,
    /// `vec4u`.
    Uint32x4,
}

impl Quad {
    /// What every vertex entry point reads from a quad.
    pub const ATTRIBUTES: [Attribute; 7] = [
        Attribute { location: 0, offset: offset_of!(Self, corner), format: AttributeFormat::Float32x4 },
        Attribute { location: 1, offset: offset_of!(Self, edge_y), format: AttributeFormat::Float32x4 },
        Attribute { location: 2, offset: offset_of!(Self, local_edge_x), format: AttributeFormat::Float32x4 },
        Attribute { location: 3, offset: offset_of!(Self, data), format: AttributeFormat::Float32x4 },
        Attribute { location: 4, offset: offset_of!(Self, local_w), format: AttributeFormat::Float32x2 },
        Attribute { location: 5, offset: offset_of!(Self, zone), format: AttributeFormat::Uint32 },
        Attribute { location: 6, offset: offset_of!(Self, zone_size), format: AttributeFormat::Float32x2 },
    ];

    /// What [`Pass::rect_vertex_entry`](crate::Pass::rect_vertex_entry) reads besides, from a buffer of its
    /// own: the rectangle's least x and y, then the x and y just past it, in texels.
    pub const RECT_ATTRIBUTE: Attribute =
        Attribute { location: 7, offset: 0, format: AttributeFormat::Uint32x4 };
}

/// What `crt_model` gives, in a vertex buffer after the quads'.
#[repr(C)]
#[derive(Clone, Copy, Debug, Default, PartialEq, Pod, Zeroable)]
pub struct ModelVertex {
    /// In the model's own space.
    pub position: [f32; 3],
    /// In the same space.
    pub normal: [f32; 3],
    /// From the top left.
    pub uv: [f32; 2],
}

impl ModelVertex {
    /// What the vertex entry point reads, with [`PassOptions::draws_model`](crate::PassOptions::draws_model).
    pub const ATTRIBUTES: [Attribute; 3] = [
        Attribute { location: 8, offset: offset_of!(Self, position), format: AttributeFormat::Float32x3 },
        Attribute { location: 9, offset: offset_of!(Self, normal), format: AttributeFormat::Float32x3 },
        Attribute { location: 10, offset: offset_of!(Self, uv), format: AttributeFormat::Float32x2 },
    ];
}
