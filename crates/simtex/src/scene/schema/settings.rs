//! The settings that a scene file writes just as they are, as types of the schema.

use simtex_image::TextureAlpha;
use wgpu::TextureFormat;

use super::Vector;
use super::field::{Aspect, Computed, Field, Shape, no_part, record, takes_like, variants};
use crate::settings::{
    Blend, Channels, Faces, Filter, ImageLayout, Mips, Mode, PassSettings, Resize, Rounding, Sampler,
    Scatter, ScatterMesh, TextureSize, Threads, Updates, Wrap, ZoneSpace,
};

record!(Updates { mode, period, steps, max_catch_up, draw_once_if_paused });
record!(Sampler like Sampler { wrap, filter, anisotropy, wrap_v, wrap_w });
record!(PassSettings { blend, channels, scatter, threads });
record!(Scatter { vertex, mesh, model, uv_set, wrap_uvs });
variants!(TextureSize like Size {
    D2(width: u32, height: u32),
    Cube(side: u32),
    D3(width: u32, height: u32, depth: u32),
    Array(width: u32, height: u32, layers: u32),
});

impl Field for Blend {}
impl Field for Channels {}
impl Field for Filter {}
impl Field for ImageLayout {}
impl Field for Mips {}
impl Field for Mode {}
impl Field for Resize {}
impl Field for Rounding {}
impl Field for TextureAlpha {}
impl Field for Wrap {}
impl Field for ZoneSpace {}

impl Field for Faces {
    const SHAPE: &'static Shape = &Shape::List("faces", &Shape::Plain);
}

impl Field for TextureFormat {
    const SHAPE: &'static Shape = &Shape::Like(Aspect::Format, &Shape::Plain);
    takes_like!(Format);
}

impl Field for Threads {
    const SHAPE: &'static Shape = &Shape::Like(Aspect::Size, &Shape::Vector(1, u32::SHAPE));

    fn from_computed(computed: &Computed) -> Result<Self, String> {
        match computed {
            Computed::Size(size) => Ok(size.extent().into()),
            other => Vector::<u32, 1, 3>::from_computed(other).map(|counts| Self(counts.padded(1).into())),
        }
    }

    fn set_part(&mut self, step: &str, rest: &[String], computed: &Computed) -> Result<(), String> {
        let axis = step.parse().ok().and_then(|axis: usize| self.0.as_mut().get_mut(axis));
        axis.ok_or_else(|| no_part(step))?.set(rest, computed)
    }
}

// By hand, since a file writes the model's path where the enum cannot hold it.
impl Field for ScatterMesh {
    const SHAPE: &'static Shape = &Shape::Enum(&[
        ("Grid", &[("across", u32::SHAPE), ("down", u32::SHAPE)]),
        ("Points", &[("count", u32::SHAPE)]),
        ("Triangles", &[("count", u32::SHAPE)]),
        ("Quads", &[("count", u32::SHAPE)]),
        ("Model", &[("path", &Shape::Path)]),
    ]);

    fn set_part(&mut self, step: &str, rest: &[String], computed: &Computed) -> Result<(), String> {
        match (self, step) {
            (
                Self::Grid(count, _) | Self::Points(count) | Self::Triangles(count) | Self::Quads(count),
                "0",
            )
            | (Self::Grid(_, count), "1") => count.set(rest, computed),
            _ => Err(no_part(step)),
        }
    }
}
