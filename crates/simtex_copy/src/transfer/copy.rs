//! The three forms of a copy, and reinterpretation.

use wgpu::{CommandEncoder, Texture};

use super::Location;
use crate::validate::{Formats, locate_pair, subresource_size};
use crate::{Copier, CopyError, Extent, Place, TextureInfo, validate_copy};

impl Copier {
    /// Copies every layer and mip of `from` to `to`.
    ///
    /// # Errors
    /// Those of [`validate_copy`], and what the device cannot do (see [`Copier::support`]).
    pub fn copy(
        &mut self,
        encoder: &mut CommandEncoder,
        from: &Texture,
        to: &Texture,
    ) -> Result<(), CopyError> {
        let info = TextureInfo::from(from);
        validate_copy(info, to.into())?;
        self.check_source(from)?;
        for mip in 0..info.mips {
            self.transfer(
                encoder,
                Location::corner(from, mip),
                Location::corner(to, mip),
                info.physical_size(mip),
            )?;
        }
        Ok(())
    }

    /// Copies one layer of one mip to another of the same size.
    ///
    /// # Errors
    /// Those of [`validate_subresource`](crate::validate_subresource), and what the device cannot do.
    pub fn copy_subresource(
        &mut self,
        encoder: &mut CommandEncoder,
        from: Place<&Texture>,
        to: Place<&Texture>,
    ) -> Result<(), CopyError> {
        self.copy_region(encoder, from, to, subresource_size(&from.info(), &to.info())?)
    }

    /// Copies a region, which may span layers, between any two kinds of texture.
    ///
    /// Both places may be in one texture and may overlap: the result is as if the region were read first
    /// and written after. An empty region does nothing.
    ///
    /// # Errors
    /// Those of [`validate_region`](crate::validate_region), and what the device cannot do.
    pub fn copy_region(
        &mut self,
        encoder: &mut CommandEncoder,
        from: Place<&Texture>,
        to: Place<&Texture>,
        size: impl Into<Extent>,
    ) -> Result<(), CopyError> {
        self.copy_checked(encoder, from, to, size.into(), Formats::Equal)
    }

    /// Copies a region bit for bit between colour formats with the same bytes per block, such as
    /// `R32Float` and `Rgba8Unorm`, or `Rg32Uint` and BC1.
    ///
    /// `size` counts texels of the source. Each block of the source becomes one block of the destination.
    ///
    /// # Errors
    /// Those of [`validate_reinterpret`](crate::validate_reinterpret), and what the device cannot do.
    pub fn reinterpret(
        &mut self,
        encoder: &mut CommandEncoder,
        from: Place<&Texture>,
        to: Place<&Texture>,
        size: impl Into<Extent>,
    ) -> Result<(), CopyError> {
        self.copy_checked(encoder, from, to, size.into(), Formats::EqualBlockSize)
    }

    fn copy_checked(
        &mut self,
        encoder: &mut CommandEncoder,
        from: Place<&Texture>,
        to: Place<&Texture>,
        size: Extent,
        formats: Formats,
    ) -> Result<(), CopyError> {
        let [from_origin, to_origin] = locate_pair(&from.info(), &to.info(), size, formats)?;
        let (from, to) = (Location::new(from, from_origin), Location::new(to, to_origin));
        self.check_source(from.texture)?;
        self.capabilities.check_reinterpret_to(to.texture.format())?;
        self.check_destination(to)?;
        self.transfer(encoder, from, to, size)
    }
}
