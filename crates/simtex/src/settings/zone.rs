//! The parts of a texture that an update draws.

use std::collections::BTreeMap;

use bevy_ecs::prelude::*;
#[cfg(feature = "reflect")]
use bevy_reflect::std_traits::ReflectDefault;
use glam::{Vec2, Vec3, Vec3Swizzles, Vec4};
use serde::{Deserialize, Serialize};
use simtex_shader::Value;

/// What one update draws, and how zones, stamps and emitters are placed.
#[derive(Component, Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[cfg_attr(feature = "reflect", derive(bevy_reflect::Reflect), reflect(Component))]
#[non_exhaustive]
pub struct Zones {
    /// Drawn in this order. An empty list is one zone over everything.
    pub list: Vec<Zone>,
    /// The unit of centres and sizes.
    pub space: ZoneSpace,
    /// Brings a zone's overhang back in at the opposite side, in place of clipping it.
    pub wrap: bool,
    /// On a cube, the faces that are drawn.
    pub faces: Faces,
}

impl Zones {
    /// These zones, in normalised space and clipped at the border.
    pub fn new(list: impl IntoIterator<Item = Zone>) -> Self {
        Self { list: list.into_iter().collect(), ..Self::default() }
    }

    /// Sets [`space`](Self::space).
    pub fn with_space(self, space: ZoneSpace) -> Self {
        Self { space, ..self }
    }

    /// Sets [`wrap`](Self::wrap).
    pub fn with_wrap(self, wrap: bool) -> Self {
        Self { wrap, ..self }
    }

    /// Sets [`faces`](Self::faces).
    pub fn with_faces(self, faces: impl IntoIterator<Item = Face>) -> Self {
        Self { faces: faces.into_iter().collect(), ..self }
    }
}

/// A rectangle of a texture, and the pass that draws it. The default covers everything.
///
/// It covers the texels whose centres lie inside it: the low edge is inside, the high edge outside.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[cfg_attr(feature = "reflect", derive(bevy_reflect::Reflect), reflect(Default))]
#[non_exhaustive]
pub struct Zone {
    /// From the top left corner. Without one: the middle of the texture.
    pub center: Option<Vec2>,
    /// The full extent. Without one: the texture's.
    pub size: Option<Vec2>,
    /// The centre among a volume's slices or an array's layers. Without one: the middle.
    pub center_z: Option<f32>,
    /// The extent among the slices or layers. Without one it goes through all of them.
    pub size_z: Option<f32>,
    /// Degrees about the centre, clockwise in the picture.
    pub rotation: f32,
    /// Without one: the material's pass.
    pub pass: Option<String>,
    /// Lets it read what the zones before it wrote. A stamp always does.
    pub swap: bool,
    /// Reaches the shader as `in.data`.
    pub data: Vec4,
    /// Stand in for those params of the material, in this zone alone.
    pub params: BTreeMap<String, Value>,
    /// The level that it draws, and whose texels [`ZoneSpace::Pixel`] counts. Above 0 it needs
    /// [`Mips::Manual`](crate::Mips::Manual).
    pub mip: u32,
    /// Narrows it to one face, slice or layer.
    pub layer: Option<u32>,
    /// It is drawn so many times, with a swap between them.
    pub repeat: u32,
    /// Where a [line](Self::line) starts.
    pub from: Option<Vec2>,
    /// Where a [line](Self::line) ends.
    pub to: Option<Vec2>,
    /// How wide a [line](Self::line) is. In normalised space: a share of the texture's width.
    pub width: Option<f32>,
    /// What `crt.turn` is in the first of its repeats.
    #[cfg_attr(feature = "reflect", reflect(default))]
    pub first_turn: u32,
}

impl Default for Zone {
    fn default() -> Self {
        Self {
            center: None,
            size: None,
            center_z: None,
            size_z: None,
            rotation: 0.0,
            pass: None,
            swap: false,
            data: Vec4::ZERO,
            params: BTreeMap::new(),
            mip: 0,
            layer: None,
            repeat: 1,
            from: None,
            to: None,
            width: None,
            first_turn: 0,
        }
    }
}

impl Zone {
    /// A rectangle, through all slices or layers.
    pub fn new(center: Vec2, size: Vec2) -> Self {
        Self { center: Some(center), size: Some(size), ..Self::default() }
    }

    /// A box in a volume or an array.
    pub fn new_3d(center: Vec3, size: Vec3) -> Self {
        Self { center_z: Some(center.z), size_z: Some(size.z), ..Self::new(center.xy(), size.xy()) }
    }

