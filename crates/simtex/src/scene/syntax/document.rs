//! A text being read, and the faults found in it so far.

use std::cell::{Cell, RefCell};
use std::collections::HashMap;
use std::ops::Range;

use super::lexer::{Kind, Lexer, Token};
use super::node::Node;
use super::outline::{Group, Outline};
use super::report::{self, Fault, MAX_FAULTS};
use crate::{Error, ErrorKind, Errors};

pub(in crate::scene) struct Document<'a> {
    pub(super) text: &'a str,
    long_groups: HashMap<usize, Group>,
    version: Option<Token>,
    faults: RefCell<Vec<Fault>>,
    is_muted: Cell<bool>,
}

impl<'a> Document<'a> {
    pub(in crate::scene) fn new(text: &'a str) -> Self {
        let Outline { long_groups, version, faults } = Outline::of(text);
        Self { text, long_groups, version, faults: RefCell::new(faults), is_muted: Cell::new(false) }
    }

    /// The value of the outermost `version` field, however broken the rest is.
    pub(in crate::scene) fn version(&self) -> Option<Node<'_>> {
        self.version.map(|token| Node::leaf(self, token).labelled("version"))
    }

    /// The one value that the text holds, unless its tokens or brackets are at fault.
    pub(in crate::scene) fn root(&self, example: &str) -> Option<Node<'_>> {
        if self.fault_count() > 0 {
            return None;
        }
        let mut lexer = Lexer::new(self.text, 0);
        let Some(root) = lexer.next().and_then(|first| Node::starting_with(self, first, &mut lexer)) else {
            self.report(0, None, &format!("expected a value such as `{example}`"));
            return None;
        };
        lexer.eat(Kind::Comma);
        let Some(extra) = lexer.next() else { return Some(root.without_some()) };
        let extra = Node::leaf(self, extra);
        extra.blame_decimal_comma()?;
        extra.fail(format_args!("more follows the first value; write just one, such as `{example}`"))
    }

    /// Drops the faults so far, for one that explains them all.
    pub(in crate::scene) fn forget_faults(&self) {
        self.faults.borrow_mut().clear();
    }

    /// What was read, if nothing was at fault.
    pub(in crate::scene) fn finish<T>(self, read: Option<T>, path: &str) -> Result<T, Errors> {
        Errors::check(report::render(self.faults.into_inner(), self.text, path))?;
        read.ok_or_else(|| Error::new(ErrorKind::Scene, "cannot be read").within(path).into())
    }

    pub(super) fn report(&self, at: usize, texture: Option<&str>, message: &str) {
        let fault = Fault::new(at, texture, message);
        if !self.is_full() && !self.faults.borrow().contains(&fault) {
            self.faults.borrow_mut().push(fault);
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
    pub(in crate::scene) fn faults_in(&self, range: Range<usize>) -> Vec<usize> {
        self.faults.borrow().iter().map(|fault| fault.at).filter(|at| range.contains(at)).collect()
    }

    pub(in crate::scene) fn fault_count(&self) -> usize {
        self.faults.borrow().len()
    }

    pub(in crate::scene) fn is_full(&self) -> bool {
        self.fault_count() >= MAX_FAULTS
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
