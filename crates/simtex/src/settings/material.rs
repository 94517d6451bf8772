//! A shader, and what fills its bindings.

use std::collections::BTreeMap;

use bevy_ecs::entity::{EntityMapper, MapEntities};
use bevy_ecs::prelude::*;
use glam::UVec3;
use serde::{Deserialize, Serialize};
use simtex_shader::{LinkOptions, Value};

use super::serialize::serialize_without_defaults;
use super::{ImageFile, Sampler, Scatter, ScatterMesh, SolidColor};

/// The shader that a texture's updates and stamps run, and what fills its bindings.
#[derive(Component, Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "reflect", derive(bevy_reflect::Reflect), reflect(Component))]
#[component(map_entities)]
#[non_exhaustive]
pub struct SimMaterial {
    /// The path of a WGSL file, as the [`Loader`](crate::Loader) knows it.
    pub shader: String,
    /// The pass of zones that name none. Without one: the shader's first `@fragment` entry point. If it has none, or
    /// runs for a buffer, its first `@compute` one.
    pub pass: Option<String>,
    /// Values for the members of the shader's uniform and storage buffers. One that is left out is zero.
    pub params: BTreeMap<String, Value>,
    /// What the shader's textures read, and those of its `var<storage, read>` arrays that a buffer fills.
    pub inputs: BTreeMap<String, Input>,
    /// Settings for the shader's samplers. One named `<input>_sampler` defaults to that input's.
    pub samplers: BTreeMap<String, Sampler>,
    /// How each pass draws, where that is not the default.
    pub passes: BTreeMap<String, PassSettings>,
    /// The textures that the members of a pass's result fill, by the members' names. `@location(0)` is the texture
    /// itself. An output has its writer's size, one writer, and no material, zones or emitters.
    ///
    /// A compute pass fills them by the names of its writable bindings, and those may be buffers of any length.
    #[serde(default)]
    pub outputs: BTreeMap<String, Entity>,
    /// For the shader's `@if` and `@elif`. One that is left out is off.
    #[serde(default)]
    #[cfg_attr(feature = "reflect", reflect(default))]
    pub features: BTreeMap<String, bool>,
    /// The folder in which `import NAME::..` looks, as the [`Loader`](crate::Loader) knows it.
    #[serde(default)]
    #[cfg_attr(feature = "reflect", reflect(default))]
    pub packages: BTreeMap<String, String>,
    /// By the name of a pass: the buffer whose first `u32`, read on the GPU, counts its threads, points, triangles or
    /// quads. The number in its [`PassSettings`] is then the most that there can be.
    #[serde(default)]
    #[cfg_attr(feature = "reflect", reflect(default))]
    pub counts: BTreeMap<String, Input>,
}

/// Without a shader, which is an error until one is set.
impl Default for SimMaterial {
    fn default() -> Self {
        Self::new("")
    }
}

impl SimMaterial {
    /// A material that runs the first pass of the shader at this path.
    pub fn new(shader: impl Into<String>) -> Self {
        Self {
            shader: shader.into(),
            pass: None,
            params: BTreeMap::new(),
            inputs: BTreeMap::new(),
            samplers: BTreeMap::new(),
            passes: BTreeMap::new(),
            outputs: BTreeMap::new(),
            features: BTreeMap::new(),
            packages: BTreeMap::new(),
            counts: BTreeMap::new(),
        }
    }

    /// Sets [`pass`](Self::pass).
    pub fn with_pass(self, pass: impl Into<String>) -> Self {
        Self { pass: Some(pass.into()), ..self }
    }

    /// Adds to [`params`](Self::params).
    pub fn with_param(mut self, name: impl Into<String>, value: impl Into<Value>) -> Self {
        self.set_param(name, value);
        self
    }

    /// Adds to [`inputs`](Self::inputs).
    pub fn with_input(mut self, name: impl Into<String>, input: Input) -> Self {
        self.set_input(name, input);
        self
    }

    /// Adds to [`outputs`](Self::outputs).
    pub fn with_output(mut self, name: impl Into<String>, texture: Entity) -> Self {
        self.outputs.insert(name.into(), texture);
        self
    }

    /// Adds to [`samplers`](Self::samplers).
    pub fn with_sampler(mut self, name: impl Into<String>, sampler: Sampler) -> Self {
        self.samplers.insert(name.into(), sampler);
        self
    }

