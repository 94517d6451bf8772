//! Tests of the shader front end, through its public interface.

mod analysis;
mod backends;
mod common;
mod conditions;
mod constants;
mod diagnostics;
mod encodings;
mod imports;
mod limits;
mod manual;
mod mutations;
mod options;
mod params;
mod passes;
mod prelude;
mod soundness;
