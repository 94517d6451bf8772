//! Checks a requested transfer against the textures as they are now.

use std::sync::Arc;

use bevy_ecs::prelude::*;
use glam::UVec3;
use simtex_copy::{CopyError, Place, validate_copy, validate_region};
use simtex_image::{Texels, ValueRange};
use simtex_shader::Scalar;
use wgpu::TextureFormat;

use super::DueTransfer;
use crate::device::Layout;
use crate::prepare::Sources;
use crate::report::Labels;
use crate::settings::{Region, TextureCopy, Transfer};

const GONE: &str = "it was despawned, or is no texture";

/// The work that does what was asked of `texture`, or why it cannot be done.
pub(super) fn check(
    transfer: Transfer,
    texture: Entity,
    sources: &Sources<'_, '_>,
    labels: &Labels<'_, '_>,
) -> Result<Vec<DueTransfer>, String> {
    let (_, layout) =
        sources.info(texture).ok_or("a group has no texels to change; ask one of its members")?;
    let from = |source| move |cause| format!("cannot copy from {}: {cause}", labels.quoted(source));
    let due = match transfer {
        Transfer::WriteElements { first, stride, bytes } => {
            let written = check_elements(first, stride, bytes, texture, sources);
            written.map_err(|cause| format!("cannot write elements: {cause}"))?
        }
        Transfer::Write(..) if layout.is_buffer => {
            return Err("cannot write texels to a buffer; call `write_elements`".to_owned());
        }
        Transfer::GenerateMips if layout.is_buffer => {
            return Err("a buffer has no mips; ask a texture".to_owned());
        }
        Transfer::Copy(copy) => check_copy(copy, texture, sources).map_err(from(copy.source))?,
        Transfer::CopyAll(source) => return check_copy_all(source, texture, sources).map_err(from(source)),
        Transfer::Scroll(by) => DueTransfer::Scroll { by, origin: by },
        Transfer::Write(region, texels) => {
            check_write(region, texels, &layout).map_err(|cause| format!("cannot write texels: {cause}"))?
        }
        Transfer::GenerateMips if layout.mip_count < layout.size.full_mip_count() => {
            return Err("cannot generate mips, since it has `mips: Off`; set `mips: Manual`".to_owned());
        }
        Transfer::GenerateMips => DueTransfer::GenerateMips,
    };
    Ok(vec![due])
}

fn check_copy(
    copy: TextureCopy,
    destination: Entity,
    sources: &Sources<'_, '_>,
) -> Result<DueTransfer, String> {
    let ((from, layout), (to, own)) = sources.info(copy.source).zip(sources.info(destination)).ok_or(GONE)?;
    let region = copy.region;
    if layout.is_buffer || own.is_buffer {
        check_buffers(copy.source, destination, sources)?;
        let size = region.check(&layout)?;
        let to = Region {
            origin: copy.to_origin,
            size: Some(size.truncate()),
            layer: copy.to_layer,
            layers: None,
            mip: copy.to_mip,
        };
        return to.check(&own).map(|size| DueTransfer::Copy { copy, size });
    }
    let size = region.size_in(layout.size.mip_extent(region.mip));
    validate_region(
        Place::new(from).mip(region.mip).origin(region.origin.x, region.origin.y).layer(region.layer),
        Place::new(to).mip(copy.to_mip).origin(copy.to_origin.x, copy.to_origin.y).layer(copy.to_layer),
        size.to_array(),
    )
    .map_err(advise)?;
    Ok(DueTransfer::Copy { copy, size })
}

fn check_copy_all(
    source: Entity,
    destination: Entity,
    sources: &Sources<'_, '_>,
) -> Result<Vec<DueTransfer>, String> {
    let ((from, other), (to, layout)) = sources.info(source).zip(sources.info(destination)).ok_or(GONE)?;
    if layout.is_buffer || other.is_buffer {
        check_buffers(source, destination, sources)?;
        if layout.size != other.size {
            return Err("it has another `count`; give both one, or copy a region".to_owned());
        }
    }
    validate_copy(from, to).map_err(advise)?;
    let level = |mip| DueTransfer::Copy {
        copy: TextureCopy::new(source, Region::default().with_mip(mip)).with_mip(mip),
        size: layout.size.mip_extent(mip),
    };
    Ok((0..layout.mip_count).map(level).collect())
}

fn check_buffers(source: Entity, destination: Entity, sources: &Sources<'_, '_>) -> Result<(), String> {
    match (sources.element(source), sources.element(destination)) {
        _ if source == destination => Err("a buffer cannot be copied within itself; use a pass".to_owned()),
        (Some(from), Some(to)) if to.fits(from) => Ok(()),
        (Some(from), Some(to)) => {
            Err(format!("its element has {from}, and this buffer's {to}; use one type for both"))
        }
        _ => {
            Err("only a buffer can be copied to a buffer, and a texture to a texture; use a pass".to_owned())
        }
    }
}

fn check_elements(
    first: u32,
    stride: usize,
    bytes: Vec<u8>,
    buffer: Entity,
    sources: &Sources<'_, '_>,
) -> Result<DueTransfer, String> {
    let (element, (_, layout)) =
        sources.element(buffer).zip(sources.info(buffer)).ok_or("it is a texture; call `write`")?;
    element.check_size(stride)?;
    let count = u32::try_from(bytes.len() / stride).unwrap_or(u32::MAX);
    let region = Region::of_elements(first, Some(count));
    region.check(&layout)?;
    let words = Texels::new(TextureFormat::R32Uint, [element.stride / 4, count, 1], bytes);
    Ok(DueTransfer::Write(region, Arc::new(words.map_err(|error| error.to_string())?)))
}

/// The copy core advises its own operations, which a texture's requests do not have.
fn advise(error: CopyError) -> String {
    match error {
        CopyError::FormatMismatch { from, to } => format!(
            "it is {from:?}, and this texture is {to:?}; give both one `format`, or convert it with `init.texture`"
        ),
        CopyError::SizeMismatch { .. } => {
            format!("{error}; give both one `size`, or resample it with `init.texture`")
        }
        CopyError::MipCountMismatch { .. } => format!("{error}; give both `mips`, or neither"),
        _ => error.to_string(),
    }
}

fn check_write(region: Region, texels: Arc<Texels>, layout: &Layout) -> Result<DueTransfer, String> {
    let given = UVec3::from(texels.size());
    let region = Region {
        size: region.size.or(Some(given.truncate())),
        layers: region.layers.or(Some(given.z)),
        ..region
    };
    let (size, format) = (region.check(layout)?, layout.format);
    if size != given {
        return Err(format!("the region's size is {size}, and theirs {given}; make the two the same"));
    }
    if texels.format() == format {
        return Ok(DueTransfer::Write(region, texels));
    }
    let range = ValueRange::of_format(format);
    let misfit = |texel: [f64; 4]| range.first_outside(texel).map(|channel| texel[channel]);
    if layout.scalar() != Scalar::Float
        && let Some(value) = texels.iter().find_map(misfit)
    {
        return Err(format!("{value} does not fit {format:?}; use a wider `format`"));
    }
    let converted = texels.converted(format).map_err(|error| error.to_string())?;
    Ok(DueTransfer::Write(region, Arc::new(converted)))
}
