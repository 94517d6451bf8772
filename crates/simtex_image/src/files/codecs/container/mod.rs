//! DDS and KTX2, which hold textures as a GPU does: in its formats, and with layers, faces and mips.

mod blocks;
pub(super) mod dds;
mod encoding;
mod formats;
pub(crate) mod ktx2;

use encoding::Encoding;

use crate::extent::Extent;
use crate::{DecodeLimits, ImageError};

/// Checks what a header declares. `size` is `[width, height, layers or slices]`.
fn admit(
    file: &'static str,
    (size, mip_count, is_volume): ([u64; 3], u32, bool),
    encoding: Encoding,
    limits: DecodeLimits,
) -> Result<Extent, ImageError> {
    let extent =
        Extent { size: limits.admit(size, encoding.pixel())?, mip_count: mip_count.max(1), is_volume };
    if extent.mip_count > extent.full_mip_count() {
        return Err(ImageError::damaged(
            file,
            format!("it declares {mip_count} mips, more than its size has"),
        ));
    }
    limits.admit_mips(extent, encoding.pixel())?;
    Ok(extent)
}
