//! What the strings in a description refer to, and where in it a problem lies.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::fmt;

use bevy_ecs::entity::Entity;
use indexmap::IndexMap;

use super::{packages, paths};
use crate::scene::names::{Named, Names, placeholder, undeclared};
use crate::scene::problem::Problem;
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

/// A place where a file names something inside one of its effects. Only the effect's file can tell if that is right.
#[derive(Clone, Debug)]
pub(crate) struct InnerUse {
    /// The index of the name.
    pub name: usize,
    pub path: Vec<String>,
    /// A group would do there too.
    pub takes_group: bool,
}

/// What resolving a description comes across.
#[derive(Default)]
pub(in crate::scene) struct Findings {
    pub problems: Vec<Problem>,
    /// The names that reach into effects, with the indices that they take after the file's own.
    pub inner_names: IndexMap<String, usize>,
    pub inner_uses: Vec<InnerUse>,
}

/// A place in a description that is being resolved.
///
/// A lookup that fails records a problem and returns a stand-in, so that one run finds them all.
#[derive(Clone, Copy)]
pub(in crate::scene) struct Scope<'a, 'p> {
    pub names: &'p Names,
    /// The loader's path of each of the scene's packages.
    pub packages: &'p BTreeMap<String, String>,
    folder: &'p str,
    findings: &'p RefCell<Findings>,
    parent: Option<(&'p Self, Step<'a>)>,
}

impl<'a, 'p> Scope<'a, 'p> {
    pub fn root(
        names: &'p Names,
        packages: &'p BTreeMap<String, String>,
        path: &'p str,
        findings: &'p RefCell<Findings>,
    ) -> Self {
        Self { names, packages, folder: paths::folder_of(path), findings, parent: None }
    }

    /// The place of a field, an entry or an item of this one.
    pub fn at(&self, step: impl Into<Step<'a>>) -> Scope<'a, '_> {
        Scope { parent: Some((self, step.into())), ..*self }
    }

    /// Calls `visit` with the place at the end of a path from this one.
    pub fn below<T>(&self, path: &[String], visit: &dyn Fn(&Scope) -> T) -> T {
        match path.split_first() {
            Some((step, rest)) => self.at(step.as_str()).below(rest, visit),
            None => visit(self),
        }
    }

    /// The index of a name that stands for a texture or a buffer.
    pub fn index(&self, name: &str) -> Option<usize> {
        self.find(name, false)
    }

    /// The index of a name that stands for a texture or a group.
    pub fn any_index(&self, name: &str) -> Option<usize> {
        self.find(name, true)
    }

    fn find(&self, name: &str, takes_group: bool) -> Option<usize> {
        let index = self.names.index(name);
        match index.map(|index| self.names.named(index)) {
            Some(Named::Texture(_) | Named::Buffer(_) | Named::Effect(_) | Named::Inner) => index,
            Some(Named::Group(_)) if takes_group => index,
            None if self.names.within_effect(name).is_some() => {
                let findings = &mut *self.findings.borrow_mut();
                let next = self.names.iter().len() + findings.inner_names.len();
                let name = *findings.inner_names.entry(name.to_owned()).or_insert(next);
                findings.inner_uses.push(InnerUse { name, path: self.path(), takes_group });
                Some(name)
            }
            _ => {
                self.blame(Some(name), fmt::from_fn(|f| f.write_str(&self.names.no_texture(name))));
                None
            }
        }
    }

    /// The [`placeholder`] of a name that stands for a texture.
    pub fn entity(&self, name: &str) -> Entity {
        self.index(name).map_or(Entity::PLACEHOLDER, placeholder)
    }

    /// The [`placeholder`] of a declared input.
    pub fn input(&self, name: &str) -> Entity {
        if let Some(index) =
            self.names.index(name).filter(|&index| matches!(self.names.named(index), Named::Input(_)))
        {
            return placeholder(index);
        }
        let message = fmt::from_fn(|f| {
            let inputs = self.names.iter().filter(|(_, named)| matches!(named, Named::Input(_)));
            let inputs: Vec<_> = inputs.map(|(name, _)| name.to_owned()).collect();
            write!(f, "the scene {}", undeclared("input", name, &inputs))
        });
        self.blame(Some(name), message);
        Entity::PLACEHOLDER
    }

    /// The loader's path for a file beside the scene.
    pub fn file(&self, path: &str) -> String {
        if path.is_empty() {
            self.fail("expected the path of a file, found `\"\"`");
        }
        paths::join(self.folder, path)
    }

    /// The same for a shader or a scene, which may also be named as `package::name`.
    pub fn packaged_file(&self, path: &str, extension: &str, packages: &BTreeMap<String, String>) -> String {
        match packages::locate(path, extension, self.folder, packages) {
            Some(Ok(located)) => located,
            Some(Err(message)) => {
                self.fail(message);
                path.to_owned()
            }
            None => self.file(path),
        }
    }

    pub fn fail(&self, message: impl fmt::Display) {
        self.blame(None, message);
    }

    /// Records a problem that lies with what this name stands for, or with its absence.
    pub fn blame(&self, name: Option<&str>, message: impl fmt::Display) {
        self.record(|| Problem { blames: name.map(str::to_owned), ..Problem::new(self.path(), message) });
    }

    /// Records a problem at this byte of an expression.
    pub fn fail_at(&self, offset: usize, message: impl fmt::Display) {
        self.record(|| Problem { offset: Some(offset), ..Problem::new(self.path(), message) });
    }

    pub fn is_full(&self) -> bool {
        self.findings.borrow().problems.len() >= MAX_DIAGNOSTICS
    }

    fn record(&self, problem: impl FnOnce() -> Problem) {
        if !self.is_full() {
            let problem = problem();
            self.findings.borrow_mut().problems.push(problem);
        }
    }

    fn path(&self) -> Vec<String> {
        let steps =
            std::iter::successors(self.parent, |(parent, _)| parent.parent).map(|(_, step)| match step {
                Step::Name(name) => name.to_owned(),
                Step::Index(index) => index.to_string(),
            });
        let mut path: Vec<_> = steps.collect();
        path.reverse();
        path
    }
}
