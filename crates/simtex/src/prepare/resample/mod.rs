//! The material that initialises a texture from another one, written for the two kinds of texture at hand.

use glam::{BVec3, DVec4, UVec3};
use simtex_image::ValueRange;
use simtex_shader::{Scalar, Shape};
use wgpu::TextureFormat;

use crate::device::{Capabilities, FormatUse, Layout, wgsl_texture};
use crate::settings::{Filter, Sampler, SimMaterial, Wrap};

pub(super) const PATH: &str = "init.wgsl";
/// Mesa's software drivers end a shader's loops after 65,535 turns in all.
const MAX_TURNS: u64 = 60_000;
/// The texels read in each turn of a box that would take more turns than that.
const UNROLLED_TAPS: u64 = 128;

#[derive(Clone, Copy, PartialEq)]
enum Method {
    Nearest,
    /// The source's own sampler, where nothing shrinks.
    Sample,
    /// A box filter over single texels, which also serves formats that the adapter cannot filter.
    Average {
        taps_a_turn: u64,
    },
}

pub(super) struct Resample {
    source: Layout,
    target: Layout,
    method: Method,
    /// The axes on which neighbours are blended.
    blends: BVec3,
    /// Every how-manyth row of the source is read. More than 1 only past what one shader invocation can do.
    row_stride: u32,
}

impl Resample {
    pub fn new(source: Layout, target: Layout, capabilities: &Capabilities) -> Self {
        let (from, to) = (source.size.extent(), target.size.extent());
        // Faces and layers are picked, never blended.
        let is_spatial = BVec3::new(true, true, source.shape() == Shape::D3);
        let shrinks = from.cmpgt(to) & is_spatial;
        let is_smooth = source.sampler.filter != Filter::Point;
        let blends = shrinks | (from.cmplt(to) & is_spatial & BVec3::splat(is_smooth));
        let taps =
            UVec3::select(blends, from / to.max(UVec3::ONE) + 2, UVec3::ONE).min(from.max(UVec3::splat(2)));
        let count = taps.as_u64vec3().element_product();
        let method = if source.scalar() != Scalar::Float || !blends.any() {
            Method::Nearest
        } else if !shrinks.any() && capabilities.supports(source.format, FormatUse::Filter) {
            Method::Sample
        } else {
            Method::Average { taps_a_turn: if count <= MAX_TURNS { 1 } else { UNROLLED_TAPS } }
        };
        let row_stride = match method {
            // Odd, so that it does not beat with a pattern of every other row.
            Method::Average { .. } => count.div_ceil(MAX_TURNS * UNROLLED_TAPS) as u32 | 1,
            _ => 1,
        };
        Self { source, target, method, blends, row_stride }
    }

    pub fn wgsl(&self) -> String {
        let shape = self.source.shape();
        let load = match shape {
            Shape::D2 => "textureLoad(source, texel.xy, 0)",
            Shape::Array => "textureLoad(source, texel.xy, texel.z, 0)",
            Shape::D3 => "textureLoad(source, texel, 0)",
            Shape::Cube => {
                "textureSampleLevel(source, source_sampler, \
                 direction((vec2f(texel.xy) + 0.5) / vec2f(params.source_size.xy), texel.z), 0.0)"
            }
        };
        let read = match self.method {
            Method::Nearest => {
                "fn read(place: vec3i) -> vec4<$SOURCE_SCALAR> { return load(nearest(place)); }".into()
            }
            Method::Sample => sample(shape),
            Method::Average { taps_a_turn } => {
                include_str!("average.wgsl.in").replace("$TAPS", &"tap(); ".repeat(taps_a_turn as usize))
            }
        };
        let store = match self.target.scalar() {
            Scalar::Float => include_str!("store_float.wgsl.in"),
            Scalar::Uint | Scalar::Sint => include_str!("store_integer.wgsl.in"),
        };
        [include_str!("pass.wgsl.in"), &read, store]
            .join("\n")
            .replace("$LOAD", load)
            .replace("$SOURCE_SCALAR", self.source.scalar().wgsl())
            .replace("$SOURCE", &wgsl_texture(shape, self.source.scalar()))
            .replace("$SCALAR", self.target.scalar().wgsl())
    }

    pub fn material(&self, color: DVec4) -> SimMaterial {
        let point = Sampler::new(Wrap::Clamp, Filter::Point);
        let is_cube = self.source.shape() == Shape::Cube;
        let repeats = self.source.sampler.wraps().map(|wrap| wrap == Wrap::Repeat && !is_cube);
        let material = SimMaterial::new(PATH)
            .with_param("color", color.as_vec4())
            .with_param("source_size", self.source.size.extent())
            .with_param("size", self.target.size.extent())
            .with_param("blends", <[bool; 3]>::from(self.blends))
            .with_param("repeats", repeats)
            .with_param("row_stride", self.row_stride)
            .with_sampler(
                "source_sampler",
                if self.method == Method::Sample { self.source.sampler } else { point },
            );
        // The channels that the format lacks are unbounded, and a param is not.
        let range = ValueRange::of_format(self.target.format);
        let [low, high] = [range.low, range.high]
            .map(|bound| DVec4::from(bound).map(|value| if value.is_finite() { value } else { 0.0 }));
        let widest = ValueRange::of_format(match self.target.scalar() {
            Scalar::Uint => TextureFormat::Rgba32Uint,
            Scalar::Sint | Scalar::Float => TextureFormat::Rgba32Sint,
        });
        material
            .with_param("whole_color", color.trunc().clamp(widest.low.into(), widest.high.into()).to_array())
            .with_param("low", low.to_array())
            .with_param("high", high.to_array())
    }
}

fn sample(shape: Shape) -> String {
    let coordinates = match shape {
        Shape::D2 => "uvw.xy",
        Shape::Array => "uvw.xy, nearest(place).z",
        Shape::D3 => "uvw",
        Shape::Cube => "direction(uvw.xy, nearest(place).z)",
    };
    format!(
        "fn read(place: vec3i) -> vec4f {{
            let uvw = (vec3f(place) + 0.5) / vec3f(params.size);
            return textureSampleLevel(source, source_sampler, {coordinates}, 0.0);
        }}"
    )
}
