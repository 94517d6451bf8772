//! naga zeroes a `var` once, when its function starts, so one in a loop keeps its value from the iteration
//! before (wgpu issue 9489). An initialiser is run each time.

use crate::link::{Linked, Patches, Program};

/// Turns each `var name: T;` in a loop into `var name: T = T();`.
pub(super) fn initialize(program: &Program, patches: &mut Patches) {
    for item in program.items() {
        for ty in &item.declaration.body.loop_variable_types {
            let initializer = format!(" = {}()", Linked::excerpt(program, patches, item, ty.clone()));
            patches.add(item, ty.end..ty.end, initializer);
        }
    }
}
