//! DDS and KTX2, which hold textures as a GPU does: in its formats, and with layers, faces and mips.

mod blocks;
pub(super) mod dds;
mod encoding;
mod formats;
pub(crate) mod ktx2;

use encoding::Encoding;

use crate::extent::Extent;
use crate::picture::Pixel;
use crate::{DecodeLimits, ImageError};

/// What a header declares.
struct Declared {
    width: u32,
    height: u32,
    /// Layers times faces, or slices.
    layers: u64,
    is_volume: bool,
    mip_count: u32,
}

impl Declared {
    fn admit(self, file: &'static str, pixel: Pixel, limits: DecodeLimits) -> Result<Extent, ImageError> {
        let Self { width, height, layers, is_volume, mip_count } = self;
        let size = limits.admit([width.into(), height.into(), layers], pixel)?;
        let extent = Extent { size, mip_count: mip_count.max(1), is_volume };
        if extent.mip_count > extent.full_mip_count() {
            return Err(ImageError::damaged(
                file,
                format!("it declares {mip_count} mips, more than its size has"),
            ));
        }
        limits.admit_mips(extent, pixel)?;
        Ok(extent)
    }
}
