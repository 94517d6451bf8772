//! The scene format: which fields there are, and the components that they become.
//!
//! It checks whatever can be told from the file alone. Ranges, passes, params and cycles are left to the
//! runtime, which has to check them for components made in Rust anyway.

mod keyword;
mod material;
mod scope;
mod texture;
mod timeline;
mod value;
mod zone;

use std::sync::Arc;

use simtex_shader::Value;

use self::scope::Scope;
use super::Scene;
use super::names::Names;
use super::syntax::{Document, Fields, Node, Position};
use crate::settings::MAX_TEXTURES;
use crate::{DeclaredAt, Errors};

/// The newest version of the format.
const VERSION: u32 = 1;
const SMALLEST_SCENE: &str = r#"(textures: {"water": (size: D2(512, 512))})"#;

pub(super) fn scene(text: &str, path: &str) -> Result<Scene, Errors> {
    let document = Document::new(text);
    let newer =
        document.version().filter(|node| node.as_number().is_some_and(|n| n >= f64::from(VERSION + 1)));
    let scene = if let Some(version) = newer {
        document.forget_faults();
        version.expected(format_args!("{VERSION} (this scene needs a newer simtex; update it)"))
    } else {
        document.root(SMALLEST_SCENE).and_then(|root| root.fields(|fields| contents(fields, text, path)))
    };
    document.finish(scene, path)
}

/// A param's value on its own. `origin` names it in errors.
pub(super) fn lone_value(text: &str, origin: &str) -> Result<Value, Errors> {
    let document = Document::new(text);
    let value = document.root("(0.5, 1)").and_then(value::value);
    document.finish(value, origin)
}

fn contents(fields: &mut Fields, text: &str, path: &str) -> Option<Scene> {
    let version = fields.take("version");
    let output = fields.take("output");
    let frames = fields.take("frames").and_then(frame_count);
    let textures = fields.require("textures");
    let timeline = fields.take("timeline");
    if let Some(node) = version.filter(|node| node.as_number() != Some(VERSION.into())) {
        node.expected::<()>(VERSION);
    }

    // All names come first, because a texture may read one that is declared after it.
    let declared = declarations(textures?)?;
    let names = Names::new(declared.iter().map(|(name, ..)| name.clone()).collect());
    let scope = Scope::new(&names, path);
    let mut position = Position::START;
    let textures: Vec<_> = declared
        .iter()
        .map(|(name, key, body)| {
            position = position.advanced(text, key.offset());
            let place = DeclaredAt(format!("{path}:{}", position.line));
            texture::texture(body.labelled("").of_texture(name), place, &scope)
        })
        .collect();
    let output = output.and_then(|node| scope.texture(node));
    let timeline = timeline.and_then(|node| timeline::timeline(node, &textures, &scope));
    Some(Scene {
        output: output.or(textures.len().checked_sub(1))?,
        frames: frames.unwrap_or(1),
        textures: textures.into_iter().collect::<Option<_>>()?,
        names: Arc::new(names),
        timeline: Arc::new(timeline.unwrap_or_default()),
    })
}

fn frame_count(node: Node) -> Option<u64> {
    node.whole().and_then(|frames| if frames == 0 { node.expected("at least 1") } else { Some(frames) })
}

/// Each texture's name, and the nodes of its name and its body.
fn declarations(node: Node<'_>) -> Option<Vec<(String, Node<'_>, Node<'_>)>> {
    let name = |key: Node| {
        key.string().and_then(|name| if name.is_empty() { key.expected("a name") } else { Some(name) })
    };
    let entries = node.map(name)?;
    match node.len() {
        0 => node.fail(format_args!("there are no textures; declare one, as in `{SMALLEST_SCENE}`")),
        1..=MAX_TEXTURES => Some(entries.collect()),
        count => {
            node.fail(format_args!("{count} textures are more than the limit of {MAX_TEXTURES}; use fewer"))
        }
    }
}
