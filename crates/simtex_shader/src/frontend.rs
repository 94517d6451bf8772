//! Calls into naga that the grammar check, the compiler and the runtime share.

use std::panic::{AssertUnwindSafe, catch_unwind};

use naga::front::wgsl::ParseError;

use crate::ShaderError;

/// Runs a part of naga, so that a panic in it fails one shader and not the host.
///
/// `name` is the file or the pass that the error blames.
pub fn guarded<T>(name: &str, run: impl FnOnce() -> T) -> Result<T, ShaderError> {
    catch_unwind(AssertUnwindSafe(run)).map_err(|_| {
        ShaderError::new(format!(
            "the WGSL compiler, naga, crashed on `{name}`; try writing the last change another way"
        ))
    })
}

/// The notes of a parse error, which naga only gives out as part of a whole report.
pub(crate) fn parse_notes(error: &ParseError, text: &str) -> Vec<String> {
    let report = error.emit_to_string(text);
    let notes = report.split(" = note: ").skip(1);
    notes.map(|note| note.split_whitespace().collect::<Vec<_>>().join(" ")).collect()
}
