//! The WGSL that every shader gets without an import, and the Rust types that feed it.
//!
//! The texture and each of its outputs get a copy of `texture.wgsl` and of their shape's template, with a
//! value for each `$NAME`. A line that starts with one of these is kept only if it applies:
//!
//! | Marker | Applies |
//! |---|---|
//! | `$FLOAT`, `$INTEGER` | To such formats |
//! | `$FIXED`, `$MOVED` | As `Prelude::fragments_move` is false or true |
//! | `$NATIVE`, `$BROWSER` | To such backends |

mod buffers;
mod previous;

use std::collections::HashSet;
use std::sync::LazyLock;

pub use buffers::{Attribute, AttributeFormat, ModelVertex, Quad, Uniforms};

use self::previous::Previous;
use crate::link::{Item, Program};
use crate::syntax::words;
use crate::{
    Backend, Encoding, PassOptions, Rounding, Scalar, ShaderError, Shape, Target, Wrap, entry_points,
};

const COMMON: &str =
    concat!(include_str!("common.wgsl"), include_str!("phase.wgsl"), include_str!("srgb.wgsl"));
const TEXTURE: &str = include_str!("texture.wgsl");
const DIRECTION: &str = include_str!("direction.wgsl");
const NO_DIRECTION: &str = "fn crt_direction(face: u32, uv: vec2f) -> vec3f { return vec3f(0.0); }\n";

/// Stands in for `crt_store` while passes are checked and analysed. Its variable tells who calls it.
const STAND_IN_STORE: &str = "
var<private> crt_is_stored: bool;
fn crt_store(texel: vec3i, value: vec4<$SCALAR>) { crt_is_stored = true; }
";

fn template(shape: Shape) -> &'static str {
    match shape {
        Shape::D2 => include_str!("d2.wgsl"),
        Shape::Cube => include_str!("cube.wgsl"),
        Shape::D3 => include_str!("d3.wgsl"),
        Shape::Array => include_str!("array.wgsl"),
    }
}

/// All that the prelude's text depends on.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Prelude {
    /// The texture itself, then its outputs.
    pub textures: Vec<Target>,
    /// What follows `previous` in the names of each.
    suffixes: Vec<String>,
    previous: Vec<Previous>,
    /// Whether each holds sRGB that is dithered.
    dithers_srgb: Vec<bool>,
    pub draws_mips: bool,
    /// Whether a `Fragment` may lie outside the texture. Loads are faster if none can.
    fragments_move: bool,
    in_browser: bool,
    is_to_run: bool,
}

impl Prelude {
    /// For the pass `entry` of a program.
    pub fn new(
        program: &Program,
        entry: Item,
        target: Target,
        options: &PassOptions,
    ) -> Result<Self, ShaderError> {
        let outputs = options.outputs.iter().map(|output| {
            (Target { scalar: output.scalar, wrap: output.wrap, ..target }, format!("_{}", output.name))
        });
        let (textures, suffixes) = [(target, String::new())].into_iter().chain(outputs).unzip();
        let dithered_srgb = Some(Rounding { encoding: Encoding::Srgb, dither: true });
        let dithers_srgb =
            (0..=options.outputs.len()).map(|index| options.rounding_of(index) == dithered_srgb).collect();
        Ok(Self {
            textures,
            suffixes,
            previous: Previous::of_targets(program, entry, options)?,
            dithers_srgb,
            draws_mips: options.draws_mips,
            fragments_move: false,
            in_browser: false,
            is_to_run: false,
        })
    }

    /// The form that runs. It computes the same as the one that is analysed.
    pub fn to_run(&self, backend: Backend, fragments_move: bool) -> Self {
        Self { fragments_move, in_browser: backend.is_browser(), is_to_run: true, ..self.clone() }
    }

    pub fn wgsl(&self) -> String {
        let shape = self.textures[0].shape;
        let (has_layers, has_depth) = (shape != Shape::D2, matches!(shape, Shape::D3 | Shape::Array));
        let mut text = self.instantiate(COMMON, 0);
        text += &format!("const crt_has_layers = {has_layers};\nconst crt_has_depth = {has_depth};\n");
        for (name, mode) in [("crt_repeats", Wrap::Repeat), ("crt_mirrors", Wrap::Mirror)] {
            let [u, v, w] = self.textures[0].wrap.map(|wrap| wrap == mode);
            text += &format!("const {name} = vec3({u}, {v}, {w});\n");
        }
        text += if shape == Shape::Cube { DIRECTION } else { NO_DIRECTION };
        text.extend((!self.is_to_run).then(|| self.instantiate(STAND_IN_STORE, 0)));
        for (index, previous) in self.previous.iter().enumerate() {
            text.extend((*previous == Previous::Texture).then(|| self.instantiate(TEXTURE, index)));
            text += &self.declare_previous(index);
        }
        text
    }

