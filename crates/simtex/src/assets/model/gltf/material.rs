//! How a glTF material lays its textures onto a mesh.

use glam::{Affine2, Vec2};
use serde_json::Value;

/// When textures disagree, the first of these that a material has decides. Any others come after them.
const PRECEDENCE: [&str; 4] =
    ["baseColorTexture", "diffuseTexture", "normalTexture", "metallicRoughnessTexture"];

/// How one texture is addressed.
pub(super) struct Mapping {
    pub uv_set: u32,
    /// That of `KHR_texture_transform`.
    pub transform: Option<Affine2>,
}

/// One for each texture of the material, in order of precedence.
pub(super) fn mappings(material: &Value) -> Vec<Mapping> {
    let (mut open, mut textures) = (vec![material], Vec::new());
    while let Some(value) = open.pop() {
        for (name, member) in value.as_object().into_iter().flatten().filter(|(_, member)| member.is_object())
        {
            if name.ends_with("Texture") {
                textures.push((name.as_str(), member));
            } else if name != "extras" {
                open.push(member);
            }
        }
    }
    textures.sort_by_key(|(name, _)| PRECEDENCE.iter().position(|known| known == name).unwrap_or(usize::MAX));
    textures.into_iter().map(|(_, texture)| mapping(texture)).collect()
}

fn mapping(texture: &Value) -> Mapping {
    let extension = &texture["extensions"]["KHR_texture_transform"];
    let number = |value: &Value| value.as_f64().map(|number| number as f32);
    let vector = |value: &Value| Some(Vec2::new(number(&value[0])?, number(&value[1])?));
    let transform = Affine2::from_scale_angle_translation(
        vector(&extension["scale"]).unwrap_or(Vec2::ONE),
        // It turns anticlockwise as seen with v pointing down.
        -number(&extension["rotation"]).unwrap_or(0.0),
        vector(&extension["offset"]).unwrap_or(Vec2::ZERO),
    );
    Mapping {
        uv_set: number(&extension["texCoord"]).or(number(&texture["texCoord"])).map_or(0, |set| set as u32),
        transform: extension.is_object().then_some(transform),
    }
}
