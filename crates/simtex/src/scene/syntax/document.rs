//! A text being read, and the errors found in it so far.

use std::cell::{Cell, RefCell};
use std::collections::HashMap;
use std::ops::Range;

use super::lexer::{Kind, Lexer, Token};

use super::outline::{Group, Outline};
use super::report::{self, Diagnostic, MAX_DIAGNOSTICS};
use crate::report::{Error, ErrorKind, Errors};

pub(in crate::scene) struct Document<'a> {
    pub(super) text: &'a str,
    long_groups: HashMap<usize, Group>,
    /// The value of the outermost `version` field, however broken the rest is.
    pub(super) version: Option<Token>,
    diagnostics: RefCell<Vec<Diagnostic>>,
    is_muted: Cell<bool>,
}

impl<'a> Document<'a> {
    pub(in crate::scene) fn new(text: &'a str) -> Self {
        let Outline { long_groups, version, diagnostics } = Outline::of(text);
        Self {
            text,
            long_groups,
            version,
            diagnostics: RefCell::new(diagnostics),
            is_muted: Cell::new(false),
        }
    }

    /// Drops the errors so far, for one that explains them all.
    pub(in crate::scene) fn forget_errors(&self) {
        self.diagnostics.borrow_mut().clear();
    }

    /// What was read, if nothing was wrong.
    pub(in crate::scene) fn finish<T>(self, read: Option<T>, path: &str) -> Result<T, Errors> {
        Errors::check(report::render(self.diagnostics.into_inner(), self.text, path))?;
        read.ok_or_else(|| Error::new(ErrorKind::Scene, "cannot be read").within(path).into())
    }

    pub(super) fn report(&self, at: usize, texture: Option<&str>, message: &str) {
        let diagnostic = Diagnostic::new(at, texture, message);
        if !self.is_full() && !self.diagnostics.borrow().contains(&diagnostic) {
            self.diagnostics.borrow_mut().push(diagnostic);
        }
    }

    /// Stops reporting misplaced commas and colons, so that the text can be walked again.
    pub(in crate::scene) fn mute_structure(&self) {
        self.is_muted.set(true);
    }

    pub(super) fn is_muted(&self) -> bool {
        self.is_muted.get()
    }

    /// The offsets of the errors so far that lie in this range.
    pub(in crate::scene) fn diagnostics_in(&self, range: Range<usize>) -> Vec<usize> {
        self.diagnostics
            .borrow()
            .iter()
            .map(|diagnostic| diagnostic.at)
            .filter(|at| range.contains(at))
            .collect()
    }

    pub(in crate::scene) fn diagnostic_count(&self) -> usize {
        self.diagnostics.borrow().len()
    }

    pub(in crate::scene) fn is_full(&self) -> bool {
        self.diagnostic_count() >= MAX_DIAGNOSTICS
    }

    pub(super) fn long_group(&self, open: usize) -> Option<Group> {
        self.long_groups.get(&open).copied()
    }

    /// The offset just past the bracket that closes the one at `open`.
    pub(super) fn end_of_group(&self, open: usize) -> usize {
        if let Some(group) = self.long_group(open) {
            return group.end;
        }
        let mut depth = 0_usize;
        let closes = |token: &Token| {
            depth = depth + usize::from(token.kind == Kind::Open) - usize::from(token.kind == Kind::Close);
            depth == 0
        };
        Lexer::new(self.text, open).find(closes).map_or(self.text.len(), |token| token.end)
    }
}
