//! A picture at another size, on all three axes.

use wgpu::{CommandEncoder, Texture, TextureUsages};

use super::Views;
use super::pass::Draw;
use crate::describe::Scalar;
use crate::pool::Program;
use crate::support::require;
use crate::transfer::Location;
use crate::{Copier, CopyError, Extent, Place, Side, TextureInfo};

impl Copier {
    /// Stretches one region over another, so that the picture keeps its mean.
    ///
    /// An axis that shrinks is averaged by area, and one that grows is filtered linearly. Unlike in a
    /// [`blit`](Self::blit), the depths may differ: between two volumes slices are blended too, and otherwise each
    /// layer takes the nearest. Integers take the nearest texel.
    ///
    /// # Errors
    /// Those of [`blit_region`](Self::blit_region), and when both regions are in one mip. Between volumes, `from`
    /// needs `TEXTURE_BINDING`.
    pub fn resample(
        &mut self,
        encoder: &mut CommandEncoder,
        from: Place<&Texture>,
        from_size: impl Into<Extent>,
        to: Place<&Texture>,
        to_size: impl Into<Extent>,
    ) -> Result<(), CopyError> {
        let (from_size, to_size) = (from_size.into(), to_size.into());
        let from = Location::new(from, from.info().locate_texels(Side::Source, from_size)?);
        let to = Location::new(to, to.info().locate_texels(Side::Destination, to_size)?);
        require(!from.shares_mip_with(&to), to.texture.format(), "a mip cannot be resampled into itself")?;
        let route = self.route(from, to)?;
        let program = if route.scalar == Scalar::Float { Program::Resample } else { Program::Nearest };
        let blends_slices = program == Program::Resample && from.is_volume() && to.is_volume();
        if blends_slices {
            TextureInfo::from(from.texture).check_usage(Side::Source, TextureUsages::TEXTURE_BINDING)?;
        }
        if from_size.is_empty() || to_size.is_empty() {
            return Ok(());
        }

        self.begin_draws(encoder, route, from, to)?;
        let views = &mut Views::default();
        for layer in 0..to_size.depth {
            let draw =
                |from, from_size| Draw::new(program, from, from_size, to.advance(0, layer), to_size.depth(1));
            let nearest = (2 * layer + 1) * from_size.depth / (2 * to_size.depth);
            let draw = match blends_slices {
                true => Draw { to_slice: [layer, to_size.depth], ..draw(from, from_size) },
                false => draw(from.advance(0, nearest), from_size.depth(1)),
            };
            self.draw(encoder, views, route, draw)?;
        }
        Ok(())
    }
}
