//! glTF 2 files, as text or binary: every triangle of the default scene, where its node puts it.
//!
//! This reads the `gltf` crate's document and not its wrappers, which panic on an index that is out of range.

use std::borrow::Cow;
use std::collections::HashSet;
use std::task::{Poll, ready};

use glam::{Mat3, Mat4, Quat, Vec3};
use gltf::json::mesh::{Mode, Primitive, Semantic};
use gltf::json::validation::Checked::Valid;
use gltf::json::{Index, Node, Root};

use super::Read;
use super::accessor::{Document, damaged};
use crate::settings::Triangles;

/// Without a decoder for these, the vertices would read as zeros.
const COMPRESSIONS: [&str; 3] =
    ["KHR_draco_mesh_compression", "EXT_meshopt_compression", "KHR_meshopt_compression"];

pub(super) fn decode(path: &str, bytes: &[u8], read: &mut Read) -> Poll<Result<Triangles, String>> {
    let (json, mut binary) = split(bytes)?;
    let root = Root::from_slice(&json).map_err(damaged)?;
    if let Some(name) = root.extensions_required.iter().find(|name| COMPRESSIONS.contains(&name.as_str())) {
        return Poll::Ready(Err(format!("it needs {name}; export it without compression")));
    }
    let mut buffers = Vec::new();
    for buffer in &root.buffers {
        buffers.push(match &buffer.uri {
            Some(uri) => ready!(fetch(path, uri, read))?,
            None => binary.take().ok_or_else(|| damaged("a buffer has no data"))?.into(),
        });
    }
    Poll::Ready(triangles(&Document { root, buffers }))
}

type Chunk<'a> = Cow<'a, [u8]>;

/// The JSON, and the buffer that a binary file holds.
fn split(bytes: &[u8]) -> Result<(Chunk<'_>, Option<Chunk<'_>>), String> {
    match bytes {
        // The crate takes the header's size from the declared length unchecked.
        [b'g', b'l', b'T', b'F', _, _, _, _, ..12, 0, 0, 0, ..] => Err(damaged("its length is wrong")),
        [b'g', ..] => gltf::Glb::from_slice(bytes).map(|glb| (glb.json, glb.bin)).map_err(damaged),
        _ => Ok((bytes.into(), None)),
    }
}

/// A buffer that is embedded in its URI, or lies beside the model.
fn fetch(model: &str, uri: &str, read: &mut Read) -> Poll<Result<std::sync::Arc<[u8]>, String>> {
    if let Ok(embedded) = data_url::DataUrl::process(uri) {
        return Poll::Ready(embedded.decode_to_vec().map(|(bytes, _)| bytes.into()).map_err(damaged));
    }
    let name = percent_encoding::percent_decode_str(uri).decode_utf8_lossy();
    if name.contains(':') || name.starts_with(['/', '\\']) {
        return Poll::Ready(Err(format!("its buffer `{name}` is not at a relative path; export it as .glb")));
    }
    let path = format!("{}{name}", model.trim_end_matches(|letter| letter != '/'));
    read(&path)
        .map_err(|error| format!("its buffer {path}: {error}; keep the two together, or export it as .glb"))
}

fn triangles(document: &Document) -> Result<Triangles, String> {
    let root = &document.root;
    let mut triangles = Triangles::default();
    let Some(scene) = root.get(root.scene.unwrap_or(Index::new(0))) else {
        // A library of meshes.
        let mut primitives = root.meshes.iter().flat_map(|mesh| &mesh.primitives);
        primitives.try_for_each(|primitive| append(&mut triangles, document, primitive, Mat4::IDENTITY))?;
        return Ok(triangles);
    };
    let mut open: Vec<_> = scene.nodes.iter().rev().map(|&node| (node, Mat4::IDENTITY)).collect();
    let mut seen = HashSet::new();
    while let Some((index, parent)) = open.pop() {
        if !seen.insert(index.value()) {
            return Err(damaged("its nodes are not a tree"));
        }
        let node = document.get(index)?;
        let transform = parent * local_transform(node);
        open.extend(node.children.iter().flatten().rev().map(|&child| (child, transform)));
        // A skin takes the place of its node's transform, so such a mesh stays in its bind pose.
        let transform = if node.skin.is_some() { Mat4::IDENTITY } else { transform };
        for primitive in
            node.mesh.map(|mesh| document.get(mesh)).transpose()?.iter().flat_map(|mesh| &mesh.primitives)
        {
            append(&mut triangles, document, primitive, transform)?;
        }
    }
    Ok(triangles)
}

fn local_transform(node: &Node) -> Mat4 {
    let from_parts = || {
        Mat4::from_scale_rotation_translation(
            node.scale.map_or(Vec3::ONE, Vec3::from),
            node.rotation.map_or(Quat::IDENTITY, |rotation| Quat::from_array(rotation.0).normalize()),
            node.translation.map_or(Vec3::ZERO, Vec3::from),
        )
    };
    node.matrix.as_ref().map_or_else(from_parts, Mat4::from_cols_array)
}

fn append(
    triangles: &mut Triangles,
    document: &Document,
    primitive: &Primitive,
    transform: Mat4,
) -> Result<(), String> {
    let attribute = |semantic| primitive.attributes.get(&Valid(semantic)).copied();
    let (Valid(mode @ (Mode::Triangles | Mode::TriangleStrip | Mode::TriangleFan)), Some(positions)) =
        (primitive.mode, attribute(Semantic::Positions))
    else {
        return Ok(());
    };
    let mut positions = document.vectors(Some(positions))?;
    let mut normals = document.vectors(attribute(Semantic::Normals))?;
    let uvs = document.vectors(attribute(Semantic::TexCoords(0)))?;
    let order = match primitive.indices {
        Some(indices) => document.indices(indices)?,
        None => (0..positions.len() as u32).collect(),
    };
    let mut indices = triangle_list(mode, order);

    let linear = Mat3::from_mat4(transform);
    let [x, y, z] = [linear.x_axis, linear.y_axis, linear.z_axis];
    // The inverse transpose but for its length, which a flattening transform has too.
    let for_normals = Mat3::from_cols(y.cross(z), z.cross(x), x.cross(y)) * linear.determinant().signum();
    positions.iter_mut().for_each(|at| *at = transform.transform_point3(Vec3::from(*at)).into());
    normals
        .iter_mut()
        .for_each(|normal| *normal = (for_normals * Vec3::from(*normal)).normalize_or_zero().into());
    if linear.determinant() < 0.0 {
        indices.chunks_exact_mut(3).for_each(<[u32]>::reverse);
    }
    triangles.append(&positions, &normals, &uvs, &indices)
}

fn triangle_list(mode: Mode, order: Vec<u32>) -> Vec<u32> {
    let corners = |first: usize| match mode {
        Mode::TriangleFan => [first + 1, first + 2, 0],
        _ => [first, first + 1 + first % 2, first + 2 - first % 2],
    };
    match mode {
        Mode::Triangles => order,
        _ => (0..order.len().saturating_sub(2)).flat_map(corners).map(|corner| order[corner]).collect(),
    }
}
