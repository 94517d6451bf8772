//! The scaled, filtered, converting copy.

use wgpu::{CommandEncoder, Texture};

use super::Views;
use super::pass::Draw;
use crate::pool::Program;
use crate::transfer::{Location, in_safe_order};
use crate::{Copier, CopyError, Extent, Place, Side, TextureInfo};

/// How a blit finds the value between texels.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Filter {
    /// The texel under the pixel's centre.
    Nearest,
    /// A blend of the four nearest texels of the source region. It works for every format, and rounds
    /// integers to the nearest.
    #[default]
    Linear,
}

impl Copier {
    /// Stretches the largest mip of `from` over that of `to`, layer for layer, and converts the format.
    ///
    /// # Errors
    /// Those of [`blit_region`](Self::blit_region).
    pub fn blit(
        &mut self,
        encoder: &mut CommandEncoder,
        from: &Texture,
        to: &Texture,
        filter: Filter,
    ) -> Result<(), CopyError> {
        let size = |texture| TextureInfo::from(texture).size;
        self.blit_region(encoder, from.into(), size(from), to.into(), size(to), filter)
    }

    /// Stretches one region over another, layer for layer, and converts the format.
    ///
    /// sRGB is filtered in linear light, a compressed source is decoded and a multisampled one is resolved.
    /// The regions may overlap. The source needs `TEXTURE_BINDING` or `COPY_SRC`, and the destination
    /// `RENDER_ATTACHMENT` or `COPY_DST`; the first of each saves a copy.
    ///
    /// # Errors
    /// When a region does not fit, the layer counts differ, a usage is missing, the destination is
    /// multisampled or not renderable, or the formats do not hold the same type of number.
    pub fn blit_region(
        &mut self,
        encoder: &mut CommandEncoder,
        from: Place<&Texture>,
        from_size: impl Into<Extent>,
        to: Place<&Texture>,
        to_size: impl Into<Extent>,
        filter: Filter,
    ) -> Result<(), CopyError> {
        let (from_size, to_size) = (from_size.into(), to_size.into());
        let from = Location::new(from, from.info().locate_texels(Side::Source, from_size)?);
        let to = Location::new(to, to.info().locate_texels(Side::Destination, to_size)?);
        if from_size.depth != to_size.depth {
            return Err(CopyError::SizeMismatch { from: from_size, to: to_size });
        }
        let route = self.route(from, to)?;
        if from_size.is_empty() || to_size.is_empty() {
            return Ok(());
        }

        let program = match filter {
            _ if from_size == to_size => Program::Copy,
            Filter::Nearest => Program::Nearest,
            Filter::Linear => Program::Linear,
        };
        self.begin_draws(encoder, route, from, to)?;
        let views = &mut Views::default();
        for layer in in_safe_order(0..to_size.depth, from.shares_mip_with(&to) && to.origin.z > from.origin.z)
        {
            let (from, to) = (from.advance(0, layer), to.advance(0, layer));
            let draw = Draw::new(program, from, from_size.depth(1), to, to_size.depth(1));
            self.draw(encoder, views, route, draw)?;
        }
        Ok(())
    }
}
