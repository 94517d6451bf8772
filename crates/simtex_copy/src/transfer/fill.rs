//! Bytes or a colour into a region, in turn with the encoder's other commands.

use wgpu::{BufferUsages, CommandEncoder, Texture};

use super::Location;
use crate::describe::Rows;
use crate::device::catch_errors;
use crate::draw::Attachment;
use crate::pool::{Role, create_buffer};
use crate::{Copier, CopyError, Extent, Place, Side};

impl Copier {
    /// As [`upload`](Self::upload), but in turn with the encoder's other commands. It makes a buffer for the bytes.
    ///
    /// # Errors
    /// Those of [`upload`](Self::upload).
    pub fn write(
        &mut self,
        encoder: &mut CommandEncoder,
        to: Place<&Texture>,
        size: impl Into<Extent>,
        bytes: &[u8],
    ) -> Result<(), CopyError> {
        let (size, format) = (size.into(), to.texture.format());
        let to = self.check_upload(to, size, bytes)?;
        self.check_destination(to)?;
        if size.is_empty() {
            return Ok(());
        }
        self.initialize_volume(encoder, to)?;
        let mut rest = bytes;
        for layer in 0..size.depth {
            for chunk in Rows::new(format, to.aspect, size.depth(1)).chunks(self.chunk_bytes()) {
                let rows = Rows::new(format, to.aspect, chunk.size);
                let (part, after) = rest.split_at(rows.packed_len() as usize);
                rest = after;
                let buffer = self.padded_buffer(&rows, part)?;
                let to = to.advance(chunk.row, layer);
                encoder.copy_buffer_to_texture(rows.in_buffer(&buffer, 0), to.into(), chunk.size.into());
            }
        }
        Ok(())
    }

    /// Gives a region the bits that a render pass's clear to `color` would. wgpu clears only whole layers.
    ///
    /// # Errors
    /// When `COPY_DST` is missing, the region does not fit, or the texture is multisampled or not renderable.
    pub fn clear_region(
        &mut self,
        encoder: &mut CommandEncoder,
        to: Place<&Texture>,
        size: impl Into<Extent>,
        color: wgpu::Color,
    ) -> Result<(), CopyError> {
        let (size, format) = (size.into(), to.texture.format());
        self.capabilities.check_render(format)?;
        let to = Location::new(to, to.info().locate_bytes(Side::Destination, size)?);
        self.check_destination(to)?;
        if size.is_empty() {
            return Ok(());
        }
        let view = self.scratch.texture(Role::Target, format, size.depth(1))?;
        self.initialize_volume(encoder, to)?;
        self.begin_pass(encoder, "clear", Attachment { clear: Some(color), ..Attachment::new(&view) });
        let from = Location::corner(view.texture(), 0);
        (0..size.depth)
            .try_for_each(|layer| self.transfer_layers(encoder, from, to.advance(0, layer), size.depth(1)))
    }

    /// A buffer of its own, since a shared one would be overwritten before the encoder runs.
    fn padded_buffer(&self, rows: &Rows, packed: &[u8]) -> Result<wgpu::Buffer, CopyError> {
        let mut padded = vec![0; rows.padded_len() as usize];
        for (to, from) in padded.chunks_mut(rows.pitch() as usize).zip(packed.chunks(rows.bytes as usize)) {
            to[..from.len()].copy_from_slice(from);
        }
        let usage = BufferUsages::COPY_SRC | BufferUsages::COPY_DST;
        let buffer = create_buffer(&self.device, &self.label("write"), rows.padded_len(), usage)?;
        catch_errors(&self.device, || self.queue.write_buffer(&buffer, 0, &padded))?;
        Ok(buffer)
    }
}
