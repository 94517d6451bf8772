//! Reads a scene's text into its [`schema`](super::schema), with each error at its line.
//!
//! `ron` does the reading, but it refuses spellings that scenes allow, stops at the first error and has no
//! positions for values that it has read. So:
//!
//! 1. `strict` rewrites the text as strict RON, and records where each entry came from.
//! 2. `ron` deserializes that. If it fails, `explain` words the error, the bad entry is blanked, and
//!    `ron` starts again.
//! 3. The schema resolves the names. A problem there comes with the path to its value, which is looked up in
//!    the text.

mod explain;
mod place;
mod reader;
mod spelling;
mod strict;

use simtex_shader::Value;

use self::place::{Place, Role};
use self::reader::Reader;
use super::schema::{SMALLEST_SCENE, VERSION};
use super::syntax::{Document, Position};
use super::{Scene, SceneFile};
use crate::report::{DeclaredAt, Errors};

pub(super) fn scene(text: &str, path: &str) -> Result<(SceneFile, Scene), Errors> {
    let document = Document::new(text);
    let newer =
        document.version().filter(|node| node.as_number().is_some_and(|n| n >= f64::from(VERSION + 1)));
    let read = if let Some(version) = newer {
        document.forget_errors();
        version.expected(format_args!("{VERSION} (this scene needs a newer simtex; update it)"))
    } else {
        document.root(SMALLEST_SCENE).and_then(|root| contents(Place::root(root, Role::Scene), text, path))
    };
    document.finish(read, path)
}

/// A param's value on its own. `origin` names it in errors.
pub(super) fn lone_value(text: &str, origin: &str) -> Result<Value, Errors> {
    let document = Document::new(text);
    let root = document.root("(0.5, 1)");
    let value = root.and_then(|root| Reader::new(Place::root(root, Role::Param))?.deserialize());
    document.finish(value, origin)
}

fn contents(root: Place, text: &str, path: &str) -> Option<(SceneFile, Scene)> {
    let mut reader = Reader::new(root)?;
    let file: SceneFile = reader.deserialize()?;
    let (mut scene, problems) = file.resolve(path);
    reader.report(problems);

    let places = |field| {
        reader.keys_of(field).scan(Position::START, |position, key| {
            *position = position.advanced(text, key.offset());
            Some(DeclaredAt(format!("{path}:{}", position.line)))
        })
    };
    scene.textures.iter_mut().zip(places("textures")).for_each(|(texture, at)| texture.declared_at = at);
    scene.groups.iter_mut().zip(places("groups")).for_each(|(group, at)| group.declared_at = at);
    Some((file, scene))
}
