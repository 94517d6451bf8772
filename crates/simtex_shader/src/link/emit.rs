//! Writes a program as one WGSL module, and remembers where each piece came from.

use std::borrow::Cow;

use super::program::{Item, Program};
use crate::error::Span;
use crate::syntax::Kind;
use crate::{Target, prelude};

/// The most elements in an array of fixed length.
pub(crate) const MAX_ARRAY_LENGTH: u32 = 1 << 20;
/// The fragment entry point of a scatter pass.
pub(crate) const CLIPPED_ENTRY: &str = "crt_clipped";
/// The function that it calls. The author's name for that might be a parameter's too.
const UNCLIPPED: &str = "crt_unclipped";

/// One way to link a program.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Variant {
    pub target: Target,
    /// The items to leave out, in ascending order.
    pub without: Vec<usize>,
    /// A fragment entry point to clip to its zone, and the index of its `Fragment` parameter.
    pub clipped: Option<(usize, usize)>,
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
type Edit<'a> = (Span, Cow<'a, str>);

impl Linked {
    pub fn new(program: &Program, variant: &Variant) -> Self {
        let mut linked = Self::default();
        let root = &program.root().file;
        for directive in &root.outline.directives {
            linked.text.extend([&root.source.text()[directive.clone()], "\n"]);
        }
        for item in program.items().filter(|item| variant.without.binary_search(&item.index).is_err()) {
            match variant.clipped {
                Some((index, parameter)) if index == item.index => {
                    linked.write_clipped(program, item, parameter)
                }
                _ => {
                    linked.write(item, item.declaration.span.clone(), edits(program, item, item.linked_name))
                }
            }
            linked.text.push('\n');
        }
        linked.text += &prelude::wgsl(variant.target);
        linked
    }

    /// Turns an entry point into a plain function, and adds one with the same header that calls it and
    /// then clips. Discarding first would leave the neighbours' derivatives undefined.
    fn write_clipped(&mut self, program: &Program, item: Item, parameter: usize) {
        let declaration = item.declaration;
        let mut plain = edits(program, item, UNCLIPPED);
        plain.extend(without_attributes(item));
        self.write(item, declaration.span.clone(), plain);
        self.text.push('\n');
        self.write(item, declaration.span.start..declaration.header_end, edits(program, item, CLIPPED_ENTRY));
        let parameters = &declaration.body.parameters;
        let (arguments, fragment) = (parameters.join(", "), &parameters[parameter]);
        self.text +=
            &format!("{{ let crt_out = {UNCLIPPED}({arguments}); crt_clip({fragment}); return crt_out; }}");
    }

    /// Copies `span` with `edits`. An edit inside an earlier one is dropped.
    fn write(&mut self, item: Item, span: Span, mut edits: Vec<Edit>) {
        edits.sort_by_key(|(edited, _)| (edited.start, edited.end));
        let mut at = span.start;
        for (edited, text) in edits {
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

/// What changes in an item's text when it is linked under `name`.
fn edits<'a>(program: &'a Program, item: Item<'a>, name: &'a str) -> Vec<Edit<'a>> {
    let declaration = item.declaration;
    let mut edits: Vec<Edit> = Vec::new();
    if declaration.kind != Kind::Assertion {
        edits.push((declaration.name_span.clone(), name.into()));
    }
    for (reference, target) in declaration.body.references.iter().zip(item.targets) {
        edits.extend(target.map(|target| (reference.span.clone(), program.item(target).linked_name.into())));
    }
    // Nothing ever sets an override. As a constant, its errors show now and not when a pipeline is built.
    if declaration.kind == Kind::Override {
        edits.extend(without_attributes(item));
        edits.push((declaration.keyword.clone(), "const".into()));
    }
    // naga may allocate by an array's length before anyone can look at it. Capped just past the limit,
    // a huge one is harmless and is still refused afterwards.
    for length in &declaration.body.array_lengths {
        if !item.source.text()[length.clone()].parse().is_ok_and(|length: u32| length <= MAX_ARRAY_LENGTH) {
            edits.push((length.start..length.start, "min(".into()));
            edits.push((length.end..length.end, format!(", {})", MAX_ARRAY_LENGTH + 1).into()));
        }
    }
    edits
}

fn without_attributes<'a>(item: Item<'a>) -> impl Iterator<Item = Edit<'a>> {
    item.declaration.attributes.iter().map(|attribute| (attribute.clone(), " ".into()))
}
