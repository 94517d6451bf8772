//! Writes a program as one WGSL module, and remembers where each piece came from.

use std::borrow::Cow;
use std::cmp::Reverse;
use std::collections::HashMap;

use super::program::{Item, Program};
use crate::error::Span;
use crate::syntax::Kind;

/// The most elements in an array of fixed length.
pub(crate) const MAX_ARRAY_LENGTH: u32 = 1 << 20;
pub(crate) const ALLOW_DIVERGENCE: &str = "diagnostic(off, derivative_uniformity);\n";
/// Goes before the name of a local that would hide a built-in from the text that is written here.
const LOCAL_PREFIX: &str = "crt00_";

/// Changes to the author's text.
#[derive(Clone, Debug, Default)]
pub(crate) struct Patches {
    /// Text to write in place of spans, by item. A patch inside a longer one is dropped.
    replacements: HashMap<usize, Vec<(Span, String)>>,
    /// Declarations that those need.
    pub appendix: String,
}

impl Patches {
    pub fn add(&mut self, item: Item, span: Span, text: impl Into<String>) {
        self.replacements.entry(item.index).or_default().push((span, text.into()));
    }

    /// Drops the attributes before an item's body, which turns an entry point into a plain function.
    pub fn drop_attributes(&mut self, item: Item) {
        item.declaration.attributes.iter().for_each(|attribute| self.add(item, attribute.clone(), " "));
    }
}

/// What goes into one module.
#[derive(Clone, Copy)]
pub(crate) struct Contents<'a> {
    /// The items to leave out, in ascending order.
    pub without: &'a [usize],
    /// The text after the items: the prelude and any entry points.
    pub tail: &'a str,
    /// Whether to turn off the check of derivatives' uniformity, which only browsers enforce.
    pub allows_divergence: bool,
}

/// A complete WGSL module.
#[derive(Default)]
pub(crate) struct Linked {
    pub text: String,
    /// In the order of `text`.
    pieces: Vec<Piece>,
}

/// A stretch of the module that copies or replaces a stretch of an item.
struct Piece {
    linked: Span,
    item: usize,
    original: Span,
}

/// Text to write in place of a span.
struct Edit<'a> {
    span: Span,
    text: Cow<'a, str>,
}

impl<'a> Edit<'a> {
    fn new(span: Span, text: impl Into<Cow<'a, str>>) -> Self {
        Self { span, text: text.into() }
    }
}

impl Linked {
    pub fn new(program: &Program, patches: &Patches, contents: Contents) -> Self {
        let mut linked = Self::default();
        let root = &program.root().file;
        let directives =
            root.outline.directives.iter().map(|directive| &root.source.text()[directive.clone()]);
        let is_overruled =
            |directive: &str| contents.allows_divergence && directive.contains("derivative_uniformity");
        for directive in directives.filter(|directive| !is_overruled(directive)) {
            linked.text.extend([directive, "\n"]);
        }
        if contents.allows_divergence {
            linked.text += ALLOW_DIVERGENCE;
        }
        for item in program.items().filter(|item| contents.without.binary_search(&item.index).is_err()) {
            linked.write(item, item.declaration.span.clone(), edits(program, item, patches));
            linked.text.push('\n');
        }
        linked.text.extend([contents.tail, &patches.appendix]);
        linked
    }

    /// What a type or an expression inside an item is linked as.
    pub fn excerpt(program: &Program, patches: &Patches, item: Item, span: Span) -> String {
        let mut edits = edits(program, item, patches);
        edits.retain(|edit| edit.span.end > span.start && edit.span.start < span.end);
        let mut linked = Self::default();
        linked.write(item, span, edits);
        linked.text
    }

    /// Copies `span` with `edits`. An edit inside an earlier one is dropped.
    fn write(&mut self, item: Item, span: Span, mut edits: Vec<Edit>) {
        edits.sort_by_key(|Edit { span, .. }| (span.start, !span.is_empty(), Reverse(span.end)));
        let mut at = span.start;
        for Edit { span: edited, text } in edits {
            if at <= edited.start && edited.end <= span.end {
                self.push(item, at..edited.start, &item.source.text()[at..edited.start]);
                at = edited.end;
                self.push(item, edited, &text);
            }
        }
        self.push(item, at..span.end, &item.source.text()[at..span.end]);
    }

    fn push(&mut self, item: Item, original: Span, text: &str) {
        let linked = self.text.len()..self.text.len() + text.len();
        self.text += text;
        self.pieces.push(Piece { linked, item: item.index, original });
    }

    /// The item and the author's text behind a span of the module. The prelude has none.
    pub fn origin(&self, span: naga::Span) -> Option<(usize, Span)> {
        let span = span.to_range()?;
        let piece_at = |offset| {
            let piece = self.pieces.get(self.pieces.partition_point(|piece| piece.linked.end <= offset))?;
            piece.linked.contains(&offset).then_some(piece)
        };
        let first = piece_at(span.start)?;
        let last =
            piece_at(span.end.saturating_sub(1)).filter(|last| last.item == first.item).unwrap_or(first);
        let start = (first.original.start + (span.start - first.linked.start)).min(first.original.end);
        let end = last.original.end.saturating_sub(last.linked.end.saturating_sub(span.end));
        Some((first.item, start..end.max(start)))
    }
}

/// What changes in an item's text when it is linked.
fn edits<'a>(program: &'a Program, item: Item<'a>, patches: &'a Patches) -> Vec<Edit<'a>> {
    let declaration = item.declaration;
    let patches = patches.replacements.get(&item.index).into_iter().flatten();
    let mut edits: Vec<Edit> = patches.map(|(span, text)| Edit::new(span.clone(), text)).collect();
    if declaration.kind != Kind::Assertion {
        edits.push(Edit::new(declaration.name_span.clone(), item.linked_name));
    }
    for (reference, target) in declaration.body.references.iter().zip(item.targets) {
        edits
            .extend(target.map(|target| Edit::new(reference.span.clone(), program.item(target).linked_name)));
    }
    // naga may allocate by an array's length before anyone can look at it. Capped just past the limit,
    // a huge one is harmless and is still refused afterwards.
    for length in &declaration.body.array_lengths {
        if !item.source.text()[length.clone()].parse().is_ok_and(|length: u32| length <= MAX_ARRAY_LENGTH) {
            edits.push(Edit::new(length.start..length.start, "min("));
            edits.push(Edit::new(length.end..length.end, format!(", {})", MAX_ARRAY_LENGTH + 1)));
        }
    }
    for local in &declaration.body.hiding_locals {
        edits.push(Edit::new(local.clone(), format!("{LOCAL_PREFIX}{}", &item.source.text()[local.clone()])));
    }
    edits
}
