//! Render passes that reach a volume's slice in a browser too.
//!
//! wgpu 29 does not hand an attachment's `depth_slice` to the browser, which then refuses the pass. So the
//! slices are put back on the way. Drawing elsewhere and copying would triple the traffic.

use wgpu::{CommandEncoder, RenderPass, RenderPassDescriptor};

/// Stands in for [`CommandEncoder::begin_render_pass`] wherever an attachment may be a volume.
#[doc(hidden)]
pub fn begin_render_pass<'e>(
    encoder: &'e mut CommandEncoder,
    descriptor: &RenderPassDescriptor<'_>,
) -> RenderPass<'e> {
    #[cfg(all(target_family = "wasm", feature = "webgpu"))]
    let _wrapped = super::browser::Wrapped::to_pass_slices(descriptor);
    encoder.begin_render_pass(descriptor)
}
