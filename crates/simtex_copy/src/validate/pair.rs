//! The rules that relate the two textures of a copy.

use wgpu::Origin3d;

use crate::{CopyError, Extent, Place, Side, TextureInfo};

/// Checks a [`Copier::copy`](crate::Copier::copy) without a GPU.
///
/// # Errors
/// When the sizes or mip counts differ, or a mip breaks a rule of [`validate_region`].
pub fn validate_copy(from: TextureInfo, to: TextureInfo) -> Result<(), CopyError> {
    // An array keeps its layers from mip to mip and a volume halves them, so the ends of the chain both count.
    for mip in [0, from.mips.min(to.mips).saturating_sub(1)] {
        check_equal_sizes(from.texel_size(mip), to.texel_size(mip))?;
    }
    if from.mips != to.mips {
        return Err(CopyError::MipCountMismatch { from: from.mips, to: to.mips });
    }
    validate_region(from.into(), to.into(), from.physical_size(0))
}

/// Checks a [`Copier::copy_subresource`](crate::Copier::copy_subresource) without a GPU.
///
/// # Errors
/// When the two mips differ in size, or break a rule of [`validate_region`].
pub fn validate_subresource(from: Place<TextureInfo>, to: Place<TextureInfo>) -> Result<(), CopyError> {
    validate_region(from, to, subresource_size(&from, &to)?)
}

/// Checks a [`Copier::copy_region`](crate::Copier::copy_region) without a GPU.
///
/// The verdict is that of WebGPU's `copyTextureToTexture` for two different textures.
///
/// ```
/// use simtex_copy::{Place, TextureInfo, validate_region};
///
/// let texture = TextureInfo::from(&wgpu::TextureDescriptor {
///     label: None,
///     size: wgpu::Extent3d { width: 64, height: 64, depth_or_array_layers: 1 },
///     mip_level_count: 2,
///     sample_count: 1,
///     dimension: wgpu::TextureDimension::D2,
///     format: wgpu::TextureFormat::Rgba8Unorm,
///     usage: wgpu::TextureUsages::COPY_SRC | wgpu::TextureUsages::COPY_DST,
///     view_formats: &[],
/// });
/// let error = validate_region(Place::new(texture), Place::new(texture).mip(1).origin(24, 0), [16, 16]);
/// assert_eq!(error.unwrap_err().to_string(), "the region spans x 24..40, but the destination ends at 32");
/// ```
///
/// # Errors
/// When the formats differ in more than sRGB, the sample counts differ, `COPY_SRC` or `COPY_DST` is
/// missing, an aspect does not fit, or the region leaves a mip, cuts a compressed block or covers only
/// part of a depth, stencil or multisampled subresource.
pub fn validate_region(
    from: Place<TextureInfo>,
    to: Place<TextureInfo>,
    size: impl Into<Extent>,
) -> Result<(), CopyError> {
    locate_pair(&from, &to, size.into(), Formats::Equal).map(drop)
}

/// Checks a [`Copier::reinterpret`](crate::Copier::reinterpret) without a GPU.
///
/// # Errors
/// As [`validate_region`], except that any two single-sampled colour formats with the same bytes per
/// block go together.
pub fn validate_reinterpret(
    from: Place<TextureInfo>,
    to: Place<TextureInfo>,
    size: impl Into<Extent>,
) -> Result<(), CopyError> {
    locate_pair(&from, &to, size.into(), Formats::EqualBlockSize).map(drop)
}

/// Which formats a copy accepts together.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Formats {
    /// Equal apart from sRGB.
    Equal,
    EqualBlockSize,
}

/// Checks a copy of `size` source texels, and returns the region's top-left corner on each side.
pub(crate) fn locate_pair(
    from: &Place<TextureInfo>,
    to: &Place<TextureInfo>,
    size: Extent,
    formats: Formats,
) -> Result<[Origin3d; 2], CopyError> {
    let (source, destination) = (&from.texture, &to.texture);
    let mut to_size = size;
    if source.format.remove_srgb_suffix() != destination.format.remove_srgb_suffix() {
        check_reinterpretable(source, destination, formats)?;
        to_size = size.reinterpreted(source.format, destination.format);
    }
    if source.samples != destination.samples {
        return Err(CopyError::SampleCountMismatch { from: source.samples, to: destination.samples });
    }
    Ok([from.locate_copy(Side::Source, size)?, to.locate_copy(Side::Destination, to_size)?])
}

/// The region that covers one layer of both mips.
pub(crate) fn subresource_size(
    from: &Place<TextureInfo>,
    to: &Place<TextureInfo>,
) -> Result<Extent, CopyError> {
    from.texture.check_mip(Side::Source, from.mip)?;
    to.texture.check_mip(Side::Destination, to.mip)?;
    check_equal_sizes(from.texture.texel_size(from.mip).depth(1), to.texture.texel_size(to.mip).depth(1))?;
    Ok(from.texture.physical_size(from.mip).depth(1))
}

fn check_equal_sizes(from: Extent, to: Extent) -> Result<(), CopyError> {
    if from == to { Ok(()) } else { Err(CopyError::SizeMismatch { from, to }) }
}

fn check_reinterpretable(
    source: &TextureInfo,
    destination: &TextureInfo,
    formats: Formats,
) -> Result<(), CopyError> {
    let (from, to) = (source.format, destination.format);
    if formats == Formats::Equal {
        return Err(CopyError::FormatMismatch { from, to });
    }
    if !from.has_color_aspect()
        || !to.has_color_aspect()
        || from.block_copy_size(None) != to.block_copy_size(None)
    {
        return Err(CopyError::NotReinterpretable { from, to });
    }
    source.check_single_sampled(Side::Source)
}
