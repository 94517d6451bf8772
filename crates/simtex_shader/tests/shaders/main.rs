//! Tests of the shader front end, through its public interface.

mod analysis;
mod common;
