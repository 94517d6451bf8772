//! The command encoder that is being filled: simtex's own, or the host's.

use simtex_copy::{Copier, CopyError};
use wgpu::CommandEncoder;

use super::factory::{Factory, Owner};
use crate::host::HostEncoder;
use crate::report::Error;

/// Submitting a long frame in parts lets the GPU start early, and bounds the memory of recorded commands.
const OWN_PASSES: u64 = 128;
/// wgpu makes up to three command buffers of a render pass, and its Metal backend loses the device when 4,096 wait
/// for a submission. This leaves half of those to the host.
const HOST_PASSES: u64 = 640;

#[derive(Default)]
pub(super) struct Commands {
    /// An idle frame never opens one.
    open: Option<CommandEncoder>,
    /// It stays open until something else needs the encoder, so that dispatches in a row share it.
    compute_pass: Option<wgpu::ComputePass<'static>>,
    pub is_hosts: bool,
    /// What the [`HostEncoder`] holds while its own encoder is here.
    placeholder: Option<CommandEncoder>,
    /// The render passes and dispatches in the open encoder.
    pub passes: u64,
    /// Uploads pile up in the queue until something is submitted, even when nothing is drawn.
    pub has_uploads: bool,
    /// Something was submitted since this was last cleared.
    pub has_submitted: bool,
}

impl Commands {
    pub fn encoder(&mut self, factory: &Factory) -> &mut CommandEncoder {
        self.compute_pass = None;
        self.open.get_or_insert_with(|| new_encoder(factory))
    }

    /// For one dispatch. A new pass takes the label.
    pub fn compute_pass(&mut self, factory: &Factory, label: &str) -> &mut wgpu::ComputePass<'static> {
        self.passes += 1;
        let encoder = self.open.get_or_insert_with(|| new_encoder(factory));
        let descriptor = wgpu::ComputePassDescriptor { label: Some(label), timestamp_writes: None };
        self.compute_pass.get_or_insert_with(|| encoder.begin_compute_pass(&descriptor).forget_lifetime())
    }

    /// Has the copy core record something, and counts its passes.
    pub fn copy<T>(
        &mut self,
        factory: &Factory,
        copier: &mut Copier,
        owner: Owner<'_>,
        record: impl FnOnce(&mut Copier, &mut CommandEncoder) -> Result<T, CopyError>,
    ) -> Result<T, Error> {
        let before = copier.passes_recorded();
        copier.set_label(owner.name);
        let recorded = record(copier, self.encoder(factory));
        self.passes += copier.passes_recorded() - before;
        recorded.map_err(Error::from_copy)
    }

    pub fn is_full(&self) -> bool {
        self.passes >= if self.is_hosts { HOST_PASSES } else { OWN_PASSES }
    }

    /// After an error, none of the commands has run.
    pub fn submit(&mut self, factory: &Factory, owner: Owner<'_>) -> Result<(), Error> {
        self.compute_pass = None;
        let Some(encoder) = self.open.take() else { return Ok(()) };
        (self.passes, self.has_uploads, self.has_submitted) = (0, false, true);
        let finished = factory.guard(owner, || encoder.finish())?;
        factory.guard(owner, || _ = factory.gpu.queue().submit([finished]))
    }

    /// Records into the host's encoder, if there is one, until [`give_back`](Self::give_back).
    pub fn borrow(&mut self, host: Option<&mut HostEncoder>, factory: &Factory) {
        debug_assert!(self.open.is_none(), "commands were left unsubmitted");
        self.is_hosts = host.is_some();
        if let Some(HostEncoder(encoder)) = host {
            let placeholder = self.placeholder.take().unwrap_or_else(|| new_encoder(factory));
            self.open = Some(std::mem::replace(encoder, placeholder));
        }
    }

    pub fn give_back(&mut self, host: Option<&mut HostEncoder>, factory: &Factory) {
        if let Some(HostEncoder(encoder)) = host {
            self.compute_pass = None;
            let filled = self.open.take().unwrap_or_else(|| new_encoder(factory));
            self.placeholder = Some(std::mem::replace(encoder, filled));
        }
    }
}

fn new_encoder(factory: &Factory) -> CommandEncoder {
    factory
        .gpu
        .device()
        .create_command_encoder(&wgpu::CommandEncoderDescriptor { label: Some(Owner::SHARED.name) })
}