    /// Adds to [`passes`](Self::passes).
    pub fn with_pass_settings(mut self, pass: impl Into<String>, settings: PassSettings) -> Self {
        self.passes.insert(pass.into(), settings);
        self
    }

    /// Adds to [`features`](Self::features).
    pub fn with_feature(mut self, name: impl Into<String>, is_on: bool) -> Self {
        self.features.insert(name.into(), is_on);
        self
    }

    /// Adds to [`packages`](Self::packages).
    pub fn with_package(mut self, name: impl Into<String>, folder: impl Into<String>) -> Self {
        self.packages.insert(name.into(), folder.into());
        self
    }

    /// Adds to [`counts`](Self::counts).
    pub fn with_count(mut self, pass: impl Into<String>, buffer: Entity) -> Self {
        self.counts.insert(pass.into(), Input::Buffer(buffer));
        self
    }

    /// Its inputs and its counts.
    pub(crate) fn reads(&self) -> impl Iterator<Item = &Input> {
        self.inputs.values().chain(self.counts.values())
    }

    pub(crate) fn reads_mut(&mut self) -> impl Iterator<Item = &mut Input> {
        self.inputs.values_mut().chain(self.counts.values_mut())
    }

    pub(crate) fn link_options(&self) -> LinkOptions {
        LinkOptions { packages: self.packages.clone(), features: self.features.clone() }
    }

    /// Gives a param the value that it has from the next frame on.
    pub fn set_param(&mut self, name: impl Into<String>, value: impl Into<Value>) {
        self.params.insert(name.into(), value.into());
    }

    /// Gives an input what it reads from the next frame on.
    pub fn set_input(&mut self, name: impl Into<String>, input: Input) {
        self.inputs.insert(name.into(), input);
    }
}

impl MapEntities for SimMaterial {
    fn map_entities<M: EntityMapper>(&mut self, mapper: &mut M) {
        self.reads_mut().for_each(|input| input.map_entities(mapper));
        self.outputs.values_mut().for_each(|output| output.map_entities(mapper));
    }
}

/// Something that a pass reads.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[cfg_attr(feature = "reflect", derive(bevy_reflect::Reflect))]
#[non_exhaustive]
pub enum Input {
    /// Another texture after all its work of this frame, or a [`HostTexture`](crate::HostTexture).
    Texture(Entity),
    /// A texture or buffer as it was before this frame's stamps and updates. This is how simulations feed each other.
    Previous(Entity),
    /// A picture file: 8- and 16-bit values are sRGB, and are decoded to linear.
    Image(String),
    /// An image file's stored values.
    Raw(String),
    /// An image file with options.
    File(ImageFile),
    /// One texel of this colour, in whatever shape the shader declares.
    Color(SolidColor),
    /// A [`SimBuffer`](crate::SimBuffer) after all its work of this frame.
    Buffer(Entity),
}

impl Input {
    /// An [`Input::Color`] of this linear colour.
    pub fn color(color: glam::Vec4) -> Self {
        Self::Color(SolidColor(color))
    }

    /// The texture or buffer that it reads, if it reads one.
    pub fn entity(&self) -> Option<Entity> {
        match self {
            Self::Texture(entity) | Self::Previous(entity) | Self::Buffer(entity) => Some(*entity),
            Self::Image(_) | Self::Raw(_) | Self::File(_) | Self::Color(_) => None,
        }
    }

    /// The path of the file that it reads, if it reads one.
    pub fn path(&self) -> Option<&str> {
        match self {
            Self::Texture(_) | Self::Previous(_) | Self::Buffer(_) | Self::Color(_) => None,
            Self::Image(path) | Self::Raw(path) | Self::File(ImageFile { path, .. }) => Some(path),
        }
    }
}

impl MapEntities for Input {
    fn map_entities<M: EntityMapper>(&mut self, mapper: &mut M) {
        if let Self::Texture(entity) | Self::Previous(entity) | Self::Buffer(entity) = self {
            entity.map_entities(mapper);
        }
    }
}

/// How a pass draws.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[cfg_attr(feature = "reflect", derive(bevy_reflect::Reflect))]
#[non_exhaustive]
pub struct PassSettings {
    /// How its result meets the texel that is there.
    pub blend: Blend,
    /// The channels that it writes.
    pub channels: Channels,
    /// Draws a mesh or points of the author's in each zone, in place of the zone's rectangle.
    pub scatter: Option<Scatter>,
    /// A compute pass's threads along each axis. Without them it has one for each texel or element.
    #[cfg_attr(feature = "reflect", reflect(default))]
    pub threads: Option<Threads>,
}

