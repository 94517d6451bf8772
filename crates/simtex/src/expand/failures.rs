//! What is wrong in an instance, kept as data until it is reported, and then reported once.

use std::collections::BTreeMap;

use super::cells::Cell;
use super::tree::Tree;
use crate::report::Error;
use crate::scene::problem::Problem;
use crate::scene::read::locate;
use crate::scene::{MAX_DIAGNOSTICS, clip};

/// A problem in the file of one branch.
#[derive(Clone, Debug)]
pub(super) struct Failure {
    pub branch: usize,
    pub problem: Problem,
}

impl Failure {
    /// With its file and line, and before those the effect that it is in. This reads the file's text again.
    pub fn errors(&self, tree: &Tree) -> Vec<Error> {
        let branch = &tree.branches[self.branch];
        let errors = locate(&branch.template, std::slice::from_ref(&self.problem));
        let Some(parent) = branch.parent else { return errors };
        let declared_at = &tree.template(parent.branch).effects[parent.index].declared_at.0;
        let place = format!("{declared_at}: effect \"{}\"", clip(&branch.name));
        errors.into_iter().map(|error| error.within(&place)).collect()
    }

    /// The message is left out of this, since its numbers may change in every frame.
    fn has_place_of(&self, other: &Self) -> bool {
        (self.branch, &self.problem.path) == (other.branch, &other.problem.path)
    }
}

/// The failures that stand.
#[derive(Clone, Debug, Default)]
pub(super) struct Failures {
    by_cell: BTreeMap<Cell, Vec<Standing>>,
    /// Those of commands, which happen once.
    passing: Vec<Failure>,
    has_news: bool,
}

#[derive(Clone, Debug)]
struct Standing {
    failure: Failure,
    is_reported: bool,
}

impl Failures {
    /// Makes these the ones of a cell.
    pub fn replace(&mut self, cell: Cell, failures: Vec<Failure>) {
        let before = self.by_cell.remove(&cell).unwrap_or_default();
        let standing = |failure: Failure| {
            let is_reported = before.iter().any(|old| old.is_reported && old.failure.has_place_of(&failure));
            self.has_news |= !is_reported;
            Standing { failure, is_reported }
        };
        let now: Vec<_> = failures.into_iter().take(MAX_DIAGNOSTICS).map(standing).collect();
        if !now.is_empty() {
            self.by_cell.insert(cell, now);
        }
    }

    pub fn add_passing(&mut self, failures: Vec<Failure>) {
        self.has_news |= !failures.is_empty();
        self.passing.extend(failures.into_iter().take(MAX_DIAGNOSTICS - self.passing.len()));
    }

    pub fn has_news(&self) -> bool {
        self.has_news
    }

    pub fn standing(&self) -> impl Iterator<Item = (Cell, &Failure)> {
        self.by_cell.iter().flat_map(|(&cell, all)| all.iter().map(move |standing| (cell, &standing.failure)))
    }

    /// The first of those that have not been reported.
    pub fn take_news(&mut self) -> Vec<Failure> {
        let mut news = std::mem::take(&mut self.passing);
        if std::mem::take(&mut self.has_news) {
            for Standing { failure, is_reported } in self.by_cell.values_mut().flatten() {
                if !std::mem::replace(is_reported, true) && news.len() < MAX_DIAGNOSTICS {
                    news.push(failure.clone());
                }
            }
        }
        news
    }
}
