//! Where the nodes of a glTF file put its meshes, before any animation moves them.

use std::collections::HashSet;

use glam::{Mat4, Quat, Vec3};

use super::json::{Node, Whole};
use super::{Document, damaged, get};
use crate::settings::check_model_size;

/// A node, and its transform to the model's space.
pub(super) struct Placed<'a> {
    pub index: usize,
    pub node: &'a Node,
    pub transform: Mat4,
}

impl Document {
    /// The visible nodes of the default scene. In a file without a scene, those of all its trees.
    pub fn shown_nodes(&self) -> Result<Vec<Placed<'_>>, String> {
        let scenes = &self.root.scenes;
        let default = self.root.scene.and_then(|index| scenes.get(index.0));
        let roots = match default.or_else(|| scenes.iter().find(|scene| !scene.nodes.is_empty())) {
            Some(scene) => scene.nodes.clone(),
            None => self.parentless_nodes(),
        };
        self.descend(&roots, |node| {
            node.extensions.as_ref().and_then(|all| all.visibility.as_ref()?.visible).unwrap_or(true)
        })
    }

    /// The transform of every node, by its index. A joint need not be in the scene of the mesh that it moves.
    pub fn all_transforms(&self) -> Result<Vec<Mat4>, String> {
        let mut transforms = vec![Mat4::IDENTITY; self.root.nodes.len()];
        for Placed { index, transform, .. } in self.descend(&self.parentless_nodes(), |_| true)? {
            transforms[index] = transform;
        }
        Ok(transforms)
    }

    /// For each joint of a skin, the transform of the vertices that follow it.
    pub fn joint_transforms(&self, skin: Whole, transforms: &[Mat4]) -> Result<Vec<Mat4>, String> {
        let skin = get(&self.root.skins, skin)?;
        let inverse_binds = self.vectors(skin.inverse_bind_matrices.as_ref())?;
        let inverse_bind =
            |index: usize| inverse_binds.get(index).map_or(Mat4::IDENTITY, Mat4::from_cols_array);
        let joints = skin.joints.iter().enumerate();
        joints.map(|(index, &joint)| Ok(*get(transforms, joint)? * inverse_bind(index))).collect()
    }

    /// The transform of each copy of a node's mesh, within the node. Without instancing there is one.
    pub fn instances(&self, node: &Node) -> Result<Vec<Mat4>, String> {
        let attributes = node.extensions.as_ref().and_then(|all| Some(&all.instancing.as_ref()?.attributes));
        let Some((attributes, &any)) = attributes.and_then(|all| Some((all, all.values().next()?))) else {
            return Ok(vec![Mat4::IDENTITY]);
        };
        let count = get(&self.root.accessors, any)?.count.0;
        check_model_size(count)?;
        let translations = self.vectors(attributes.get("TRANSLATION"))?;
        let rotations = self.vectors(attributes.get("ROTATION"))?;
        let scales = self.vectors(attributes.get("SCALE"))?;
        let instance = |index| compose(translations.get(index), rotations.get(index), scales.get(index));
        Ok((0..count).map(instance).collect())
    }

    fn parentless_nodes(&self) -> Vec<Whole> {
        let nodes = &self.root.nodes;
        let children: HashSet<usize> =
            nodes.iter().flat_map(|node| &node.children).map(|child| child.0).collect();
        (0..nodes.len()).filter(|index| !children.contains(index)).map(Whole).collect()
    }

    /// The trees under `roots`, depth first, without the branches that are not wanted.
    fn descend(&self, roots: &[Whole], is_wanted: fn(&Node) -> bool) -> Result<Vec<Placed<'_>>, String> {
        let mut open: Vec<_> = roots.iter().rev().map(|&root| (root, Mat4::IDENTITY)).collect();
        let (mut placed, mut seen) = (Vec::new(), HashSet::new());
        while let Some((index, parent)) = open.pop() {
            let node = get(&self.root.nodes, index)?;
            if !seen.insert(index.0) {
                return Err(damaged("its nodes are not a tree"));
            }
            if is_wanted(node) {
                let transform = parent * local_transform(node);
                open.extend(node.children.iter().rev().map(|&child| (child, transform)));
                placed.push(Placed { index: index.0, node, transform });
            }
        }
        Ok(placed)
    }
}

fn local_transform(node: &Node) -> Mat4 {
    let from_parts = || compose(node.translation.as_ref(), node.rotation.as_ref(), node.scale.as_ref());
    node.matrix.as_ref().map_or_else(from_parts, Mat4::from_cols_array)
}

fn compose(translation: Option<&[f32; 3]>, rotation: Option<&[f32; 4]>, scale: Option<&[f32; 3]>) -> Mat4 {
    Mat4::from_scale_rotation_translation(
        scale.copied().map_or(Vec3::ONE, Vec3::from),
        rotation.map_or(Quat::IDENTITY, |&rotation| Quat::from_array(rotation).normalize()),
        translation.copied().map_or(Vec3::ZERO, Vec3::from),
    )
}
