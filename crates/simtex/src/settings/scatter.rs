//! What a scatter pass draws.

use serde::{Deserialize, Serialize};

/// The geometry of a scatter pass.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[cfg_attr(feature = "reflect", derive(bevy_reflect::Reflect))]
#[serde(from = "written::Scatter", into = "written::Scatter")]
#[non_exhaustive]
pub struct Scatter {
    /// The `@vertex` entry point that finds each vertex's place in the zone.
    pub vertex: String,
    /// What it places.
    pub mesh: ScatterMesh,
    /// For [`ScatterMesh::Model`], the path of a glTF or OBJ file, as the [`Loader`](crate::Loader) knows it.
    #[cfg_attr(feature = "reflect", reflect(default))]
    pub model: Option<String>,
    /// Which of a glTF file's sets of UVs the vertices have, counted from 0. Without it they have set 0, and there is
    /// a warning if the file's materials use another.
    #[cfg_attr(feature = "reflect", reflect(default))]
    pub uv_set: Option<u32>,
    /// Whether a model's UVs outside 0 to 1 are brought into that square, as a texture that repeats reads them.
    /// Without it they stay outside, and there is a warning.
    #[cfg_attr(feature = "reflect", reflect(default))]
    pub wrap_uvs: Option<bool>,
}

impl Scatter {
    pub(super) fn new(vertex: String, mesh: ScatterMesh) -> Self {
        Self { vertex, mesh, model: None, uv_set: None, wrap_uvs: None }
    }
}

/// What a scatter pass draws. Triangles are drawn whichever way they wind.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[cfg_attr(feature = "reflect", derive(bevy_reflect::Reflect))]
#[non_exhaustive]
pub enum ScatterMesh {
    /// A sheet of triangles, so many cells across and down.
    Grid(u32, u32),
    /// So many points, of one texel each.
    Points(u32),
    /// So many triangles, of three vertices each.
    Triangles(u32),
    /// So many quads. Vertex 4q + c is corner c of quad q, and `crt_grid` gives (c & 1, c >> 1).
    Quads(u32),
    /// The triangles of the texture's [`SimModel`](crate::SimModel), or else of the file [`Scatter::model`].
    Model,
}

/// A scene writes `Model("path")`, but [`ScatterMesh`] is `Copy` and cannot hold the path.
mod written {
    use serde::ser::SerializeStruct;
    use serde::{Deserialize, Serialize, Serializer};

    use super::ScatterMesh;

    #[derive(Deserialize)]
    #[serde(deny_unknown_fields)]
    pub struct Scatter {
        vertex: String,
        mesh: Mesh,
        uv_set: Option<u32>,
        wrap_uvs: Option<bool>,
    }

    /// Text leaves out the options that are not given. A binary format goes by position, and so has them all.
    impl Serialize for Scatter {
        fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
            let given = [self.uv_set.is_some(), self.wrap_uvs.is_some()];
            let [has_set, has_wrap] = given.map(|is_given| is_given || !serializer.is_human_readable());
            let mut fields =
                serializer.serialize_struct("Scatter", 2 + usize::from(has_set) + usize::from(has_wrap))?;
            fields.serialize_field("vertex", &self.vertex)?;
            fields.serialize_field("mesh", &self.mesh)?;
            if has_set {
                fields.serialize_field("uv_set", &self.uv_set)?;
            }
            if has_wrap {
                fields.serialize_field("wrap_uvs", &self.wrap_uvs)?;
            }
            fields.end()
        }
    }

    #[derive(Serialize, Deserialize)]
    enum Mesh {
        Grid(u32, u32),
        Points(u32),
        Triangles(u32),
        Quads(u32),
        /// Empty for no file.
        Model(String),
    }

    impl From<Scatter> for super::Scatter {
        fn from(Scatter { vertex, mesh, uv_set, wrap_uvs }: Scatter) -> Self {
            let (mesh, model) = match mesh {
                Mesh::Grid(across, down) => (ScatterMesh::Grid(across, down), None),
                Mesh::Points(count) => (ScatterMesh::Points(count), None),
                Mesh::Triangles(count) => (ScatterMesh::Triangles(count), None),
                Mesh::Quads(count) => (ScatterMesh::Quads(count), None),
                Mesh::Model(path) => (ScatterMesh::Model, Some(path).filter(|path| !path.is_empty())),
            };
            Self { vertex, mesh, model, uv_set, wrap_uvs }
        }
    }

    impl From<super::Scatter> for Scatter {
        fn from(super::Scatter { vertex, mesh, model, uv_set, wrap_uvs }: super::Scatter) -> Self {
            let mesh = match mesh {
                ScatterMesh::Grid(across, down) => Mesh::Grid(across, down),
                ScatterMesh::Points(count) => Mesh::Points(count),
                ScatterMesh::Triangles(count) => Mesh::Triangles(count),
                ScatterMesh::Quads(count) => Mesh::Quads(count),
                ScatterMesh::Model => Mesh::Model(model.unwrap_or_default()),
            };
            Self { vertex, mesh, uv_set, wrap_uvs }
        }
    }
}
