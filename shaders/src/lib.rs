//! The WGSL effect library that simtex shaders import.
