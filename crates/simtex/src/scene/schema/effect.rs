//! Effects, and what a scene declares so that it can be used as one.

use serde::{Deserialize, Serialize};
use simtex_shader::Value;

use super::field::record;
use super::scope::Scope;
use super::{InputDesc, Map, is_default};
use crate::report::DeclaredAt;
use crate::scene::blueprint::EffectBlueprint;

/// An instance of another scene, among a scene's [`effects`](super::SceneFile::effects).
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct EffectDesc {
    /// A path from this scene's folder, `simtex::name` for a built-in scene, or `package::name`.
    pub scene: String,
    /// One of that scene's presets, which stands in for its defaults.
    #[serde(default, skip_serializing_if = "is_default")]
    pub preset: Option<String>,
    /// Values for the params that it declares. They stand in for the preset.
    #[serde(default, skip_serializing_if = "is_default")]
    pub params: Map<String, Value>,
    /// What the inputs that it declares read.
    #[serde(default, skip_serializing_if = "is_default")]
    pub inputs: Map<String, InputDesc>,
}

record!(EffectDesc { scene = &Shape::Path, preset, params, inputs });

impl EffectDesc {
    /// An instance of this scene, with its defaults.
    pub fn new(scene: impl Into<String>) -> Self {
        Self { scene: scene.into(), ..Self::default() }
    }

    pub(in crate::scene) fn resolve<'a>(
        &'a self,
        declared_at: DeclaredAt,
        scope: &Scope<'a, '_>,
    ) -> EffectBlueprint {
        for (name, input) in self.inputs.iter() {
            input.resolve(&scope.at("inputs").at(name.as_str()));
        }
        EffectBlueprint {
            declared_at,
            scene: scope.at("scene").packaged_file(&self.scene, "ron", scope.packages),
        }
    }
}

/// One of a scene's [`inputs`](super::SceneFile::inputs), which an outer scene or the host fills.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct DeclaredInput {
    /// What it should hold, for the people who fill it.
    #[serde(skip_serializing_if = "is_default")]
    pub doc: String,
    /// What it reads until it is filled. Without one, it must be.
    #[serde(skip_serializing_if = "is_default")]
    pub default: Option<InputDesc>,
}

record!(DeclaredInput { doc, default });

/// Where a stamp on the whole scene lands.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct BrushDesc {
    /// The texture's name. An effect's name passes the stamp on to that effect's brush.
    pub texture: String,
    /// The pass of stamps that name none. Without one: the material's.
    #[serde(default, skip_serializing_if = "is_default")]
    pub pass: Option<String>,
}

record!(BrushDesc { texture, pass });

impl BrushDesc {
    /// A brush that stamps this texture with its material's pass.
    pub fn new(texture: impl Into<String>) -> Self {
        Self { texture: texture.into(), pass: None }
    }
}
