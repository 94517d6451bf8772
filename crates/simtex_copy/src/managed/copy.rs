//! The three forms of Unity's `Graphics.CopyTexture`, and the one between formats.

use wgpu::{CommandEncoder, Origin3d};

use crate::validate::{Formats, locate_pair, subresource_size};
use crate::{Copier, CopyError, Extent, ManagedTexture, Place};

impl Copier {
    /// Copies all resident mips and layers: Unity's `CopyTexture(src, dst)`.
    ///
    /// A readable destination gets the CPU side of a readable source at once. From any other source, or
    /// from stale layers, it becomes stale.
    ///
    /// # Errors
    /// Those of [`copy`](Self::copy), for the resident sizes.
    pub fn copy_managed(
        &mut self,
        encoder: &mut CommandEncoder,
        from: &ManagedTexture,
        to: &ManagedTexture,
    ) -> Result<(), CopyError> {
        self.copy(encoder, from.texture(), to.texture())?;
        let info = from.info();
        (0..info.mips).try_for_each(|mip| {
            follow_on_cpu(Place::new(from).mip(mip), Place::new(to).mip(mip), info.physical_size(mip), true)
        })
    }

    /// Copies one layer of one resident mip: Unity's `CopyTexture` with elements and mips.
    ///
    /// The CPU sides behave as in [`copy_managed`](Self::copy_managed).
    ///
    /// # Errors
    /// Those of [`copy_subresource`](Self::copy_subresource), for the resident sizes.
    pub fn copy_managed_subresource(
        &mut self,
        encoder: &mut CommandEncoder,
        from: Place<&ManagedTexture>,
        to: Place<&ManagedTexture>,
    ) -> Result<(), CopyError> {
        let size = subresource_size(&resident(from).info(), &resident(to).info())?;
        self.copy_region(encoder, resident(from), resident(to), size)?;
        follow_on_cpu(from, to, size, true)
    }

    /// Copies a region that is given as if no mips were left out: Unity's `CopyTexture` with a rectangle.
    ///
    /// The source's origin and `size` are shifted right by the source's mip limit, and the destination's
    /// origin by the destination's. The CPU sides behave as in [`copy_managed`](Self::copy_managed), except
    /// that a compressed destination always becomes stale.
    ///
    /// # Errors
    /// Those of [`copy_region`](Self::copy_region), for the shifted numbers.
    pub fn copy_managed_region(
        &mut self,
        encoder: &mut CommandEncoder,
        from: Place<&ManagedTexture>,
        to: Place<&ManagedTexture>,
        size: impl Into<Extent>,
    ) -> Result<(), CopyError> {
        let (from, to, size) = apply_limits(from, to, size.into());
        self.copy_region(encoder, resident(from), resident(to), size)?;
        follow_on_cpu(from, to, size, !to.texture.texture().format().is_compressed())
    }

    /// Copies a region bit for bit between formats with the same bytes per block: Unity's `CopyTexture`
    /// between formats of one size. `size` counts texels of the source.
    ///
    /// Mip limits and the CPU sides behave as in [`copy_managed_region`](Self::copy_managed_region).
    ///
    /// # Errors
    /// Those of [`reinterpret`](Self::reinterpret), for the shifted numbers.
    pub fn reinterpret_managed(
        &mut self,
        encoder: &mut CommandEncoder,
        from: Place<&ManagedTexture>,
        to: Place<&ManagedTexture>,
        size: impl Into<Extent>,
    ) -> Result<(), CopyError> {
        let (from, to, size) = apply_limits(from, to, size.into());
        self.reinterpret(encoder, resident(from), resident(to), size)?;
        follow_on_cpu(from, to, size, !to.texture.texture().format().is_compressed())
    }
}

/// Takes a region from full-size texels to resident ones.
fn apply_limits<'a>(
    from: Place<&'a ManagedTexture>,
    to: Place<&'a ManagedTexture>,
    size: Extent,
) -> (Place<&'a ManagedTexture>, Place<&'a ManagedTexture>, Extent) {
    let limit = from.texture.mip_limit();
    let size = Extent { width: shift(size.width, limit), height: shift(size.height, limit), ..size };
    let [from, to] = [from, to].map(|place| {
        let limit = place.texture.mip_limit();
        place.origin(shift(place.x, limit), shift(place.y, limit))
    });
    (from, to, size)
}

fn shift(length: u32, limit: u32) -> u32 {
    length.checked_shr(limit).unwrap_or(0)
}

fn resident(place: Place<&ManagedTexture>) -> Place<&wgpu::Texture> {
    place.with(place.texture.texture())
}

/// Repeats a recorded copy on the CPU sides if `copy_pixels` and the source allow, else marks what it wrote stale.
fn follow_on_cpu(
    from: Place<&ManagedTexture>,
    to: Place<&ManagedTexture>,
    size: Extent,
    copy_pixels: bool,
) -> Result<(), CopyError> {
    if !to.texture.is_readable() || size.is_empty() {
        return Ok(());
    }
    let [from_origin, to_origin] =
        locate_pair(&resident(from).info(), &resident(to).info(), size, Formats::EqualBlockSize)?;
    let to_size = size.reinterpreted(from.texture.info().format, to.texture.info().format);
    let advance = |origin: Origin3d, layer| Origin3d { z: origin.z + layer, ..origin };

    // All is read, and the source's lock released, before anything is written: the two may be one texture.
    let source = from.texture.cpu_side().ok().filter(|_| copy_pixels);
    let read = |layer| source.as_ref()?.read(from.mip, advance(from_origin, layer), size.depth(1));
    let layers: Vec<_> = (0..size.depth).map(read).collect();
    drop(source);

    let mut destination = to.texture.cpu_side()?;
    for (layer, bytes) in (0..).zip(layers) {
        destination.write(to.mip, advance(to_origin, layer), to_size.depth(1), bytes);
    }
    Ok(())
}
