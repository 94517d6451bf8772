//! What a scene and each of its effects declare, for tools and hosts to list.

use simtex_shader::Value;

use super::tree::Tree;
use crate::scene::schema::{DeclaredInput, Map, ParamDesc};

/// One effect in a [`Scene`](crate::Scene), at any depth.
///
/// Its params, presets and inputs are set by its name, a slash and their own, as in `glow/strength`.
#[derive(Clone, Copy)]
pub struct Effect<'a> {
    pub(super) tree: &'a Tree,
    pub(super) branch: usize,
}

/// Where a stamp on a whole scene or effect lands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct SceneBrush<'a> {
    /// The texture's name in the whole scene.
    pub texture: &'a str,
    /// The pass of stamps that name none. Without one: the material's.
    pub pass: Option<&'a str>,
}

impl<'a> Effect<'a> {
    /// Its name in the whole scene, such as `glow` or `glow/blur`.
    pub fn name(self) -> &'a str {
        &self.tree.branches[self.branch].name
    }

    /// The path of its file as the [`Loader`](crate::Loader) knows it, or `simtex::name`.
    pub fn path(self) -> &'a str {
        &self.tree.template(self.branch).path
    }

    /// The name of the texture that it stands for.
    pub fn output(self) -> &'a str {
        self.tree.output(self.branch).map_or("", |node| &self.tree.nodes[node].name)
    }

    /// The names of its textures, with those of its own effects.
    pub fn textures(self) -> impl Iterator<Item = &'a str> {
        let nodes = self.tree.branches[self.branch].nodes.clone();
        nodes
            .filter(move |&node| self.tree.blueprint(node).is_some_and(|blueprint| !blueprint.is_buffer))
            .map(move |node| self.tree.nodes[node].name.as_str())
    }

    /// The params that it declares.
    pub fn params(self) -> &'a Map<String, ParamDesc> {
        &self.tree.template(self.branch).file.params
    }

    /// Its presets, each with its values.
    pub fn presets(self) -> &'a Map<String, Map<String, Value>> {
        &self.tree.template(self.branch).file.presets
    }

    /// The inputs that it declares.
    pub fn inputs(self) -> &'a Map<String, DeclaredInput> {
        &self.tree.template(self.branch).file.inputs
    }

    /// Where a stamp on it lands, if it says.
    pub fn brush(self) -> Option<SceneBrush<'a>> {
        self.tree
            .brush(self.branch)
            .map(|(node, pass)| SceneBrush { texture: &self.tree.nodes[node].name, pass })
    }
}

impl std::fmt::Debug for Effect<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Effect").field("name", &self.name()).field("path", &self.path()).finish()
    }
}
