//! The shader front end of simtex: prelude, imports, reflection and diagnostics.
