//! Turns a valid copy into wgpu calls: one call where that is right, else layer by layer, else through a
//! buffer.

use wgpu::{CommandEncoder, TextureDimension};

use super::Site;
use crate::describe::Rows;
use crate::{Copier, Extent};

/// The most that the scratch buffer grows to for a copy. Larger regions pass through it in bands.
const BAND_BYTES: u64 = 16 << 20;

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
        from: Site<'_>,
        to: Site<'_>,
        size: Extent,
    ) {
        let shares_mip = from.shares_mip_with(&to);
        if size.is_empty() || (shares_mip && from.origin == to.origin) {
            return;
        }
        self.initialize_volume(encoder, from);
        self.initialize_volume(encoder, to);

        // Only volumes take several layers in one call. Between an array and a volume, wgpu copies one layer
        // and drops the rest. Between arrays, it panics if the encoder has used their layers in different ways.
        let volumes = from.is_volume() && to.is_volume();
        let last_layer = from.advance(0, size.depth - 1);
        if volumes && !shares_mip && !self.needs_detour(last_layer) && self.is_direct(from, to, size) {
            encoder.copy_texture_to_texture(from.into(), to.into(), size.into());
            return;
        }
        for layer in in_safe_order(0..size.depth, shares_mip && to.origin.z > from.origin.z) {
            self.transfer_layer(encoder, from.advance(0, layer), to.advance(0, layer), size.depth(1));
        }
    }

    pub(super) fn band_bytes(&self) -> u64 {
        BAND_BYTES.min(self.capabilities.max_buffer_size)
    }

    fn transfer_layer(&mut self, encoder: &mut CommandEncoder, from: Site<'_>, to: Site<'_>, size: Extent) {
        let detour = self.needs_detour(from).then(|| self.detour(encoder, from, size));
        let from = detour.as_ref().map_or(from, |detour| detour.site());
        if self.is_direct(from, to, size) {
            encoder.copy_texture_to_texture(from.into(), to.into(), size.into());
        } else {
            self.transfer_through_buffer(encoder, from, to, size);
        }
    }

    /// Whether wgpu's own copy accepts this pair and gets it right on every driver.
    fn is_direct(&self, from: Site<'_>, to: Site<'_>, size: Extent) -> bool {
        let (from_format, to_format) = (from.texture.format(), to.texture.format());
        // GL converts between sRGB and linear, or refuses to, depending on its flavour.
        let formats_agree = from_format == to_format
            || (!self.capabilities.is_gl
                && from_format.remove_srgb_suffix() == to_format.remove_srgb_suffix());
        let one_subresource = from.shares_mip_with(&to) && (from.is_volume() || from.origin.z == to.origin.z);
        // Vulkan copies 1D textures only to each other.
        let is_line = |site: Site<'_>| site.texture.dimension() == TextureDimension::D1;
        // wgpu trims a copy to the visible texels of both sides, which would cut the other side's blocks.
        let blocks_agree = || !from_format.is_compressed() || from.visible(size) == to.visible(size);
        formats_agree && !one_subresource && is_line(from) == is_line(to) && blocks_agree()
    }

    fn transfer_through_buffer(
        &mut self,
        encoder: &mut CommandEncoder,
        from: Site<'_>,
        to: Site<'_>,
        size: Extent,
    ) {
        let (from_format, to_format) = (from.texture.format(), to.texture.format());
        let bands = Rows::new(from_format, from.aspect, size).bands(self.band_bytes());
        for band in in_safe_order(bands, to.origin.y > from.origin.y) {
            let rows = Rows::new(from_format, from.aspect, band.size);
            let bytes = rows.in_buffer(self.scratch.buffer(rows.padded_len()), 0);
            let to_size = band.size.reinterpreted(from_format, to_format);
            encoder.copy_texture_to_buffer(from.advance(band.row, 0).into(), bytes, band.size.into());
            encoder.copy_buffer_to_texture(bytes, to.advance(band.row, 0).into(), to_size.into());
        }
    }
}
