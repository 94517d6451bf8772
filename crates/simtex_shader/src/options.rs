//! What a pass's code depends on besides its [`Target`](crate::Target).

use crate::text::is_identifier;
use crate::{Backend, Scalar, ShaderError, Wrap};

/// How a pass is drawn. By default it fills level 0 of one texture, and nothing is rounded or rewritten.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct PassOptions {
    /// How the texture's own colour is rounded.
    pub rounding: Option<Rounding>,
    /// The other textures that the pass may fill. Where textures are numbered, the texture itself is 0, and
    /// output `i` is `1 + i`.
    pub outputs: Vec<Output>,
    /// Whether the prelude reads level `crt.mip` of `previous`, and not level 0.
    pub draws_mips: bool,
    /// Whether a scatter pass's mesh is made of points.
    pub draws_points: bool,
    /// Whether a scatter pass's mesh is a model, whose [`ModelVertex`](crate::ModelVertex)es it then takes.
    pub draws_model: bool,
    /// What the GPU counts for it, if it takes that number from a buffer.
    pub counted: Option<Counted>,
    /// Whether it runs for a buffer. The [`Target`](crate::Target) then means nothing.
    pub is_for_buffer: bool,
    /// The storage bindings that buffers fill, in place of params.
    pub buffer_inputs: Vec<String>,
    /// How a kernel's `crt_store` reaches the texture. Without it, as `rgba32` of the target's scalar.
    pub store: Option<Store>,
    /// What will run it.
    pub backend: Backend,
}

/// A texture of the target's shape that a member of the pass's result fills, or what a kernel's binding writes.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Output {
    /// The member's or the binding's name.
    pub name: String,
    /// What its format holds.
    pub scalar: Scalar,
    /// Where `previous_NAME_load` lands past an edge.
    pub wrap: [Wrap; 3],
    /// How its colour is rounded.
    pub rounding: Option<Rounding>,
    /// Whether a pass may read `previous_NAME`.
    pub double_buffered: bool,
    /// Whether it is a buffer.
    pub is_buffer: bool,
}

/// What the first number of a buffer can count.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Counted {
    /// A kernel's threads. Its workgroups come in rows of [`GROUPS_IN_A_ROW`](crate::GROUPS_IN_A_ROW).
    Threads,
    /// Points, drawn as one vertex each.
    Points,
    /// Triangles, drawn as three vertices each.
    Triangles,
    /// Quads, drawn as six vertices each, of which the author sees four.
    Quads,
}

/// How a texel is stored.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Store {
    /// The format's name in WGSL, if the texture is bound for storage. Otherwise a buffer is, with rows of packed
    /// texels that start on multiples of 256 bytes.
    pub storage_format: Option<String>,
    /// The width of each channel, and 0 for one that the format lacks.
    pub bits: [u32; 4],
    /// What the bits mean.
    pub numbers: Numbers,
    /// Whether blue comes first in memory.
    pub is_bgra: bool,
}

/// What the bits of a channel mean.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Numbers {
    /// From 0 to 1.
    Unorm,
    /// The same, with colours in sRGB.
    Srgb,
    /// From -1 to 1.
    Snorm,
    /// Whole numbers without a sign.
    Uint,
    /// Whole numbers.
    Sint,
    /// Floats. Below 16 bits they have no sign.
    Float,
}

/// Rounds a colour to a value that its format holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Rounding {
    /// Which values those are.
    pub encoding: Encoding,
    /// Whether it rounds up or down by chance, and not to the nearest.
    pub dither: bool,
}

/// A way to store a channel that is coarser than an `f32`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Encoding {
    /// Floats with five bits of exponent.
    Float {
        /// For each channel. Halves have 10.
        mantissa_bits: [u32; 4],
    },
    /// Evenly spaced values, with or without a sign.
    Normalized {
        /// For each channel, the integer that stands for 1.
        largest: [u32; 4],
    },
    /// Eight bits of sRGB, with linear alpha.
    Srgb,
}

impl PassOptions {
    pub(crate) fn rounding_of(&self, texture: usize) -> Option<Rounding> {
        texture.checked_sub(1).map_or(self.rounding, |output| self.outputs[output].rounding)
    }

    /// Refuses an output whose name cannot be written into the prelude.
    pub(crate) fn check_names(&self) -> Result<(), ShaderError> {
        let mut taken = ["load", "sample", "sampler"].map(str::to_owned).to_vec();
        for Output { name, .. } in &self.outputs {
            if !is_identifier(name) {
                let message =
                    format!("no struct member can be called `{name}`, so no pass can fill that output");
                return Err(ShaderError::new(message).note("a name is made of letters, digits and `_`"));
            }
            for own in ["", "_load", "_sample", "_sampler"].map(|suffix| format!("{name}{suffix}")) {
                if taken.contains(&own) {
                    let message = format!(
                        "the output `{name}` would give `previous_{own}` a second meaning; rename it"
                    );
                    return Err(ShaderError::new(message));
                }
                taken.push(own);
            }
        }
        Ok(())
    }
}
