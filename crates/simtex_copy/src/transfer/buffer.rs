//! Bytes out of a buffer, and texels between a texture and a buffer of the caller's.

use std::ops::Range;

use wgpu::{
    Buffer, BufferUsages, COPY_BUFFER_ALIGNMENT, CommandEncoder, Texture, TextureAspect, TextureFormat,
};

use super::read::BLOCKING_BYTES;
use super::{Location, Readback};
use crate::describe::Rows;
use crate::{Copier, CopyError, Extent, Place, Side};

impl Copier {
    /// As [`read`](Self::read), for some bytes of a buffer.
    ///
    /// # Errors
    /// When `COPY_SRC` is missing, or the range does not fit, is not made of whole words or is over 2 GiB.
    pub fn read_buffer(
        &mut self,
        encoder: &mut CommandEncoder,
        from: &Buffer,
        bytes: Range<u64>,
    ) -> Result<Readback, CopyError> {
        check(from, BufferUsages::COPY_SRC, &bytes)?;
        let (length, limit) = (bytes.end - bytes.start, self.capabilities.max_buffer_size.min(1 << 31));
        if length == 0 {
            return Ok(Readback::empty());
        } else if length > limit {
            return Err(CopyError::TooLarge { bytes: length, limit });
        }
        let rows = Rows::new(TextureFormat::R8Uint, TextureAspect::All, Extent::new(length as u32, 1));
        match self.readback_buffers.acquire(rows.padded_len()) {
            Ok(buffer) => {
                encoder.copy_buffer_to_buffer(from, bytes.start, buffer.get(), 0, length);
                Ok(Readback::on_submit(self.poller(), encoder, buffer, rows))
            }
            Err(CopyError::DeviceLost) => Ok(Readback::failed()),
            Err(error) => Err(error),
        }
    }

    /// As [`read_blocking`](Self::read_blocking), for some bytes of a buffer.
    ///
    /// # Errors
    /// Those of [`read_buffer`](Self::read_buffer), except that no range is too large.
    pub fn read_buffer_blocking(&mut self, from: &Buffer, bytes: Range<u64>) -> Result<Vec<u8>, CopyError> {
        check(from, BufferUsages::COPY_SRC, &bytes)?;
        let mut read = Vec::new();
        for start in bytes.clone().step_by(BLOCKING_BYTES as usize) {
            let part = start..bytes.end.min(start + BLOCKING_BYTES);
            read.extend(self.wait_for(|copier, encoder| copier.read_buffer(encoder, from, part))?);
        }
        Ok(read)
    }

    /// Copies a region to the start of a buffer: rows from the top, each padded to a multiple of 256 bytes, then layers.
    ///
    /// # Errors
    /// Those of [`read`](Self::read), or the buffer lacks `COPY_DST` or is too short.
    pub fn copy_to_buffer(
        &mut self,
        encoder: &mut CommandEncoder,
        from: Place<&Texture>,
        to: &Buffer,
        size: impl Into<Extent>,
    ) -> Result<(), CopyError> {
        let size = size.into();
        let from = self.locate_read(from, size)?;
        check(
            to,
            BufferUsages::COPY_DST,
            &(0..Rows::new(from.texture.format(), from.aspect, size).padded_len()),
        )?;
        if size.is_empty() { Ok(()) } else { self.record_read(encoder, from, to, size) }
    }

    /// The way back from [`copy_to_buffer`](Self::copy_to_buffer).
    ///
    /// # Errors
    /// Those of [`upload`](Self::upload), or the buffer lacks `COPY_SRC` or is too short.
    pub fn copy_from_buffer(
        &mut self,
        encoder: &mut CommandEncoder,
        from: &Buffer,
        to: Place<&Texture>,
        size: impl Into<Extent>,
    ) -> Result<(), CopyError> {
        let (size, format) = (size.into(), to.texture.format());
        let to = Location::new(to, to.info().locate_bytes(Side::Destination, size)?);
        let rows = Rows::new(format, to.aspect, size);
        self.capabilities.check_upload(format, to.aspect)?;
        self.check_destination(to)?;
        check(from, BufferUsages::COPY_SRC, &(0..rows.padded_len()))?;
        if size.is_empty() {
            return Ok(());
        }
        self.initialize_volume(encoder, to)?;
        // As in any copy, only a volume takes several layers in one call.
        let layers = if to.is_volume() { size.depth } else { 1 };
        for layer in (0..size.depth).step_by(layers as usize) {
            let bytes = rows.in_buffer(from, rows.padded_layer_len() * u64::from(layer));
            encoder.copy_buffer_to_texture(bytes, to.advance(0, layer).into(), size.depth(layers).into());
        }
        Ok(())
    }
}

fn check(buffer: &Buffer, usage: BufferUsages, bytes: &Range<u64>) -> Result<(), CopyError> {
    let is_aligned = [bytes.start, bytes.end].iter().all(|at| at.is_multiple_of(COPY_BUFFER_ALIGNMENT));
    let reason = if !buffer.usage().contains(usage) {
        format!("the buffer lacks {usage:?}")
    } else if bytes.start > bytes.end || bytes.end > buffer.size() || !is_aligned {
        format!("the bytes {bytes:?} are not whole words within the buffer's {}", buffer.size())
    } else {
        return Ok(());
    };
    Err(CopyError::Rejected { reason })
}
