//! Scenes as their authors meet them: text in, components or messages out.

mod errors;
mod format;
mod groups;
mod instances;
mod mutations;

use super::Scene;

const FULL: &str = include_str!("full.ron");

fn parse(text: &str) -> Scene {
    Scene::parse(text, "art/test.ron").unwrap()
}

/// A scene whose one texture has these fields besides its size.
fn pond(fields: &str) -> String {
    format!("(textures: {{\"pond\": (size: D2(4, 4), {fields})}})")
}
