//! The entry points that wgpu runs. The author's become plain functions that these call.
//!
//! Around a pass they fill its `Fragment` (`quad.wgsl`, or `scatter.wgsl`) and round the colours that it
//! returns (`rounding.wgsl`). Around a kernel they number its threads (`kernel`), and give it `crt_store` (`store`).
//! Their own names all start with `crt`, so they hide none of the author's.

mod kernel;
mod store;

pub use kernel::GROUPS_IN_A_ROW;
pub(crate) use kernel::{KERNEL, kernel_input};
pub use store::STORE_BINDING;

use crate::{Backend, Colour, Counted, Encoding, Kernel, PassOptions, Rounding, Target};

pub(crate) const VERTEX: &str = "crt_vertex";
pub(crate) const RECT_VERTEX: &str = "crt_rect_vertex";
pub(crate) const FRAGMENT: &str = "crt_fragment_stage";
/// The `Fragment`, and the `front_facing` built-in, in an [`Interface`]'s arguments.
pub(crate) const INPUT: &str = "crt_in";
pub(crate) const FRONT_FACING: &str = "crt_front_facing";

/// Stands in for the vertex stage while the author's entry points are checked and analysed.
pub(crate) const STAND_IN_VERTEX: &str = "
@vertex
fn crt_vertex(in: CrtVertex) -> Fragment {
    return crt_place(in, vec2f(vec2u(in.index & 1u, in.index >> 1u)));
}
";

/// The texel of a fragment, for its noise.
const TEXEL: &str = "vec3u(vec2u(crt_varyings.position.xy), crt.layer)";

const QUAD: &str = include_str!("quad.wgsl");
const SCATTER: &str = include_str!("scatter.wgsl");
const ROUNDING: &str = include_str!("rounding.wgsl");
/// Between them, these have every built-in name that the generated code uses.
pub(crate) const TEMPLATES: [&str; 6] =
    [QUAD, SCATTER, ROUNDING, kernel::TEMPLATE, store::TEMPLATE, store::WORDS];

/// How to call the author's fragment or compute function.
pub(crate) struct Interface {
    /// An expression for each parameter.
    pub arguments: Vec<String>,
    pub colours: Vec<Colour>,
    /// What picks each colour out of the result: `.member`, or nothing.
    pub accessors: Vec<String>,
    pub kernel: Option<Kernel>,
}

impl Interface {
    pub fn roundings(&self, options: &PassOptions) -> impl Iterator<Item = Rounding> {
        let stored = self.kernel.as_ref().and_then(|kernel| kernel.store).map(|_| 0);
        self.colours
            .iter()
            .map(|colour| colour.texture)
            .chain(stored)
            .filter_map(|it| options.rounding_of(it))
    }
}

/// The entry points around the functions with these linked names.
pub(crate) fn wgsl(
    fragment: &str,
    vertex: Option<&str>,
    interface: &Interface,
    target: Target,
    options: &PassOptions,
) -> String {
    let rounding = if interface.roundings(options).next().is_some() { ROUNDING } else { "" };
    if let Some(kernel) = &interface.kernel {
        let store = kernel.store.map(|_| store::wgsl(target, options)).unwrap_or_default();
        let call = format!("{fragment}({})", interface.arguments.join(", "));
        return store + rounding + &kernel::wgsl(kernel, &call, options.counted.is_some());
    }
    let (model_parameter, keep_model) = match options.draws_model {
        true => (", crt_attributes: CrtModelVertex", "crt_model_vertex = crt_attributes;"),
        false => ("", ""),
    };
    let vertex_stage = match vertex {
        None => QUAD.to_owned(),
        Some(vertex) => format!(
            "{SCATTER}
@vertex
fn {VERTEX}(crt_given: CrtVertex{model_parameter}) -> CrtVaryings {{
    var {INPUT} = crt_given;
    {INPUT}.index = {};
    crt_zone_extent = {INPUT}.zone_size;
    {keep_model}
    return crt_pack({vertex}({INPUT}), {});
}}
",
            vertex_index(options),
            options.draws_points
        ),
    };
    vertex_stage + rounding + &fragment_stage(fragment, vertex.is_some(), interface, options)
}

/// A mesh that the GPU counts has no index buffer, so this does what that would. On OpenGL a triangle's flat varyings
/// come from its last vertex, and not its first.
fn vertex_index(options: &PassOptions) -> &'static str {
    match (options.counted, matches!(options.backend, Backend::Gl(..))) {
        // A hexadecimal digit for each of a quad's six vertices, from the right.
        (Some(Counted::Quads), false) => {
            "crt_given.index / 6u * 4u + ((0x312210u >> (crt_given.index % 6u * 4u)) & 3u)"
        }
        (Some(Counted::Quads), true) => {
            "crt_given.index / 6u * 4u + ((0x231021u >> (crt_given.index % 6u * 4u)) & 3u)"
        }
        (Some(Counted::Triangles), true) => "crt_given.index / 3u * 3u + (crt_given.index + 1u) % 3u",
        _ => "crt_given.index",
    }
}

fn fragment_stage(fragment: &str, clips: bool, interface: &Interface, options: &PassOptions) -> String {
    let (mut members, mut values) = (String::new(), String::new());
    for (location, (colour, accessor)) in interface.colours.iter().zip(&interface.accessors).enumerate() {
        let ty = format!("vec4<{}>", colour.scalar.wgsl());
        let value = format!("{ty}(crt_out{accessor}{})", ", 0".repeat(4 - colour.components as usize));
        members += &format!("@location({location}) colour{location}: {ty}, ");
        values += &format!("{}, ", rounded(value, options.rounding_of(colour.texture), TEXEL));
    }
    let arguments = interface.arguments.join(", ");
    let front_facing = match arguments.contains(FRONT_FACING) {
        true => format!("@builtin(front_facing) {FRONT_FACING}: bool"),
        false => String::new(),
    };
    // Discarding before the call would leave the neighbours' derivatives undefined.
    let clip = if clips { format!("crt_clip({INPUT});") } else { String::new() };
    format!(
        "
struct CrtColours {{ {members}}}

@fragment
fn {FRAGMENT}(crt_varyings: CrtVaryings, {front_facing}) -> CrtColours {{
    let {INPUT} = crt_unpack(crt_varyings);
    let crt_out = {fragment}({arguments});
    {clip}
    return CrtColours({values});
}}
"
    )
}

fn rounded(value: String, rounding: Option<Rounding>, texel: &str) -> String {
    let Some(Rounding { encoding, dither }) = rounding else { return value };
    let noise = if dither { format!("crt_noise({texel})") } else { "crt_no_noise".to_owned() };
    match encoding {
        Encoding::Float { mantissa_bits } => {
            let largest = mantissa_bits.map(|bits| 65536 - (32768u32 >> bits.min(15)));
            format!(
                "crt_round_float({value}, {}, {}, {noise})",
                vector("vec4u", mantissa_bits),
                vector("vec4f", largest)
            )
        }
        Encoding::Normalized { largest } => {
            format!("crt_round_normalized({value}, {}, {noise})", vector("vec4f", largest))
        }
        Encoding::Srgb if dither => format!("crt_dither_srgb({value}, {noise})"),
        // Adapters encode to the nearest value, and doing it here as well would cost two `pow`s a channel.
        Encoding::Srgb => value,
    }
}

fn vector(ty: &str, [x, y, z, w]: [u32; 4]) -> String {
    format!("{ty}({x}, {y}, {z}, {w})")
}
