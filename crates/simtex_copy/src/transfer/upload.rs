//! Bytes into a texture.

use wgpu::Texture;

use super::Location;
use crate::describe::Rows;
use crate::device::catch_errors;
use crate::{Copier, CopyError, Extent, Place, Side};

/// wgpu addresses a staging buffer with 32 bits, so a huge upload goes in parts.
const STAGING_BYTES: u64 = 1 << 30;

impl Copier {
    /// Writes tightly packed `bytes` into a region: rows from the top, then layers. A compressed format
    /// takes rows of blocks.
    ///
    /// The write goes through the queue. It happens at the start of the next submit, *before* the commands
    /// of every encoder in that submit, even those recorded earlier.
    ///
    /// # Errors
    /// When `COPY_DST` is missing, the region does not fit, `bytes` has another length than the region, or
    /// the texture is multisampled or of a format that cannot be uploaded.
    pub fn upload(
        &mut self,
        to: Place<&Texture>,
        size: impl Into<Extent>,
        bytes: &[u8],
    ) -> Result<(), CopyError> {
        let (size, format) = (size.into(), to.texture.format());
        let to = self.check_upload(to, size, bytes)?;
        let rows = Rows::new(format, to.aspect, size);
        if size.is_empty() {
            return Ok(());
        }

        let mut rest = bytes;
        for chunk in rows.chunks(STAGING_BYTES.min(self.capabilities.max_buffer_size)) {
            let rows = Rows::new(format, to.aspect, chunk.size);
            let (part, after) = rest.split_at(rows.packed_len() as usize);
            let layout = wgpu::TexelCopyBufferLayout {
                offset: 0,
                bytes_per_row: Some(rows.bytes),
                rows_per_image: Some(rows.count),
            };
            let to = to.advance(chunk.row, chunk.layer).into();
            catch_errors(&self.device, || self.queue.write_texture(to, part, layout, chunk.size.into()))?;
            rest = after;
        }
        Ok(())
    }

    pub(super) fn check_upload<'a>(
        &self,
        to: Place<&'a Texture>,
        size: Extent,
        bytes: &[u8],
    ) -> Result<Location<'a>, CopyError> {
        let to = Location::new(to, to.info().locate_bytes(Side::Destination, size)?);
        self.capabilities.check_upload(to.texture.format(), to.aspect)?;
        let (expected, actual) =
            (Rows::new(to.texture.format(), to.aspect, size).packed_len(), bytes.len() as u64);
        if actual == expected { Ok(to) } else { Err(CopyError::DataLength { expected, actual }) }
    }
}
