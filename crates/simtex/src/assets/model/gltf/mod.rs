//! glTF 2 files: every triangle of the default scene, as a viewer shows it before any animation plays.

mod accessor;
mod file;
mod json;
mod material;
mod nodes;
mod primitive;

use std::fmt::Display;
use std::sync::Arc;
use std::task::{Poll, ready};

use glam::{Affine2, Mat4};
use json::{Mesh, Primitive, Root, Whole};
use material::Mapping;
use nodes::Placed;
use primitive::Part;

use super::{ModelKey, Read};
use crate::settings::Triangles;

/// The extensions that are read, and parts of the names of those that cannot move a vertex.
const UNDERSTOOD: [&str; 9] = [
    "KHR_mesh_quantization",
    "EXT_mesh_gpu_instancing",
    "KHR_node_visibility",
    "_texture",
    "_materials",
    "_lights",
    "_animation",
    "_techniques",
    "_xmp",
];

struct Document {
    root: Root,
    buffers: Vec<Arc<[u8]>>,
}

pub(super) fn decode(key: &ModelKey, bytes: &[u8], read: &mut Read) -> Poll<Result<Triangles, String>> {
    let document = ready!(file::open(&key.path, bytes, read))?;
    Poll::Ready(Builder::new(&document, key.uv_set).build())
}

/// Gathers the triangles of a document.
struct Builder<'a> {
    document: &'a Document,
    /// Those of each material.
    mappings: Vec<Vec<Mapping>>,
    uv_set: Option<u32>,
    triangles: Triangles,
    has_uvs: bool,
    /// The UV set of a material that has textures, but none on the set that is read.
    textured_set: Option<u32>,
}

/// How one node shows its mesh.
struct Pose<'a> {
    /// One for each copy of the mesh.
    transforms: &'a [Mat4],
    /// Those of its skin, which take the place of `transforms`.
    joints: &'a [Mat4],
    morph_weights: &'a [f32],
}

impl<'a> Builder<'a> {
    fn new(document: &'a Document, uv_set: Option<u32>) -> Self {
        let mappings = document.root.materials.iter().map(material::mappings).collect();
        Self {
            document,
            mappings,
            uv_set,
            triangles: Triangles::default(),
            has_uvs: false,
            textured_set: None,
        }
    }

    fn build(mut self) -> Result<Triangles, String> {
        let (document, root) = (self.document, &self.document.root);
        let shown = document.shown_nodes()?;
        let has_skins = shown.iter().any(|placed| placed.node.skin.is_some());
        let all_transforms = if has_skins { document.all_transforms()? } else { Vec::new() };
        for Placed { node, transform, .. } in shown {
            let Some(mesh) = node.mesh.map(|mesh| get(&root.meshes, mesh)).transpose()? else { continue };
            let transforms: Vec<_> =
                document.instances(node)?.into_iter().map(|own| transform * own).collect();
            let joints =
                node.skin.map_or(Ok(Vec::new()), |skin| document.joint_transforms(skin, &all_transforms))?;
            let morph_weights = node.weights.as_ref().unwrap_or(&mesh.weights);
            self.add(mesh, &Pose { transforms: &transforms, joints: &joints, morph_weights })?;
        }
        // A library of meshes, which no node places.
        if root.nodes.iter().all(|node| node.mesh.is_none()) {
            for mesh in &root.meshes {
                self.add(
                    mesh,
                    &Pose { transforms: &[Mat4::IDENTITY], joints: &[], morph_weights: &mesh.weights },
                )?;
            }
        }
        self.finish()
    }

    fn add(&mut self, mesh: &Mesh, pose: &Pose<'_>) -> Result<(), String> {
        let uvs = format!("TEXCOORD_{}", self.uv_set.unwrap_or(0));
        for primitive in &mesh.primitives {
            let Some(mut part) = Part::read(self.document, primitive, &uvs, pose.morph_weights)? else {
                continue;
            };
            if let Some(transform) = self.uv_transform(primitive, primitive.attributes.get(&uvs).copied())? {
                part.transform_uvs(transform);
            }
            if let Some(skin) = part.skin(self.document, primitive, pose.joints)? {
                part.append_to(&mut self.triangles, |index| skin.get(index).copied().unwrap_or_default())?;
                continue;
            }
            pose.transforms
                .iter()
                .try_for_each(|&transform| part.append_to(&mut self.triangles, |_| transform))?;
        }
        Ok(())
    }

    /// The transform by which a primitive's material reads the UVs of this accessor.
    fn uv_transform(&mut self, primitive: &Primitive, uvs: Option<Whole>) -> Result<Option<Affine2>, String> {
        self.has_uvs |= uvs.is_some();
        let mappings = primitive.material.and_then(|material| self.mappings.get(material.0));
        let Some(mappings @ [first, ..]) = mappings.map(Vec::as_slice) else { return Ok(None) };
        if let Some(mapping) = mappings.iter().find(|mapping| mapping.uv_set == self.uv_set.unwrap_or(0)) {
            return Ok(mapping.transform);
        }
        self.textured_set = Some(first.uv_set);
        // Tools quantise all the sets of a material alike, so one that no texture reads needs the transform too.
        let is_quantised = uvs.map_or(Ok(false), |uvs| self.document.is_quantised(uvs))?;
        Ok(first.transform.filter(|_| is_quantised))
    }

    fn finish(self) -> Result<Triangles, String> {
        let mut triangles = self.triangles;
        match (self.uv_set, self.textured_set) {
            (Some(set @ 1..), _) if !self.has_uvs => {
                return Err(format!("it has no UV set {set}; `uv_set` counts from 0"));
            }
            (None, Some(set)) => triangles.warnings.push(format!(
                "is read with its UV set 0, but a material has all its textures on set {set}; \
                 give the pass `uv_set: {set}`, or `uv_set: 0` if that is meant"
            )),
            _ => {}
        }
        let required = &self.document.root.extensions_required;
        if let Some(name) = required.iter().find(|name| !UNDERSTOOD.iter().any(|known| name.contains(known)))
        {
            triangles
                .warnings
                .push(format!("needs the extension {name}, which is ignored; export it without"));
        }
        Ok(triangles)
    }
}

fn get<T>(list: &[T], index: Whole) -> Result<&T, String> {
    list.get(index.0).ok_or_else(|| damaged(format_args!("the index {} leads nowhere", index.0)))
}

fn damaged(cause: impl Display) -> String {
    format!("the glTF file is damaged ({cause}); export it again")
}