serialize_without_defaults!(PassSettings { blend, channels, scatter, threads });

/// How many threads a compute pass has along x, y and z. A scene writes one number, or two or three in brackets.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "reflect", derive(bevy_reflect::Reflect))]
pub struct Threads(pub UVec3);

impl From<u32> for Threads {
    fn from(count: u32) -> Self {
        Self(UVec3::new(count, 1, 1))
    }
}

impl From<UVec3> for Threads {
    fn from(counts: UVec3) -> Self {
        Self(counts)
    }
}

impl PassSettings {
    /// Sets [`blend`](Self::blend).
    pub fn with_blend(self, blend: Blend) -> Self {
        Self { blend, ..self }
    }

    /// Sets [`channels`](Self::channels).
    pub fn with_channels(self, channels: Channels) -> Self {
        Self { channels, ..self }
    }

    /// Sets [`threads`](Self::threads).
    pub fn with_threads(self, threads: impl Into<Threads>) -> Self {
        Self { threads: Some(threads.into()), ..self }
    }

    /// Makes it a scatter pass that places `mesh` with the `@vertex` entry point of this name.
    pub fn with_scatter(self, vertex: impl Into<String>, mesh: ScatterMesh) -> Self {
        Self { scatter: Some(Scatter::new(vertex.into(), mesh)), ..self }
    }

    /// Makes it a scatter pass that places the triangles of the glTF or OBJ file at `path`.
    pub fn with_model(self, vertex: impl Into<String>, path: impl Into<String>) -> Self {
        let scatter = Scatter { model: Some(path.into()), ..Scatter::new(vertex.into(), ScatterMesh::Model) };
        Self { scatter: Some(scatter), ..self }
    }

    /// Sets [`Scatter::uv_set`]. Call it after [`with_model`](Self::with_model).
    pub fn with_uv_set(self, set: u32) -> Self {
        Self { scatter: self.scatter.map(|scatter| Scatter { uv_set: Some(set), ..scatter }), ..self }
    }

    /// Sets [`Scatter::wrap_uvs`]. Call it after [`with_model`](Self::with_model) or
    /// [`with_scatter`](Self::with_scatter).
    pub fn with_wrap_uvs(self, wrap: bool) -> Self {
        Self { scatter: self.scatter.map(|scatter| Scatter { wrap_uvs: Some(wrap), ..scatter }), ..self }
    }

    /// The path of the model file that it draws.
    pub(crate) fn model(&self) -> Option<&String> {
        self.scatter.as_ref().filter(|scatter| scatter.mesh == ScatterMesh::Model)?.model.as_ref()
    }
}

/// How a pass's result, the source, meets the texel that is there, the destination.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[cfg_attr(feature = "reflect", derive(bevy_reflect::Reflect))]
#[non_exhaustive]
pub enum Blend {
    /// The source.
    #[default]
    Replace,
    /// The source over the destination, by the source's alpha.
    Alpha,
    /// As `Alpha`, for a source whose colour is already multiplied by its alpha.
    Premultiplied,
    /// The sum, in all four channels.
    Add,
    /// The product, in all four channels.
    Multiply,
    /// The smaller of the two, in each channel.
    Min,
    /// The larger of the two, in each channel.
    Max,
    /// The destination less the source, in all four channels.
    Subtract,
}

/// A set of colour channels. Join them with `|`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "reflect", derive(bevy_reflect::Reflect))]
pub struct Channels(pub(crate) u8);

impl Channels {
    /// No channel.
    pub const NONE: Self = Self(0);
    /// Red.
    pub const R: Self = Self(1);
    /// Green.
    pub const G: Self = Self(2);
    /// Blue.
    pub const B: Self = Self(4);
    /// Alpha.
    pub const A: Self = Self(8);
    /// All four.
    pub const RGBA: Self = Self(15);

    /// Holds each of the first `count` channels.
    pub(crate) fn has_first(self, count: u8) -> bool {
        self.0.trailing_ones() >= u32::from(count)
    }
}

impl Default for Channels {
    fn default() -> Self {
        Self::RGBA
    }
}

impl std::ops::BitOr for Channels {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}
