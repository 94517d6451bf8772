//! The CPU side of a readable texture.

use std::ops::Range;

use wgpu::{Origin3d, TextureAspect};

use crate::describe::Rows;
use crate::{CopyError, Extent, TextureInfo};

/// Every layer of every mip, tightly packed. Callers pass mips, layers and regions that are validated.
#[derive(Debug)]
pub(super) struct CpuSide {
    info: TextureInfo,
    /// By mip, then by layer. `None` is stale: pixels that fell behind are of no use to anyone.
    layers: Vec<Vec<Option<Vec<u8>>>>,
}

impl CpuSide {
    /// All zero, like a new texture.
    pub fn new(info: TextureInfo) -> Self {
        let mip = |mip| {
            let size = info.physical_size(mip);
            vec![Some(vec![0; packed_len(&info, size.depth(1))]); size.depth as usize]
        };
        Self { info, layers: (0..info.mips).map(mip).collect() }
    }

    pub fn layer(&self, mip: u32, layer: u32) -> Result<&[u8], CopyError> {
        self.layers[mip as usize][layer as usize].as_deref().ok_or(CopyError::Stale { mip, layer })
    }

    pub fn set_layer(&mut self, mip: u32, layer: u32, bytes: Option<Vec<u8>>) {
        self.layers[mip as usize][layer as usize] = bytes;
    }

    /// The mip and layer of everything that is stale.
    pub fn stale(&self) -> impl Iterator<Item = (u32, u32)> {
        (0..).zip(&self.layers).flat_map(|(mip, layers)| {
            (0..).zip(layers).filter(|(_, bytes)| bytes.is_none()).map(move |(layer, _)| (mip, layer))
        })
    }

    pub fn mark_stale(&mut self) {
        self.layers.iter_mut().for_each(|layers| layers.fill(None));
    }

    /// The bytes of a rectangle in layer `origin.z`, unless that layer is stale.
    pub fn read(&self, mip: u32, origin: Origin3d, size: Extent) -> Option<Vec<u8>> {
        let layer = self.layer(mip, origin.z).ok()?;
        let mut bytes = Vec::with_capacity(packed_len(&self.info, size));
        row_ranges(&self.info, mip, origin, size).for_each(|row| bytes.extend_from_slice(&layer[row]));
        Some(bytes)
    }

    /// Follows a write to a rectangle on the GPU. If its `bytes` are unknown, the layer becomes stale.
    pub fn write(&mut self, mip: u32, origin: Origin3d, size: Extent, bytes: Option<Vec<u8>>) {
        let whole = size == self.info.physical_size(mip).depth(1);
        match (&mut self.layers[mip as usize][origin.z as usize], bytes) {
            (layer, bytes) if whole || bytes.is_none() => *layer = bytes,
            (Some(layer), Some(bytes)) => {
                let mut rest = bytes.as_slice();
                for range in row_ranges(&self.info, mip, origin, size) {
                    let (row, after) = rest.split_at(range.len());
                    layer[range].copy_from_slice(row);
                    rest = after;
                }
            }
            // The rest of a stale layer is still unknown.
            _ => {}
        }
    }
}

pub(super) fn packed_len(info: &TextureInfo, size: Extent) -> usize {
    Rows::new(info.format, TextureAspect::All, size).packed_len() as usize
}

/// Where the rows of a rectangle lie in their layer.
fn row_ranges(
    info: &TextureInfo,
    mip: u32,
    origin: Origin3d,
    size: Extent,
) -> impl Iterator<Item = Range<usize>> {
    let rows = |size| Rows::new(info.format, TextureAspect::All, size);
    let (before, region) = (rows(Extent::new(origin.x, origin.y)), rows(size));
    let pitch = rows(info.physical_size(mip)).bytes as usize;
    (before.count..before.count + region.count).map(move |row| {
        let start = row as usize * pitch + before.bytes as usize;
        start..start + region.bytes as usize
    })
}
