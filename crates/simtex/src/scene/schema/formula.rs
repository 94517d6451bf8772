//! Values that follow a param, the time or another texture, and the pointers that say where they stand.

use std::fmt;

use serde::{Deserialize, Serialize};
use simtex_shader::Value;

use super::field::Field;

/// What a scene writes in place of a value that is worked out as it runs. It displays as it is written.
///
/// See [`SceneFile::formulas`](super::SceneFile::formulas).
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub enum Formula {
    /// The value of the declared param with this name.
    Param(String),
    /// The number that an expression comes to.
    Expr(String),
    /// A number that goes from key to key as the instance's time passes.
    Curve {
        /// Seconds and the value then, in order of time.
        keys: Vec<(f64, f64)>,
        /// How it gets from one key to the next.
        ease: Ease,
        /// Starts again from the first key when it reaches the last.
        repeat: bool,
    },
    /// The size, the format or the sampler of a texture or a declared input. A size may be scaled.
    Like(String, Option<Box<Formula>>),
    /// A colour of three or four sRGB channels.
    Srgb(Vec<Formula>),
    /// The first `u32` of a buffer, read on the GPU. Reading a file moves it to
    /// [`MaterialDesc::counts`](super::MaterialDesc::counts), which is where a program sets it.
    Count(String),
    /// A plain number among the arguments of another formula.
    Number(f64),
}

/// How a [`Formula::Curve`] gets from one key to the next.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Ease {
    /// At a steady speed.
    #[default]
    Linear,
    /// Slowly at both ends, as `smoothstep` does.
    Smooth,
    /// In a jump, when the next key's time has come.
    Step,
}

impl Field for Formula {}

impl fmt::Display for Formula {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Param(name) => write!(f, "Param({})", quoted(name)),
            Self::Count(name) => write!(f, "Count({})", quoted(name)),
            Self::Expr(text) => write!(f, "Expr({})", quoted(text)),
            Self::Curve { keys, ease, repeat } => {
                let key = |&(time, value)| format!("({}, {})", Value::Number(time), Value::Number(value));
                write!(f, "Curve(keys: [{}]", keys.iter().map(key).collect::<Vec<_>>().join(", "))?;
                if *ease != Ease::Linear {
                    write!(f, ", ease: {ease:?}")?;
                }
                f.write_str(if *repeat { ", repeat: true)" } else { ")" })
            }
            Self::Like(name, None) => write!(f, "Like({})", quoted(name)),
            Self::Like(name, Some(scale)) => write!(f, "Like({}, {scale})", quoted(name)),
            Self::Srgb(channels) => {
                let name = if channels.len() == 4 { "Srgba" } else { "Srgb" };
                write!(f, "{name}({})", channels.iter().map(Self::to_string).collect::<Vec<_>>().join(", "))
            }
            Self::Number(number) => Value::Number(*number).fmt(f),
        }
    }
}

/// A string as RON writes it.
pub(in crate::scene) fn quoted(text: &str) -> String {
    // Writing to a string cannot fail.
    ron::to_string(text).unwrap_or_default()
}

/// The JSON Pointer of a path.
pub(in crate::scene) fn pointer(path: impl IntoIterator<Item = impl AsRef<str>>) -> String {
    path.into_iter().map(|step| format!("/{}", step.as_ref().replace('~', "~0").replace('/', "~1"))).collect()
}

/// The path of a JSON Pointer. No value lies as deep as its last step can, which bounds all recursion along it.
pub(crate) fn steps(pointer: &str) -> Vec<String> {
    let steps = pointer.strip_prefix('/').unwrap_or(pointer).splitn(64, '/');
    steps.map(|step| step.replace("~1", "/").replace("~0", "~")).collect()
}
