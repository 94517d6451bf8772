//! The shader front end of simtex: prelude, imports, reflection and diagnostics.

mod params;
pub mod text;

pub use params::Value;