    fn declare_previous(&self, index: usize) -> String {
        match &self.previous[index] {
            Previous::Texture => self.instantiate(template(self.textures[0].shape), index),
            Previous::Array(ty) => {
                let ([binding, _], suffix) = (previous_bindings(index), &self.suffixes[index]);
                format!("@group(0) @binding({binding}) var<storage, read> previous{suffix}: {ty};\n")
            }
            Previous::Absent => String::new(),
        }
    }

    /// How the `previous*` names are declared, for a message about a wrong use of one.
    pub fn describe_previous(&self) -> String {
        let shape = self.textures[0].shape;
        if self.previous[0] != Previous::Texture {
            return "in a buffer's pass, `previous` is an array like the `read_write` binding that the pass writes".into();
        }
        let text: String = (0..self.textures.len()).map(|index| self.declare_previous(index)).collect();
        let declarations = text.lines().filter_map(|line| {
            let start = line.find("var previous").or(line.find("fn previous"))?;
            Some(format!("`{}`", line[start..].trim_end_matches([' ', '{', ';'])))
        });
        format!("this {shape:?} texture has {}", declarations.collect::<Vec<_>>().join(" and "))
    }

    fn instantiate(&self, template: &str, index: usize) -> String {
        let Target { scalar, wrap, .. } = self.textures[index];
        let number = if scalar == Scalar::Float { "$FLOAT " } else { "$INTEGER " };
        let fragments = if self.fragments_move { "$MOVED " } else { "$FIXED " };
        let backend = if self.in_browser { "$BROWSER " } else { "$NATIVE " };
        let text = template.replace(number, "").replace(fragments, "").replace(backend, "");
        let text: String =
            text.split_inclusive('\n').filter(|line| !line.trim_start().starts_with('$')).collect();
        let [texture_binding, sampler_binding] = previous_bindings(index).map(|binding| binding.to_string());
        [
            ("$SCALAR", scalar.wgsl()),
            ("$INDEX", &index.to_string()),
            ("$TEXTURE_BINDING", &texture_binding),
            ("$SAMPLER_BINDING", &sampler_binding),
            ("$LEVEL", if self.draws_mips { "i32(crt.mip)" } else { "0" }),
            ("$DECODE", if self.dithers_srgb[index] { "crt_exact_srgb" } else { "" }),
            ("$WRAPPED", &wrapped(wrap)),
            ("$SUFFIX", &self.suffixes[index]),
        ]
        .into_iter()
        .fold(text, |text, (name, value)| text.replace(name, value))
    }
}

/// The group-0 bindings of a `previous` texture and of its sampler. Index 0 is the texture itself, and
/// `1 + i` is output `i`.
pub const fn previous_bindings(index: usize) -> [u32; 2] {
    [1 + 2 * index as u32, 2 + 2 * index as u32]
}

/// The inverse of [`previous_bindings`].
pub(crate) fn previous_index(binding: u32) -> Option<usize> {
    Some(binding.checked_sub(1)? as usize / 2)
}

/// The body of `crt_wrap`.
fn wrapped(wrap: [Wrap; 3]) -> String {
    let [u, v, w] = wrap.map(|wrap| match wrap {
        Wrap::Clamp => "crt_clamp(texel, offset, size)",
        Wrap::Repeat => "crt_repeat(texel, offset)",
        Wrap::Mirror => "crt_mirror(texel, offset)",
    });
    if u == v && v == w { u.to_owned() } else { format!("vec3i({u}.x, {v}.y, {w}.z)") }
}

/// Whether a top-level name is kept for the prelude.
pub(crate) fn is_reserved(name: &str) -> bool {
    name == "Fragment" || ["crt", "Crt", "previous"].iter().any(|prefix| name.starts_with(prefix))
}

/// Whether the prelude or an entry point has this word, so that a declaration of that name might capture it.
pub(crate) fn mentions(name: &str) -> bool {
    static WORDS: LazyLock<HashSet<&str>> = LazyLock::new(|| {
        let shapes = [Shape::D2, Shape::Cube, Shape::D3, Shape::Array].map(template);
        shapes
            .into_iter()
            .chain([COMMON, TEXTURE, DIRECTION])
            .chain(entry_points::TEMPLATES)
            .flat_map(words)
            .collect()
    });
    WORDS.contains(name)
}
