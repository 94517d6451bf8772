//! The [`Copier`] and what it owns. Its operations live in `transfer`, `draw` and `managed`.

use std::fmt;
use std::task::Poll;

use crate::device_errors::{is_lost, validated};
use crate::pool::{Parameters, Pipelines, ReadbackBuffers, Scratch};
use crate::support::Capabilities;
use crate::{CopyError, Support};

/// Records copies, blits, mip chains and readbacks for one device.
///
/// Make one and keep it: it creates pipelines, scratch textures and buffers on first use, and reuses them.
/// It never keeps one of your textures alive.
///
/// Every method validates first. When it returns an error it has recorded nothing, and the encoder is
/// still usable. Textures must belong to the copier's device and must not be destroyed: wgpu offers no way
/// to ask, so it reports those two mistakes itself.
pub struct Copier {
    pub(crate) device: wgpu::Device,
    pub(crate) queue: wgpu::Queue,
    pub(crate) capabilities: Capabilities,
    pub(crate) pipelines: Pipelines,
    pub(crate) parameters: Parameters,
    pub(crate) scratch: Scratch,
    pub(crate) readback_buffers: ReadbackBuffers,
}

impl Copier {
    /// Makes a copier for `device`, which must come from `adapter`. Creates nothing on the GPU yet.
    pub fn new(adapter: &wgpu::Adapter, device: &wgpu::Device, queue: &wgpu::Queue) -> Self {
        Self {
            device: device.clone(),
            queue: queue.clone(),
            capabilities: Capabilities::new(adapter, device),
            pipelines: Pipelines::new(device),
            parameters: Parameters::new(device),
            scratch: Scratch::new(device),
            readback_buffers: ReadbackBuffers::new(device),
        }
    }

    /// Tells which operations this device can do with `format`.
    pub fn support(&self, format: wgpu::TextureFormat) -> Support {
        self.capabilities.support(format)
    }

    /// How many pipelines, scratch textures and buffers the copier has created so far.
    ///
    /// The number stands still while frames repeat the same work.
    pub fn resources_created(&self) -> u64 {
        self.pipelines.created()
            + self.parameters.created()
            + self.scratch.created()
            + self.readback_buffers.created()
    }

    /// Whether the device has been lost or destroyed. Every readback then fails.
    pub fn is_device_lost(&self) -> bool {
        is_lost(&self.device)
    }

    /// Frees the scratch textures and idle buffers, for example after loading a level.
    ///
    /// Work that is already recorded is unaffected, and pipelines are kept.
    pub fn trim(&mut self) {
        self.parameters.clear();
        self.scratch.clear();
        self.readback_buffers.clear();
    }

    /// Creates a texture from a caller's numbers, and returns wgpu's objection instead of raising it.
    pub(crate) fn create_texture(
        &self,
        descriptor: &wgpu::TextureDescriptor<'_>,
    ) -> Result<wgpu::Texture, CopyError> {
        match validated(&self.device, || self.device.create_texture(descriptor)) {
            (_, Poll::Ready(Some(error))) => Err(CopyError::InvalidTexture { reason: error.to_string() }),
            (texture, _) => Ok(texture),
        }
    }
}

impl fmt::Debug for Copier {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Copier").field("resources_created", &self.resources_created()).finish_non_exhaustive()
    }
}
