//! Writes a description as tidy RON: `ron` spells the values, and this breaks the lines.

use std::collections::BTreeMap;
use std::io::Write;
use std::path::Path;

use ron::extensions::Extensions;
use serde::Serialize;
use simtex_image::AtomicFile;

use super::schema::Formula;
use super::schema::field::{Field, Shape};
use super::schema::formula::{quoted, steps};
use super::syntax::{Document, Node};
use super::{SceneFile, error};
use crate::report::Error;

/// A group that would pass this column gets a line for each entry.
const WIDTH: usize = 110;
const INDENT: &str = "    ";

impl SceneFile {
    /// The text of its file, without the fields that have their default.
    ///
    /// # Errors
    /// As for [`schema::to_ron`](crate::schema::to_ron).
    pub fn to_ron(&self) -> Result<String, Error> {
        if self.formulas.is_empty() {
            return Ok(to_ron(self)? + "\n");
        }
        let mut formulas: Vec<_> =
            self.formulas.iter().map(|(pointer, formula)| (steps(pointer), formula)).collect();
        formulas.sort_by(|(a, _), (b, _)| a.cmp(b));
        let plain = compact(&Self { formulas: Default::default(), ..self.clone() })?;
        let with_formulas =
            rewrite(&plain, |root, text| put_in(Some(root), Self::SHAPE, &formulas, 0, text))?;
        Ok(rewrite(&with_formulas, |root, text| lay_out(root, 0, text))? + "\n")
    }

    /// Writes its file. One that is there is replaced only once the new one is whole.
    ///
    /// # Errors
    /// The file cannot be written, [`to_ron`](Self::to_ron) fails, or [`parse`](Self::parse) would refuse the text.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<(), crate::report::Errors> {
        let text = self.to_ron()?;
        // A file that would not open again must not replace one that does.
        Self::parse(&text, &path.as_ref().to_string_lossy())?;
        let mut file = AtomicFile::create(path).map_err(error)?;
        // `commit` reports a failed write, with the file's name.
        _ = file.write_all(text.as_bytes());
        Ok(file.commit().map_err(error)?)
    }
}

/// Any part of a description as a scene file writes it, such as one texture or a material's params.
///
/// Only [`SceneFile::to_ron`] puts the formulas in their places.
///
/// # Errors
/// It has a format that no pass can draw to, or params that are nested too deeply.
pub fn to_ron(part: &impl Serialize) -> Result<String, Error> {
    rewrite(&compact(part)?, |root, text| lay_out(root, 0, text))
}

fn compact(part: &impl Serialize) -> Result<String, Error> {
    ron::Options::default().with_default_extension(Extensions::IMPLICIT_SOME).to_string(part).map_err(error)
}

fn rewrite(ron: &str, write: impl FnOnce(Node, &mut String)) -> Result<String, Error> {
    let (document, mut text) = (Document::new(ron), String::new());
    let written = Node::root(&document, "").map(|root| write(root, &mut text));
    document.finish(written.map(|()| text), "the scene's text").map_err(|errors| errors[0].clone())
}

/// Writes a value with formulas in place of its parts. `node` is `None` for a field that was left to its default.
///
/// The formulas are sorted by path, and the first `depth` steps of each lead to this value.
fn put_in(
    node: Option<Node>,
    shape: &Shape,
    formulas: &[(Vec<String>, &Formula)],
    depth: usize,
    text: &mut String,
) {
    let (open, close) = match formulas.first() {
        None => return text.push_str(node.map_or("", Node::text)),
        Some((path, formula)) if path.len() == depth => return text.push_str(&formula.to_string()),
        Some(_) if matches!(shape, Shape::Map(_)) => ("{".to_owned(), '}'),
        Some(_) => node.and_then(brackets).unwrap_or(("(".to_owned(), ')')),
    };
    let parts = formulas.chunk_by(|(a, _), (b, _)| a.get(depth) == b.get(depth));
    let mut parts: BTreeMap<_, _> = parts.map(|part| (part[0].0[depth].as_str(), part)).collect();
    *text += &open;
    for (position, entry) in node.into_iter().flat_map(Node::entries).enumerate() {
        let step =
            entry.key.map_or(position.to_string().into(), |key| key.as_string().unwrap_or(key.text().into()));
        let shape = shape.part(node.and_then(Node::name), entry.key.map(Node::text), position);
        *text += &key(entry.key);
        put_in(Some(entry.value), shape, parts.remove(&*step).unwrap_or_default(), depth + 1, text);
        text.push(',');
    }
    for (step, part) in parts {
        // A last argument may be left to its default too, and that has no name.
        if close == '}' || step.parse::<usize>().is_err() {
            let is_field = close == ')' && step.bytes().all(|byte| byte.is_ascii_lowercase() || byte == b'_');
            *text += &format!("{}: ", if is_field { step.to_owned() } else { quoted(step) });
        }
        put_in(None, shape.part(node.and_then(Node::name), Some(step), 0), part, depth + 1, text);
        text.push(',');
    }
    text.push(close);
}

fn lay_out(node: Node, depth: usize, text: &mut String) {
    let column = text.len() - text.rfind('\n').map_or(0, |end| end + 1);
    // The compact text is the shorter, which spares a long group the trial.
    let flat = (column + node.text().len() < WIDTH).then(|| one_line(node));
    let flat = flat.filter(|flat| column + flat.len() < WIDTH);
    let Some((open, close)) = brackets(node).filter(|_| flat.is_none() && !node.is_empty()) else {
        return text.push_str(flat.as_deref().unwrap_or(node.text()));
    };
    let new_line = |text: &mut String, depth| *text += &format!("\n{}", INDENT.repeat(depth));
    *text += &open;
    // Plain numbers fill their lines.
    let mut room = 0_usize;
    for entry in node.entries() {
        let is_plain = entry.key.is_none() && entry.value.as_number().is_some();
        let needed = if is_plain { entry.value.text().len() + 2 } else { usize::MAX };
        if needed <= room {
            text.push(' ');
        } else {
            new_line(text, depth + 1);
            room = WIDTH.saturating_sub(INDENT.len() * (depth + 1));
        }
        room = room.saturating_sub(needed);
        *text += &key(entry.key);
        lay_out(entry.value, depth + 1, text);
        text.push(',');
    }
    new_line(text, depth);
    text.push(close);
}

fn one_line(node: Node) -> String {
    let Some((open, close)) = brackets(node) else { return node.text().to_owned() };
    let entries: Vec<_> = node.entries().map(|entry| key(entry.key) + &one_line(entry.value)).collect();
    format!("{open}{}{close}", entries.join(", "))
}

fn key(key: Option<Node>) -> String {
    key.map(|key| format!("{}: ", key.text())).unwrap_or_default()
}

/// What opens a group, with any name, and what closes it.
fn brackets(node: Node) -> Option<(String, char)> {
    Some((
        format!("{}{}", node.name().unwrap_or_default(), node.bracket()?),
        node.text().chars().next_back()?,
    ))
}
