//! Scenes as their authors meet them: text in, components or messages out.

mod errors;
mod format;

use super::Template;

pub(crate) const FULL: &str = include_str!("full.ron");

fn parse(text: impl AsRef<[u8]>) -> Template {
    super::parse(text, "art/test.ron", &mut |_| {}).unwrap().1
}

/// A scene whose one texture has these fields besides its size.
pub(crate) fn pond(fields: &str) -> String {
    format!("(textures: {{\"pond\": (size: D2(4, 4), {fields})}})")
}
