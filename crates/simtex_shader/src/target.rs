//! What a pass draws into, as far as its code depends on it.

/// The kind of texture that a pass is compiled for. It decides the types in the prelude.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Target {
    /// The texture's dimensions.
    pub shape: Shape,
    /// What its format holds, as a shader sees it.
    pub scalar: Scalar,
    /// Where `previous_load` lands past an edge, along x, y and z.
    pub wrap: [Wrap; 3],
}

/// A texture's dimensions.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Shape {
    /// A plane: `texture_2d`.
    D2,
    /// Six square faces: `texture_cube`.
    Cube,
    /// A volume: `texture_3d`.
    D3,
    /// A stack of planes: `texture_2d_array`.
    Array,
}

/// A 32-bit WGSL number type.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Scalar {
    /// `f32`, which normalised formats read as too.
    Float,
    /// `u32`.
    Uint,
    /// `i32`.
    Sint,
}

/// Where a coordinate past a texture's edge lands.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Wrap {
    /// On the edge.
    Clamp,
    /// In from the far side.
    Repeat,
    /// Back in from the same side.
    Mirror,
}

impl Scalar {
    pub(crate) fn from_naga(kind: naga::ScalarKind) -> Option<Self> {
        match kind {
            naga::ScalarKind::Float => Some(Self::Float),
            naga::ScalarKind::Uint => Some(Self::Uint),
            naga::ScalarKind::Sint => Some(Self::Sint),
            _ => None,
        }
    }

    /// The type's name in WGSL.
    pub fn wgsl(self) -> &'static str {
        match self {
            Self::Float => "f32",
            Self::Uint => "u32",
            Self::Sint => "i32",
        }
    }
}
