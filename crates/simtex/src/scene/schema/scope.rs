//! What the strings in a description refer to, and where in it a problem lies.

use std::cell::RefCell;
use std::fmt;

use bevy_ecs::entity::Entity;

use super::paths;
use crate::scene::names::{Names, placeholder};
use crate::scene::syntax::MAX_DIAGNOSTICS;

/// One step of the way from the root of a description to a value.
#[derive(Clone, Copy)]
pub(in crate::scene) enum Step<'a> {
    /// A field, or a map's entry.
    Name(&'a str),
    /// An item of a list, an argument, or a frame of the timeline.
    Index(u64),
}

impl<'a> From<&'a str> for Step<'a> {
    fn from(name: &'a str) -> Self {
        Self::Name(name)
    }
}

impl From<u64> for Step<'_> {
    fn from(index: u64) -> Self {
        Self::Index(index)
    }
}

/// Something wrong with a value that has the right type.
pub(in crate::scene) struct Problem<'a> {
    /// The way to the value, by which the reader finds its line.
    pub(in crate::scene) path: Vec<Step<'a>>,
    pub(in crate::scene) message: String,
    /// The texture that is missing or lacks something, which an earlier error in it would explain.
    pub(in crate::scene) blames: Option<&'a str>,
}

impl fmt::Display for Problem<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        for (depth, step) in self.path.iter().enumerate() {
            match step {
                Step::Name(name) => write!(f, "{}{name}", if depth == 0 { "`" } else { "." })?,
                Step::Index(index) => write!(f, "[{index}]")?,
            }
        }
        write!(f, "`: {}", self.message)
    }
}

/// A place in a description that is being resolved.
///
/// A lookup that fails records a problem and returns a stand-in, so that one run finds them all.
pub(super) struct Scope<'a, 'p> {
    names: &'p Names,
    folder: &'p str,
    problems: &'p RefCell<Vec<Problem<'a>>>,
    parent: Option<(&'p Self, Step<'a>)>,
}

impl<'a, 'p> Scope<'a, 'p> {
    pub(super) fn root(names: &'p Names, path: &'p str, problems: &'p RefCell<Vec<Problem<'a>>>) -> Self {
        Self { names, folder: paths::folder_of(path), problems, parent: None }
    }

    /// The place of a field, an entry or an item of this one.
    pub(super) fn at(&self, step: impl Into<Step<'a>>) -> Scope<'a, '_> {
        Scope { parent: Some((self, step.into())), ..*self }
    }

    /// The index of the texture with this name.
    pub(super) fn index(&self, name: &'a str) -> Option<usize> {
        let index = self.names.index(name);
        if index.is_none() {
            self.blame(Some(name), fmt::from_fn(|f| f.write_str(&self.names.unknown(name))));
        }
        index
    }

    /// The index of the texture or group with this name.
    pub(super) fn any_index(&self, name: &'a str) -> Option<usize> {
        self.names.any_index(name).or_else(|| self.index(name))
    }

    /// The [`placeholder`] of the texture with this name.
    pub(super) fn entity(&self, name: &'a str) -> Entity {
        self.index(name).map_or(Entity::PLACEHOLDER, placeholder)
    }

    /// The loader's path for a file beside the scene.
    pub(super) fn file(&self, path: &str) -> String {
        if path.is_empty() {
            self.fail("expected the path of a file, found `\"\"`");
        }
        paths::join(self.folder, path)
    }

    pub(super) fn fail(&self, message: impl fmt::Display) {
        self.blame(None, message);
    }

    /// Records a problem that lies with what this texture has, or with its absence.
    pub(super) fn blame(&self, texture: Option<&'a str>, message: impl fmt::Display) {
        let mut problems = self.problems.borrow_mut();
        if problems.len() < MAX_DIAGNOSTICS {
            let ancestors = std::iter::successors(self.parent, |(parent, _)| parent.parent);
            let mut path: Vec<_> = ancestors.map(|(_, step)| step).collect();
            path.reverse();
            problems.push(Problem { path, message: message.to_string(), blames: texture });
        }
    }
}
