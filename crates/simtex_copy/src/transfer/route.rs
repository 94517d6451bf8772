//! Turns a valid copy into wgpu calls: one call where that is right, else layer by layer, else through a
//! buffer.

use wgpu::CommandEncoder;

use super::Location;
use crate::describe::Rows;
use crate::{Copier, CopyError, Extent};

/// The most that the scratch buffer grows to for a copy. Larger regions pass through it in chunks.
const CHUNK_BYTES: u64 = 16 << 20;

/// The steps of a move within one texture, last first if the move goes `forward`, so that no step
/// overwrites what a later one reads.
pub(crate) fn in_safe_order<T>(
    mut steps: impl DoubleEndedIterator<Item = T>,
    forward: bool,
) -> impl Iterator<Item = T> {
    std::iter::from_fn(move || if forward { steps.next_back() } else { steps.next() })
}

impl Copier {
    /// Records a copy that has passed validation, `check_source` and `check_destination`.
    pub(crate) fn transfer(
        &mut self,
        encoder: &mut CommandEncoder,
        from: Location<'_>,
        to: Location<'_>,
        size: Extent,
    ) -> Result<(), CopyError> {
        if size.is_empty() || (from.shares_mip_with(&to) && from.origin == to.origin) {
            return Ok(());
        }
        self.initialize_volume(encoder, from)?;
        self.initialize_volume(encoder, to)?;
        self.transfer_layers(encoder, from, to, size)
    }

    /// As `transfer`, for a part of an operation that has called `initialize_volume` for the whole.
    pub(crate) fn transfer_layers(
        &mut self,
        encoder: &mut CommandEncoder,
        from: Location<'_>,
        to: Location<'_>,
        size: Extent,
    ) -> Result<(), CopyError> {
        if size.is_empty() {
            return Ok(());
        }
        let shares_mip = from.shares_mip_with(&to);
        // Only volumes take several layers in one call. Between an array and a volume, wgpu copies one layer
        // and drops the rest. Between arrays, it panics if the encoder has used their layers in different ways.
        let volumes = from.is_volume() && to.is_volume();
        let last_layer = from.advance(0, size.depth - 1);
        if volumes && !shares_mip && !self.needs_staging(last_layer) && self.is_direct(from, to, size) {
            encoder.copy_texture_to_texture(from.into(), to.into(), size.into());
            return Ok(());
        }
        for layer in in_safe_order(0..size.depth, shares_mip && to.origin.z > from.origin.z) {
            self.transfer_layer(encoder, from.advance(0, layer), to.advance(0, layer), size.depth(1))?;
        }
        Ok(())
    }

    pub(super) fn chunk_bytes(&self) -> u64 {
        CHUNK_BYTES.min(self.capabilities.max_buffer_size)
    }

    fn transfer_layer(
        &mut self,
        encoder: &mut CommandEncoder,
        from: Location<'_>,
        to: Location<'_>,
        size: Extent,
    ) -> Result<(), CopyError> {
        let staged = self.needs_staging(from).then(|| self.stage(encoder, from, size)).transpose()?;
        let from = staged.as_ref().map_or(from, |staged| staged.location());
        if self.is_direct(from, to, size) {
            encoder.copy_texture_to_texture(from.into(), to.into(), size.into());
            Ok(())
        } else {
            self.transfer_through_buffer(encoder, from, to, size)
        }
    }

    /// Whether wgpu's own copy accepts this pair and gets it right on every driver.
    fn is_direct(&self, from: Location<'_>, to: Location<'_>, size: Extent) -> bool {
        let (from_format, to_format) = (from.texture.format(), to.texture.format());
        // GL converts between sRGB and linear, or refuses to, depending on its flavour.
        let formats_agree = from_format == to_format
            || (!self.capabilities.is_gl
                && from_format.remove_srgb_suffix() == to_format.remove_srgb_suffix());
        let one_subresource = from.shares_mip_with(&to) && (from.is_volume() || from.origin.z == to.origin.z);
        // Vulkan copies 1D textures only to each other. Direct3D 12 leaves a copy between 2D and 3D undefined
        // unless the driver opts in, and wgpu does not ask. All backends take the same route, so that it is tested.
        let dimensions_agree = from.texture.dimension() == to.texture.dimension();
        // wgpu trims a copy to the visible texels of both sides, which would cut the other side's blocks.
        let blocks_agree = || !from_format.is_compressed() || from.visible(size) == to.visible(size);
        formats_agree && !one_subresource && dimensions_agree && blocks_agree()
    }

    fn transfer_through_buffer(
        &mut self,
        encoder: &mut CommandEncoder,
        from: Location<'_>,
        to: Location<'_>,
        size: Extent,
    ) -> Result<(), CopyError> {
        let (from_format, to_format) = (from.texture.format(), to.texture.format());
        let chunks = Rows::new(from_format, from.aspect, size).chunks(self.chunk_bytes());
        for chunk in in_safe_order(chunks, to.origin.y > from.origin.y) {
            let rows = Rows::new(from_format, from.aspect, chunk.size);
            let bytes = rows.in_buffer(self.scratch.buffer(rows.padded_len())?, 0);
            let to_size = chunk.size.reinterpreted(from_format, to_format);
            encoder.copy_texture_to_buffer(from.advance(chunk.row, 0).into(), bytes, chunk.size.into());
            encoder.copy_buffer_to_texture(bytes, to.advance(chunk.row, 0).into(), to_size.into());
        }
        Ok(())
    }
}
