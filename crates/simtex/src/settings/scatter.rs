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
    use serde::{Deserialize, Serialize};

    use super::ScatterMesh;

    #[derive(Serialize, Deserialize)]
    #[serde(deny_unknown_fields)]
    pub struct Scatter {
        vertex: String,
        mesh: Mesh,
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
        fn from(Scatter { vertex, mesh }: Scatter) -> Self {
            let (mesh, model) = match mesh {
                Mesh::Grid(across, down) => (ScatterMesh::Grid(across, down), None),
                Mesh::Points(count) => (ScatterMesh::Points(count), None),
                Mesh::Triangles(count) => (ScatterMesh::Triangles(count), None),
                Mesh::Quads(count) => (ScatterMesh::Quads(count), None),
                Mesh::Model(path) => (ScatterMesh::Model, Some(path).filter(|path| !path.is_empty())),
            };
            Self { vertex, mesh, model }
        }
    }

    impl From<super::Scatter> for Scatter {
        fn from(super::Scatter { vertex, mesh, model }: super::Scatter) -> Self {
            let mesh = match mesh {
                ScatterMesh::Grid(across, down) => Mesh::Grid(across, down),
                ScatterMesh::Points(count) => Mesh::Points(count),
                ScatterMesh::Triangles(count) => Mesh::Triangles(count),
                ScatterMesh::Quads(count) => Mesh::Quads(count),
                ScatterMesh::Model => Mesh::Model(model.unwrap_or_default()),
            };
            Self { vertex, mesh }
        }
    }
}
