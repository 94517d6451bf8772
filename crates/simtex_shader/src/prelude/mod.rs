//! The WGSL that every shader gets without an import, and the Rust types that feed it.
//!
//! Each shape has a template. In it `$SCALAR` is the texel's type and `$WRAP` the wrap mode's function,
//! and a line that starts with `$FLOAT` or `$INTEGER` is only for such formats.

mod buffers;

use std::collections::HashSet;
use std::sync::LazyLock;

pub use buffers::{Quad, Uniforms};

use crate::syntax::words;
use crate::{Scalar, Shape, Target, Wrap};

/// The vertex entry point of every pass that does not scatter.
pub(crate) const VERTEX_ENTRY: &str = "crt_vertex";

const COMMON: &str = include_str!("common.wgsl");
const NO_DIRECTION: &str = "fn crt_direction(face: u32, uv: vec2f) -> vec3f { return vec3f(0.0); }\n";

fn template(shape: Shape) -> &'static str {
    match shape {
        Shape::D2 => include_str!("d2.wgsl"),
        Shape::Cube => include_str!("cube.wgsl"),
        Shape::D3 => include_str!("d3.wgsl"),
        Shape::Array => include_str!("array.wgsl"),
    }
}

/// The prelude for one target.
pub(crate) fn wgsl(target: Target) -> String {
    let has_layers = target.shape != Shape::D2;
    let has_depth = matches!(target.shape, Shape::D3 | Shape::Array);
    let direction = if target.shape == Shape::Cube { "" } else { NO_DIRECTION };
    let own = specialised(target);
    format!(
        "{COMMON}const crt_has_layers = {has_layers};\nconst crt_has_depth = {has_depth};\n{direction}{own}"
    )
}

fn specialised(target: Target) -> String {
    let (keep, skip) =
        if target.scalar == Scalar::Float { ("$FLOAT ", "$INTEGER ") } else { ("$INTEGER ", "$FLOAT ") };
    let wrap = match target.wrap {
        Wrap::Clamp => "crt_clamp",
        Wrap::Repeat => "crt_repeat",
        Wrap::Mirror => "crt_mirror",
    };
    let lines: String =
        template(target.shape).split_inclusive('\n').filter(|line| !line.contains(skip)).collect();
    lines.replace(keep, "").replace("$SCALAR", target.scalar.wgsl()).replace("$WRAP", wrap)
}

/// How a target's `previous*` names are declared, for a message about a wrong use of one.
pub(crate) fn describe_previous(target: Target) -> String {
    let text = specialised(target);
    let declarations = text.lines().filter_map(|line| {
        let start = line.find("var previous").or(line.find("fn previous"))?;
        Some(format!("`{}`", line[start..].trim_end_matches([' ', '{', ';'])))
    });
    format!("this {:?} texture has {}", target.shape, declarations.collect::<Vec<_>>().join(" and "))
}

/// Whether a top-level name is kept for the prelude.
pub(crate) fn is_reserved(name: &str) -> bool {
    name == "Fragment" || ["crt", "Crt", "previous"].iter().any(|prefix| name.starts_with(prefix))
}

/// Whether the prelude has this word, so that a declaration of that name might capture it.
pub(crate) fn mentions(name: &str) -> bool {
    static WORDS: LazyLock<HashSet<&str>> = LazyLock::new(|| {
        let templates = [Shape::D2, Shape::Cube, Shape::D3, Shape::Array].map(template);
        templates.into_iter().chain([COMMON]).flat_map(words).collect()
    });
    WORDS.contains(name)
}
