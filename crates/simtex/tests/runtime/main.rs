//! Tests of the runtime through its public API. All but `no_gpu` need an adapter, and fail without one.

mod effects;
mod equivalence;
mod host;
mod no_gpu;
mod rig;
mod texels;
mod wgsl;
