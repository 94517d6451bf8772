//! Leads from a line of the WGSL that a browser is given back to the author's file.

use crate::link::{Linked, Program};

/// For each line, `path:line`. The prelude's lines have none.
#[derive(Clone, Debug, Default)]
pub(crate) struct SourceMap(Vec<Option<String>>);

impl SourceMap {
    pub fn of_linked(program: &Program, linked: &Linked) -> Self {
        let mut end = 0;
        let place = |line: &str| {
            let start = end + line.len() - line.trim_start().len();
            end += line.len();
            let (item, span) = linked.origin((start..end).into())?;
            Some(program.item(item).source.place(span.start))
        };
        Self(linked.text.split_inclusive('\n').map(place).collect())
    }

    /// For text that naga has written, which keeps only the names of functions. Each line leads to its function.
    #[cfg(feature = "webgpu")]
    pub fn of_rewritten(program: &Program, text: &str) -> Self {
        let mut function = None;
        let place = |line: &str| {
            if let Some((name, _)) = line.strip_prefix("fn ").and_then(|rest| rest.split_once('(')) {
                function = program.linked(Some(name)).or_else(|| program.linked(name.strip_suffix('_')));
            }
            function.map(|item| item.source.place(item.declaration.name_span.start))
        };
        Self(text.lines().map(place).collect())
    }

    /// Lines count from 1.
    pub fn place(&self, line: usize) -> Option<&str> {
        self.0.get(line.checked_sub(1)?)?.as_deref()
    }
}
