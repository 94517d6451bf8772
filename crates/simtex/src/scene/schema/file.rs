//! The root of a scene file.

use serde::{Deserialize, Serialize};
use simtex_shader::Value;

use super::field::record;
use super::{
    BrushDesc, BufferDesc, Command, DeclaredInput, EffectDesc, Formula, GroupDesc, Map, MaterialDesc,
    ParamDesc, TextureDesc, formula, is_default, is_one, one,
};

/// The newest version of the format.
pub(in crate::scene) const VERSION: u32 = 1;
pub(in crate::scene) const SMALLEST_SCENE: &str = r#"(textures: {"water": (size: D2(512, 512))})"#;

/// What a scene file holds, as data to build, edit and save. A [`Scene`](crate::Scene) is its checked form.
///
/// It suits any self-describing serde format. For a binary one, store its RON text or the components.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct SceneFile {
    /// The version of the format.
    #[serde(default = "one")]
    pub version: u32,
    /// The texture that is shown. Without one: the last texture, or else the last effect or buffer.
    #[serde(default, skip_serializing_if = "is_default")]
    pub output: Option<String>,
    /// How many frames the scene asks to be run for.
    #[serde(default = "one", skip_serializing_if = "is_one")]
    pub frames: u64,
    /// The folder in which `NAME::..` looks, from the scene's folder.
    #[serde(default, skip_serializing_if = "is_default")]
    pub packages: Map<String, String>,
    /// The params that an outer scene, the timeline or the host can set, by name.
    #[serde(default, skip_serializing_if = "is_default")]
    pub params: Map<String, ParamDesc>,
    /// Sets of values for those params, by name.
    #[serde(default, skip_serializing_if = "is_default")]
    pub presets: Map<String, Map<String, Value>>,
    /// The inputs that an outer scene or the host can fill, by name.
    #[serde(default, skip_serializing_if = "is_default")]
    pub inputs: Map<String, DeclaredInput>,
    /// Where a stamp on the whole scene lands.
    #[serde(default, skip_serializing_if = "is_default")]
    pub brush: Option<BrushDesc>,
    /// The textures by name. There must be at least one texture, buffer or effect.
    #[serde(default, skip_serializing_if = "is_default")]
    pub textures: Map<String, TextureDesc>,
    /// The buffers by name.
    #[serde(default, skip_serializing_if = "is_default")]
    pub buffers: Map<String, BufferDesc>,
    /// The groups by name. Textures, buffers, groups, effects and inputs share one set of names.
    #[serde(default, skip_serializing_if = "is_default")]
    pub groups: Map<String, GroupDesc>,
    /// The instances of other scenes, by name.
    #[serde(default, skip_serializing_if = "is_default")]
    pub effects: Map<String, EffectDesc>,
    /// The commands to play before each of these frames.
    #[serde(default, skip_serializing_if = "is_default")]
    pub timeline: Map<u64, Vec<Command>>,
    /// Each `Param`, `Expr`, `Curve` and `Like`, by the place where it stands. The value that the fields above
    /// have in that place is not used. [`set_formula`](Self::set_formula) adds one.
    ///
    /// A place is written as a JSON Pointer. `/textures/water/size/0` is the first argument of that texture's size.
    #[serde(default, skip_serializing_if = "is_default")]
    pub formulas: Map<String, Formula>,
}

record!(SceneFile {
    version,
    output,
    frames,
    packages = &Shape::Map(&Shape::Path),
    params,
    presets,
    inputs,
    brush,
    textures = &Shape::Textures(TextureDesc::SHAPE),
    buffers,
    groups,
    effects,
    timeline = &Shape::Frames(Vec::<Command>::SHAPE),
    formulas,
});

impl Default for SceneFile {
    fn default() -> Self {
        Self {
            version: VERSION,
            output: None,
            frames: 1,
            packages: Map::default(),
            params: Map::default(),
            presets: Map::default(),
            inputs: Map::default(),
            brush: None,
            textures: Map::default(),
            buffers: Map::default(),
            groups: Map::default(),
            effects: Map::default(),
            timeline: Map::default(),
            formulas: Map::default(),
        }
    }
}

impl SceneFile {
    /// Those of all its textures and buffers.
    pub(in crate::scene) fn materials_mut(&mut self) -> impl Iterator<Item = &mut MaterialDesc> {
        let of_buffers = self.buffers.values_mut().flat_map(BufferDesc::materials_mut);
        self.textures.values_mut().flat_map(TextureDesc::materials_mut).chain(of_buffers)
    }

    /// Lets a formula stand for the value at the end of these fields, keys and positions, such as
    /// `["textures", "water", "size", "0"]`. A map must have that key already, and a list that position.
    pub fn set_formula(&mut self, path: &[&str], formula: Formula) {
        self.formulas.insert(formula::pointer(path), formula);
    }

    /// Drops the formulas at and below a path, so that the values there count again.
    pub fn remove_formulas(&mut self, path: &[&str]) {
        let start = formula::pointer(path);
        let is_below = |pointer: &str| {
            pointer.strip_prefix(&start).is_some_and(|rest| matches!(rest.bytes().next(), None | Some(b'/')))
        };
        self.formulas.retain(|pointer, _| !is_below(pointer));
    }
}
