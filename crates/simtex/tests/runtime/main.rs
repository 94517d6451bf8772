//! Tests of the runtime through its public API. All but `no_gpu` need an adapter, and fail without one.

mod compute;
mod effects;
mod equivalence;
mod host;
mod no_gpu;
mod rig;
mod texels;
mod wgsl;
