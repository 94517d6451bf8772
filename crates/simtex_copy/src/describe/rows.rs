//! How a region lies in linear memory, and how it is cut up when it is too large for one buffer.

use wgpu::{TextureAspect, TextureFormat};

use crate::Extent;

/// A validated region as rows of blocks.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Rows {
    /// The bytes in a row, without padding.
    pub bytes: u32,
    /// The rows in a layer.
    pub count: u32,
    size: Extent,
    block_height: u32,
    /// Depth and stencil only move a whole layer at a time.
    divisible: bool,
}

/// A part of a region: some whole layers, or some rows of one layer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Chunk {
    /// The first row of blocks.
    pub row: u32,
    pub layer: u32,
    pub size: Extent,
}

impl Rows {
    pub fn new(format: TextureFormat, aspect: TextureAspect, size: Extent) -> Self {
        let (block_width, block_height) = format.block_dimensions();
        Self {
            bytes: size.width / block_width * format.block_copy_size(Some(aspect)).unwrap_or(0),
            count: size.height / block_height,
            size,
            block_height,
            divisible: !format.is_depth_stencil_format(),
        }
    }

    /// The bytes from row to row in a GPU buffer.
    pub fn pitch(&self) -> u32 {
        self.bytes.next_multiple_of(wgpu::COPY_BYTES_PER_ROW_ALIGNMENT)
    }

    pub fn packed_len(&self) -> u64 {
        u64::from(self.bytes) * u64::from(self.count) * u64::from(self.size.depth)
    }

    pub fn padded_layer_len(&self) -> u64 {
        u64::from(self.pitch()) * u64::from(self.count)
    }

    pub fn padded_len(&self) -> u64 {
        self.padded_layer_len() * u64::from(self.size.depth)
    }

    /// These rows in `buffer`, starting at byte `offset`.
    pub fn in_buffer<'a>(&self, buffer: &'a wgpu::Buffer, offset: u64) -> wgpu::TexelCopyBufferInfo<'a> {
        let (bytes_per_row, rows_per_image) = (Some(self.pitch()), Some(self.count));
        wgpu::TexelCopyBufferInfo {
            buffer,
            layout: wgpu::TexelCopyBufferLayout { offset, bytes_per_row, rows_per_image },
        }
    }

    /// Cuts the region, in memory order, into parts of at most `limit` padded bytes. A part is never less
    /// than one row, nor less than one layer of depth or stencil.
    pub fn chunks(self, limit: u64) -> impl DoubleEndedIterator<Item = Chunk> {
        let fit = |unit: u64, all: u32| (limit / unit.max(1)).clamp(1, all.max(1).into()) as u32;
        let layers = fit(self.padded_layer_len(), self.size.depth);
        let rows = if self.divisible { fit(self.pitch().into(), self.count) } else { self.count.max(1) };
        (0..self.size.depth).step_by(layers as usize).flat_map(move |layer| {
            (0..self.count).step_by(rows as usize).map(move |row| {
                let height = rows.min(self.count - row) * self.block_height;
                let depth = layers.min(self.size.depth - layer);
                Chunk { row, layer, size: Extent { width: self.size.width, height, depth } }
            })
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn chunks(format: TextureFormat, size: [u32; 3], limit: u64) -> Vec<[u32; 4]> {
        let chunks = Rows::new(format, TextureAspect::All, size.into()).chunks(limit);
        chunks.map(|chunk| [chunk.layer, chunk.size.depth, chunk.row, chunk.size.height]).collect()
    }

    #[test]
    fn layers_stay_whole_while_one_fits() {
        assert_eq!(chunks(TextureFormat::R8Unorm, [9, 2, 3], 1024), [[0, 2, 0, 2], [2, 1, 0, 2]]);
    }

    #[test]
    fn a_large_layer_is_cut_between_blocks() {
        assert_eq!(chunks(TextureFormat::Bc1RgbaUnorm, [8, 12, 1], 512), [[0, 1, 0, 8], [0, 1, 2, 4]]);
    }

    #[test]
    fn depth_is_never_cut_within_a_layer() {
        assert_eq!(chunks(TextureFormat::Depth32Float, [4, 4, 2], 256), [[0, 1, 0, 4], [1, 1, 0, 4]]);
    }
}
