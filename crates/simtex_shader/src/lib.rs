//! The shader front end of simtex: prelude, imports, reflection and diagnostics.
//!
//! This crate is internal to simtex and needs no GPU. Only [`Value`] reaches simtex's users.
//!
//! A file becomes a [`Pass`] in five steps, each a module:
//!
//! 1. `syntax` finds a file's imports, its declarations and the names that they use.
//! 2. `link` follows the imports and writes one WGSL module, with the `prelude` for a [`Target`]
//!    and a map back to the author's text.
//! 3. `compile` runs naga on it, refuses what simtex cannot run, and reflects the bindings, whose
//!    buffers `params` fills.
//! 4. `analysis` works out the pass's [`Effects`], from which the planner skips copies and draws.
//! 5. `entry_points` wraps the pass in the stages that wgpu runs, and `workarounds` rewrites what naga or the
//!    [`Backend`] would get wrong.
//!
//! ```
//! use simtex_shader::{Reach, Scalar, Shader, Shape, Target, Wrap};
//!
//! let source = "
//!     @fragment
//!     fn drift(in: Fragment) -> @location(0) vec4f {
//!         return previous_load(in, vec2i(-1, 0));
//!     }";
//! let shader = Shader::from_source("drift.wgsl", source)?;
//! let target = Target { shape: Shape::D2, scalar: Scalar::Float, wrap: [Wrap::Clamp; 3] };
//! let pass = shader.pass("drift", None, target)?;
//! assert_eq!(pass.effects.reach, Reach::Near { radius: [1, 0, 0], diagonal: false, wraps: false });
//! # Ok::<(), simtex_shader::ShaderError>(())
//! ```

mod analysis;
mod backend;
mod compile;
mod entry_points;
mod error;
mod frontend;
mod ir;
mod link;
mod options;
mod params;
mod pass;
mod prelude;
mod shader;
mod source_map;
mod syntax;
mod target;
pub mod text;
mod workarounds;

pub use analysis::{Effects, InputReach, Near, PreviousReads, Reach};
pub use backend::{Backend, Driver, GlVersion};
pub use entry_points::{GROUPS_IN_A_ROW, STORE_BINDING};
pub use error::ShaderError;
pub use frontend::guarded;
pub use link::{LinkOptions, MAX_SHADER_BYTES};
pub use options::{Counted, Encoding, Numbers, Output, PassOptions, Rounding, Store};
pub use params::{BufferLayout, Element, Member, Param, ParamType, Value, Word, srgb_to_linear};
pub use pass::{Access, Binding, BindingKind, Colour, DivergentSample, Kernel, Pass, Slot, Written};
pub use prelude::{Attribute, AttributeFormat, ModelVertex, Quad, Uniforms, previous_bindings};
pub use shader::Shader;
pub use target::{Scalar, Shape, Target, Wrap};
