//! Validated texture copies, blits, mip chains and readback for wgpu.
