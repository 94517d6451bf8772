//! In a constant such as `vec4f(vec3f(), 1.0)`, naga counts the zero vector as one component. It then refuses
//! swizzles, and writes SPIR-V on which a driver loses the device. It counts `vec3f(0)` right.

use crate::link::{Patches, Program};

/// Writes the zero into each such constructor.
pub(super) fn spell_out(program: &Program, patches: &mut Patches) {
    for item in program.items() {
        let references = item.declaration.body.references.iter().zip(item.targets);
        for (reference, _) in references.filter(|(_, target)| target.is_none()) {
            let text = &item.source.text()[..item.declaration.span.end];
            if let Some((rest, zero)) = empty_constructor(&text[reference.span.start..]) {
                let at = text.len() - rest.len();
                patches.add(item, at..at, zero);
            }
        }
    }
}

/// If the text starts with one: the text from its `)` on, and its zero.
fn empty_constructor(text: &str) -> Option<(&str, &'static str)> {
    let rest = text.strip_prefix("vec")?.strip_prefix(['2', '3', '4'])?;
    let scalars = ["f", "i", "u", "<f32>", "<i32>", "<u32>", "<bool>"];
    let scalar = scalars.into_iter().find(|scalar| rest.starts_with(scalar))?;
    let rest = rest[scalar.len()..].trim_start().strip_prefix('(')?.trim_start();
    rest.starts_with(')').then_some((rest, if scalar == "<bool>" { "false" } else { "0" }))
}
