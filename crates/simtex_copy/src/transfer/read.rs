//! Bytes out of a texture.

use wgpu::{Buffer, CommandEncoder, Texture};

use super::{Location, Readback};
use crate::describe::Rows;
use crate::device::catch_errors;
use crate::{Copier, CopyError, Extent, Place, Side};

/// The most that a blocking read asks of the buffer pool at a time.
pub(super) const BLOCKING_BYTES: u64 = 64 << 20;

impl Copier {
    /// Starts reading a region back, without blocking.
    ///
    /// The bytes are those at this point in `encoder`. Submit it as usual, and ask the [`Readback`] for
    /// them in a later frame.
    ///
    /// # Errors
    /// When `COPY_SRC` is missing, the region does not fit, the texture is multisampled or of a format
    /// that the device cannot read, or the region is larger than `max_buffer_size`.
    pub fn read(
        &mut self,
        encoder: &mut CommandEncoder,
        from: Place<&Texture>,
        size: impl Into<Extent>,
    ) -> Result<Readback, CopyError> {
        let size = size.into();
        let from = self.locate_read(from, size)?;
        if size.is_empty() {
            return Ok(Readback::empty());
        }
        let rows = Rows::new(from.texture.format(), from.aspect, size);
        let (bytes, limit) = (rows.padded_len(), self.capabilities.max_buffer_size);
        if bytes > limit {
            return Err(CopyError::TooLarge { bytes, limit });
        }

        let buffer = self.readback_buffers.acquire(bytes);
        match buffer.and_then(|buffer| self.record_read(encoder, from, buffer.get(), size).map(|()| buffer)) {
            Ok(buffer) => Ok(Readback::on_submit(self.poller(), encoder, buffer, rows)),
            // Whenever the device is lost, the readback is what says so.
            Err(CopyError::DeviceLost) => Ok(Readback::failed()),
            Err(error) => Err(error),
        }
    }

    pub(super) fn record_read(
        &mut self,
        encoder: &mut CommandEncoder,
        from: Location<'_>,
        buffer: &Buffer,
        size: Extent,
    ) -> Result<(), CopyError> {
        let rows = Rows::new(from.texture.format(), from.aspect, size);
        self.initialize_volume(encoder, from)?;
        // A GL volume is read correctly, to any depth, when the region starts at slice 0.
        if self.needs_staging(from) {
            for layer in 0..size.depth {
                let staged = self.stage(encoder, from.advance(0, layer), size.depth(1))?;
                let to = rows.in_buffer(buffer, rows.padded_layer_len() * u64::from(layer));
                encoder.copy_texture_to_buffer(staged.location().into(), to, size.depth(1).into());
            }
        } else {
            encoder.copy_texture_to_buffer(from.into(), rows.in_buffer(buffer, 0), size.into());
        }
        Ok(())
    }

    /// Reads a region of any size and waits for it, for tools and tests. The bytes are tightly packed.
    ///
    /// It sees all submitted work and all uploads, but not an encoder that is still open. A browser cannot
    /// wait: use [`read`](Self::read) there.
    ///
    /// # Errors
    /// Those of [`read`](Self::read), except that only a single layer of depth or stencil can be too large.
    pub fn read_blocking(
        &mut self,
        from: Place<&Texture>,
        size: impl Into<Extent>,
    ) -> Result<Vec<u8>, CopyError> {
        let size = size.into();
        let from = self.locate_read(from, size)?;
        let rows = Rows::new(from.texture.format(), from.aspect, size);
        let mut bytes = Vec::new();
        for chunk in rows.chunks(BLOCKING_BYTES.min(self.capabilities.max_buffer_size)) {
            let from = from.advance(chunk.row, chunk.layer).into();
            let part = self.wait_for(|copier, encoder| copier.read(encoder, from, chunk.size))?;
            if bytes.is_empty() {
                bytes = part;
            } else {
                bytes.extend(part);
            }
        }
        Ok(bytes)
    }

    /// Submits a read in an encoder of its own.
    pub(super) fn wait_for(
        &mut self,
        read: impl FnOnce(&mut Self, &mut CommandEncoder) -> Result<Readback, CopyError>,
    ) -> Result<Vec<u8>, CopyError> {
        let label = self.label("readback");
        let descriptor = wgpu::CommandEncoderDescriptor { label: Some(&label) };
        let encoder = catch_errors(&self.device, || self.device.create_command_encoder(&descriptor));
        let bytes = encoder.and_then(|mut encoder| {
            let readback = read(self, &mut encoder)?;
            catch_errors(&self.device, || self.queue.submit([encoder.finish()]))?;
            readback.wait()
        });
        bytes.map_err(|error| if error == CopyError::DeviceLost { CopyError::ReadbackFailed } else { error })
    }

    pub(super) fn locate_read<'a>(
        &self,
        from: Place<&'a Texture>,
        size: Extent,
    ) -> Result<Location<'a>, CopyError> {
        let origin = from.info().locate_bytes(Side::Source, size)?;
        self.capabilities.check_read(from.texture.format())?;
        self.check_source(from.texture)?;
        Ok(Location::new(from, origin))
    }
}
