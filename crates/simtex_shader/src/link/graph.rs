//! Orders declarations by which use which, and limits how deep and how large that gets.

use super::program::Program;
use crate::error::ShaderError;
use crate::syntax::Kind;

/// Declarations that use each other in a row. naga follows them by recursion.
const MAX_DEPTH: usize = 64;
/// Tokens in one declaration with all that it uses written out, as a driver inlines calls.
const MAX_INLINED_TOKENS: usize = 1 << 22;
/// Tokens in all the copies that naga and reflection make of constants and types.
const MAX_COPIED_TOKENS: usize = 1 << 21;

/// Every item after the ones that it uses.
pub(super) fn dependency_order(program: &Program) -> Result<Vec<usize>, ShaderError> {
    let mut search =
        Search { program, heights: vec![None; program.entries.len()], path: Vec::new(), order: Vec::new() };
    for index in 0..program.entries.len() {
        search.height(index)?;
    }
    Ok(search.order)
}

struct Search<'a> {
    program: &'a Program,
    heights: Vec<Option<usize>>,
    path: Vec<usize>,
    order: Vec<usize>,
}

impl Search<'_> {
    /// The length of the longest chain of uses that starts at an item.
    fn height(&mut self, index: usize) -> Result<usize, ShaderError> {
        let item = self.program.item(index);
        if self.path.len() + self.heights[index].unwrap_or(1) > MAX_DEPTH {
            let message = format!("more than {MAX_DEPTH} declarations use each other in a row here");
            return Err(item.error(message));
        }
        if let Some(height) = self.heights[index] {
            return Ok(height);
        }
        self.path.push(index);
        let mut height = 1;
        for (reference, target) in item.declaration.body.references.iter().zip(item.targets) {
            let Some(target) = *target else { continue };
            if let Some(first) = self.path.iter().position(|&open| open == target) {
                let names = self.path[first..].iter().chain([&target]);
                let names: Vec<&str> =
                    names.map(|&open| &*self.program.item(open).declaration.name).collect();
                let message = format!("WGSL allows no recursion, but this is one: {}", names.join(" -> "));
                return Err(item
                    .source
                    .error(reference.span.clone(), message)
                    .note("a declaration hides any built-in function of the same name in its file"));
            }
            height = height.max(1 + self.height(target)?);
        }
        self.path.pop();
        self.heights[index] = Some(height);
        self.order.push(index);
        Ok(height)
    }
}

/// Refuses a short text that stands for a huge one, as when each declaration uses the last one twice.
pub(super) fn check_expansion(program: &Program, order: &[usize]) -> Result<(), ShaderError> {
    let mut sizes = vec![0; order.len()];
    let mut copied = 0usize;
    for &index in order {
        let item = program.item(index);
        let (mut inlined, mut copies) = (item.declaration.tokens, 0usize);
        for &target in item.targets.iter().flatten() {
            match program.item(target).declaration.kind {
                Kind::Variable => {}
                Kind::Constant | Kind::Override | Kind::Type => copies = copies.saturating_add(sizes[target]),
                _ => inlined = inlined.saturating_add(sizes[target]),
            }
        }
        let repeats = item.declaration.body.repeats;
        let repeated = item.declaration.tokens.saturating_mul(repeats - 1);
        copies = copies.saturating_mul(repeats).saturating_add(repeated);
        copied = copied.saturating_add(copies);
        sizes[index] = inlined.saturating_add(copies);
        if sizes[index] > MAX_INLINED_TOKENS || copied > MAX_COPIED_TOKENS {
            return Err(item
                .error("this grows to millions of tokens once the functions, constants and types in it are written out")
                .note("call functions from loops, and put long tables in a `var<storage>`"));
        }
    }
    Ok(())
}
