//! The [`Copier`] and what it owns. Its operations live in `transfer`, `draw` and `managed`.

use std::fmt;

use crate::device::{Poller, catch_errors, is_lost};
use crate::pool::{Parameters, Pipelines, ReadbackBuffers, Scratch};
use crate::support::Capabilities;
use crate::{CopyError, Fence, Support};

/// Records copies, blits, mip chains and readbacks for one device.
///
/// Make one and keep it: it creates pipelines, scratch textures and buffers on first use, and reuses them.
/// It never keeps one of your textures alive.
///
/// Every method validates first. When it refuses it has recorded nothing, and after any error the encoder is
/// still usable. A lost device or exhausted memory is an error too, never a panic. Textures must belong to the
/// copier's device and must not be destroyed: wgpu offers no way to ask, so in a plain copy it reports those
/// two mistakes itself.
pub struct Copier {
    pub(crate) device: wgpu::Device,
    pub(crate) queue: wgpu::Queue,
    pub(crate) capabilities: Capabilities,
    pub(crate) pipelines: Pipelines,
    pub(crate) parameters: Parameters,
    pub(crate) scratch: Scratch,
    pub(crate) readback_buffers: ReadbackBuffers,
    pub(crate) passes: u64,
    name: String,
}

impl Copier {
    /// Makes a copier for `device`, which must come from `adapter`. Creates nothing on the GPU yet.
    pub fn new(adapter: &wgpu::Adapter, device: &wgpu::Device, queue: &wgpu::Queue) -> Self {
        Self {
            device: device.clone(),
            queue: queue.clone(),
            capabilities: Capabilities::new(adapter, device),
            pipelines: Pipelines::new(device),
            parameters: Parameters::new(device, queue),
            scratch: Scratch::new(device),
            readback_buffers: ReadbackBuffers::new(device),
            passes: 0,
            name: "simtex_copy".to_owned(),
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

    /// How many render passes the copier has recorded so far.
    ///
    /// wgpu makes command buffers for each pass, and Metal allows only so many before a submission.
    pub fn passes_recorded(&self) -> u64 {
        self.passes
    }

    /// Names the texture that the next calls work on. Their passes, views and bind groups carry the name in a
    /// graphics debugger and in wgpu's errors.
    pub fn set_label(&mut self, name: &str) {
        name.clone_into(&mut self.name);
    }

    /// Runs wgpu's callbacks for finished work, as `Device::poll` does, but without its panic on a lost device.
    /// It is an empty submission, so it also starts the uploads that are waiting.
    ///
    /// # Errors
    /// [`CopyError::DeviceLost`] and [`CopyError::OutOfMemory`].
    pub fn poll(&self) -> Result<(), CopyError> {
        self.poller().poll()
    }

    /// Marks all work submitted so far, to wait for it later.
    pub fn fence(&self) -> Fence {
        Fence::new(&self.poller())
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

    /// Frees the scratch textures and idle buffers that nothing has needed since the last call. Call it every
    /// few seconds, and a large operation holds no memory for long.
    pub fn trim_unused(&mut self) {
        self.scratch.trim_unused();
        self.readback_buffers.trim_unused();
    }

    pub(crate) fn label(&self, purpose: impl fmt::Display) -> String {
        format!("{}: {purpose}", self.name)
    }

    pub(crate) fn poller(&self) -> Poller {
        Poller { device: self.device.clone(), queue: self.queue.clone() }
    }

    /// Creates a texture from a caller's numbers, and returns wgpu's error instead of raising it.
    pub(crate) fn create_texture(
        &self,
        descriptor: &wgpu::TextureDescriptor<'_>,
    ) -> Result<wgpu::Texture, CopyError> {
        catch_errors(&self.device, || self.device.create_texture(descriptor)).map_err(|error| match error {
            CopyError::Rejected { reason } => CopyError::InvalidTexture { reason },
            error => error,
        })
    }
}

impl fmt::Debug for Copier {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Copier").field("resources_created", &self.resources_created()).finish_non_exhaustive()
    }
}
