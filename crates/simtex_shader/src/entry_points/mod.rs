//! The entry points that wgpu runs. The author's become plain functions that these call.
//!
//! Around a pass they fill its `Fragment` (`quad.wgsl`, or `scatter.wgsl`) and round the colours that it
//! returns (`rounding.wgsl`). Their own names all start with `crt`, so they hide none of the author's.

use crate::{Colour, Encoding, PassOptions, Rounding};

pub(crate) const VERTEX: &str = "crt_vertex";
pub(crate) const RECT_VERTEX: &str = "crt_rect_vertex";
pub(crate) const FRAGMENT: &str = "crt_fragment";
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

const QUAD: &str = include_str!("quad.wgsl");
const SCATTER: &str = include_str!("scatter.wgsl");
const ROUNDING: &str = include_str!("rounding.wgsl");
/// Between them, these have every built-in name that the generated code uses.
pub(crate) const TEMPLATES: [&str; 3] = [QUAD, SCATTER, ROUNDING];

/// How to call the author's fragment function.
pub(crate) struct Interface {
    /// An expression for each parameter.
    pub arguments: Vec<String>,
    pub colours: Vec<Colour>,
    /// What picks each colour out of the result: `.member`, or nothing.
    pub accessors: Vec<String>,
}

impl Interface {
    pub fn roundings(&self, options: &PassOptions) -> impl Iterator<Item = Rounding> {
        self.colours.iter().filter_map(|colour| options.rounding_of(colour.texture))
    }
}

/// The entry points around the functions with these linked names.
pub(crate) fn wgsl(
    fragment: &str,
    vertex: Option<&str>,
    interface: &Interface,
    options: &PassOptions,
) -> String {
    let rounds = interface.roundings(options).next().is_some();
    let (model_parameter, keep_model) = match options.draws_model {
        true => (", crt_attributes: CrtModelVertex", "crt_model_vertex = crt_attributes;"),
        false => ("", ""),
    };
    let vertex_stage = match vertex {
        None => QUAD.to_owned(),
        Some(vertex) => format!(
            "{SCATTER}
@vertex
fn {VERTEX}({INPUT}: CrtVertex{model_parameter}) -> CrtVaryings {{
    crt_zone_extent = {INPUT}.zone_size;
    {keep_model}
    return crt_pack({vertex}({INPUT}), {});
}}
",
            options.draws_points
        ),
    };
    vertex_stage
        + if rounds { ROUNDING } else { "" }
        + &fragment_stage(fragment, vertex.is_some(), interface, options)
}

fn fragment_stage(fragment: &str, clips: bool, interface: &Interface, options: &PassOptions) -> String {
    let (mut members, mut values) = (String::new(), String::new());
    for (location, (colour, accessor)) in interface.colours.iter().zip(&interface.accessors).enumerate() {
        let ty = format!("vec4<{}>", colour.scalar.wgsl());
        let value = format!("{ty}(crt_out{accessor}{})", ", 0".repeat(4 - colour.components as usize));
        members += &format!("@location({location}) colour{location}: {ty}, ");
        values += &format!("{}, ", rounded(value, options.rounding_of(colour.texture)));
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

fn rounded(value: String, rounding: Option<Rounding>) -> String {
    let Some(Rounding { encoding, dither }) = rounding else { return value };
    let noise = if dither { "crt_noise(crt_varyings.position)" } else { "crt_no_noise" };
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