    /// The rectangle around a line with round ends, so that a fast brush leaves no gaps. Its local x runs along
    /// the line, and `simtex::brush::stroke_distance` gives a pass the round shape.
    ///
    /// It has no [`center`](Self::center), [`size`](Self::size) or [`rotation`](Self::rotation).
    pub fn line(from: Vec2, to: Vec2, width: f32) -> Self {
        Self { from: Some(from), to: Some(to), width: Some(width), ..Self::default() }
    }

    /// Sets [`size`](Self::size).
    pub fn with_size(self, size: Vec2) -> Self {
        Self { size: Some(size), ..self }
    }

    /// Sets [`rotation`](Self::rotation).
    pub fn with_rotation(self, rotation: f32) -> Self {
        Self { rotation, ..self }
    }

    /// Sets [`pass`](Self::pass).
    pub fn with_pass(self, pass: impl Into<String>) -> Self {
        Self { pass: Some(pass.into()), ..self }
    }

    /// Sets [`swap`](Self::swap).
    pub fn with_swap(self, swap: bool) -> Self {
        Self { swap, ..self }
    }

    /// Sets [`data`](Self::data).
    pub fn with_data(self, data: Vec4) -> Self {
        Self { data, ..self }
    }

    /// Adds to [`params`](Self::params).
    pub fn with_param(mut self, name: impl Into<String>, value: impl Into<Value>) -> Self {
        self.params.insert(name.into(), value.into());
        self
    }

    /// Sets [`mip`](Self::mip).
    pub fn with_mip(self, mip: u32) -> Self {
        Self { mip, ..self }
    }

    /// Sets [`layer`](Self::layer).
    pub fn with_layer(self, layer: u32) -> Self {
        Self { layer: Some(layer), ..self }
    }

    /// Sets [`repeat`](Self::repeat).
    pub fn with_repeat(self, repeat: u32) -> Self {
        Self { repeat, ..self }
    }

    /// The first of its fields that says where it lies, if it has one.
    pub(crate) fn placing_field(&self) -> Option<&'static str> {
        let fields = [
            ("center", self.center.is_some() || self.center_z.is_some()),
            ("size", self.size.is_some() || self.size_z.is_some()),
            ("rotation", self.rotation != 0.0),
            ("from", self.from.is_some()),
            ("to", self.to.is_some()),
            ("width", self.width.is_some()),
            ("layer", self.layer.is_some()),
        ];
        fields.into_iter().find_map(|(field, is_set)| is_set.then_some(field))
    }

    /// Its ends and its width, if it is a line.
    pub(crate) fn as_line(&self) -> Option<(Vec2, Vec2, f32)> {
        Some((self.from?, self.to?, self.width?))
    }
}

/// The unit of a zone's centre and size.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[cfg_attr(feature = "reflect", derive(bevy_reflect::Reflect))]
#[non_exhaustive]
pub enum ZoneSpace {
    /// 0 to 1 across the texture.
    #[default]
    Normalized,
    /// Texels.
    Pixel,
}

/// A face of a cube. `face as u32` is its layer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[cfg_attr(feature = "reflect", derive(bevy_reflect::Reflect))]
pub enum Face {
    /// Towards +X.
    PosX,
    /// Towards -X.
    NegX,
    /// Towards +Y.
    PosY,
    /// Towards -Y.
    NegY,
    /// Towards +Z.
    PosZ,
    /// Towards -Z.
    NegZ,
}

impl Face {
    /// The six faces, in the order of their layers.
    pub const ALL: [Self; 6] = [Self::PosX, Self::NegX, Self::PosY, Self::NegY, Self::PosZ, Self::NegZ];
}

/// A set of cube faces, collected from an iterator of [`Face`]. The default holds all six.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "reflect", derive(bevy_reflect::Reflect))]
pub struct Faces(u8);

impl Faces {
    /// Whether the set holds this face.
    pub fn contains(self, face: Face) -> bool {
        self.0 & (1 << face as u8) != 0
    }
}

impl Default for Faces {
    fn default() -> Self {
        Face::ALL.into_iter().collect()
    }
}

impl FromIterator<Face> for Faces {
    fn from_iter<I: IntoIterator<Item = Face>>(faces: I) -> Self {
        Self(faces.into_iter().fold(0, |bits, face| bits | 1 << face as u8))
    }
}
