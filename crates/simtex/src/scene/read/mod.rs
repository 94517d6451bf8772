//! Reads a scene's text into its [`schema`](super::schema), with each error at its line.
//!
//! `ron` does the reading, but it refuses spellings that scenes allow, stops at the first error and has no
//! positions for values that it has read. So:
//!
//! 1. `strict` rewrites the text as strict RON, and records where each entry came from. The schema's types tell
//!    it the [`Shape`](super::schema::field::Shape) of each value. It sets the formulas aside.
//! 2. `ron` deserializes that. If it fails, `explain` words the error, the bad entry is blanked, and
//!    `ron` starts again.
//! 3. The file becomes a [`Template`]. A problem there comes with the path to its value, which is looked up in
//!    the text.

mod explain;
mod formula;
mod place;
mod reader;
mod spelling;
mod strict;

use simtex_shader::Value;

use self::place::Place;
use self::reader::{Reader, find, point_out};
use super::error;
use super::problem::Problem;
use super::schema::field::Field;
use super::schema::{SMALLEST_SCENE, SceneFile, VERSION, counts};
use super::syntax::{Document, Node, Position};
use super::template::Template;
use crate::report::{DeclaredAt, Error, Errors, MaterialsDeclaredAt};

/// `amend` may change what was read before it is checked.
pub(super) fn scene(
    text: &str,
    path: &str,
    amend: &mut dyn FnMut(&mut SceneFile),
) -> Result<(SceneFile, Template), Errors> {
    let document = Document::new(text);
    let newer =
        Node::version(&document).filter(|node| node.as_number().is_some_and(|n| n >= f64::from(VERSION + 1)));
    let read = if let Some(version) = newer {
        document.forget_errors();
        version.expected(format_args!("{VERSION} (this scene needs a newer simtex; update it)"))
    } else {
        let root = Node::root(&document, SMALLEST_SCENE);
        root.and_then(|root| contents(Place::root(root, SceneFile::SHAPE), text, path, amend))
    };
    document.finish(read, path)
}

/// A param's value on its own. `origin` names it in errors.
pub(crate) fn lone_value(text: &str, origin: &str) -> Result<Value, Errors> {
    let document = Document::new(text);
    let value = Node::root(&document, "(0.5, 1)").and_then(|root| {
        let mut reader = Reader::new(Place::root(root, Value::SHAPE))?;
        if reader.take_formulas().is_empty() {
            reader.deserialize()
        } else {
            root.expected("a value without formulas")
        }
    });
    document.finish(value, origin)
}

/// The errors for problems that were found after the file was read. They show their lines, if it had a text.
pub(crate) fn locate(template: &Template, problems: &[Problem]) -> Vec<Error> {
    let Some(text) = &template.text else {
        return problems.iter().map(|problem| error(problem).within(&template.path)).collect();
    };
    let document = Document::new(text);
    if let Some(root) = Node::root(&document, "") {
        problems.iter().for_each(|problem| point_out(Place::root(root, SceneFile::SHAPE), problem, |_| true));
    }
    document.finish(Some(()), &template.path).err().into_iter().flatten().collect()
}

fn contents(
    root: Place,
    text: &str,
    path: &str,
    amend: &mut dyn FnMut(&mut SceneFile),
) -> Option<(SceneFile, Template)> {
    let mut reader = Reader::new(root)?;
    let mut file: SceneFile = reader.deserialize()?;
    let formulas = reader.take_formulas();
    // An entry that was left out for its error has moved the ones after it.
    let is_whole = root.node.document().diagnostic_count() == 0;
    if !is_whole
        && file.effects.len() + file.buffers.len() == 0
        && find(root, &["textures"], |_| true).is_none()
    {
        // The error may be in that field's name, and then every name in the file would be blamed too.
        return None;
    }
    file.formulas.extend(formulas.into_iter().filter(|_| is_whole));
    counts::move_to_materials(&mut file);
    amend(&mut file);
    let (mut template, problems) = Template::of(&file, path);
    reader.report(&problems);

    note_lines(&mut template, &reader, text);
    template.bytes = text.len();
    template.text = (!template.is_plain()).then(|| text.into());
    Some((file, template))
}

/// Tells each declaration its line, for the errors and warnings that come when it runs.
fn note_lines(template: &mut Template, reader: &Reader, text: &str) {
    let path = &template.path;
    let declared_at = |position: Position| DeclaredAt(format!("{path}:{}", position.line));
    let entries = |field| {
        reader.entries_of(field).scan(Position::START, |position, entry| {
            *position = position.advanced(text, entry.offset());
            Some((entry, *position))
        })
    };
    let first_buffer = template.textures.partition_point(|texture| !texture.is_buffer);
    let (textures, buffers) = template.textures.split_at_mut(first_buffer);
    let resources =
        textures.iter_mut().zip(entries("textures")).chain(buffers.iter_mut().zip(entries("buffers")));
    for (texture, (entry, start)) in resources {
        let material = |path: &[&str]| find(entry, path, |place| place.node.bracket().is_some());
        let materials = [material(&["material"]), material(&["init", "material"])].into_iter().flatten();
        let positions: Vec<_> = materials.map(|material| start.advanced(text, material.offset())).collect();
        texture.declared_at = declared_at(start);
        texture.materials_declared_at =
            (positions.iter().any(|position| position.line != start.line)).then(|| {
                MaterialsDeclaredAt(positions.into_iter().map(|position| declared_at(position).0).collect())
            });
    }
    for (group, (_, start)) in template.groups.iter_mut().zip(entries("groups")) {
        group.declared_at = declared_at(start);
    }
    for (effect, (_, start)) in template.effects.iter_mut().zip(entries("effects")) {
        effect.declared_at = declared_at(start);
    }
    template.params_declared_at = entries("params").map(|(_, start)| declared_at(start)).collect();
}
