//! Mip chains.

use wgpu::{CommandEncoder, Texture};

use super::access::Access;
use super::pass::Draw;
use crate::pool::Program;
use crate::transfer::Site;
use crate::{Copier, CopyError};

impl Copier {
    /// Fills every mip after the first of a 2D texture, an array, a cube or a volume.
    ///
    /// Each texel is the mean of what it covers in the mip before, so odd sizes keep the mean too. sRGB is
    /// averaged in linear light, and integers round to the nearest. A texture with one mip is left alone.
    ///
    /// The texture needs `COPY_SRC` or `TEXTURE_BINDING`, and `COPY_DST` or `RENDER_ATTACHMENT`. With both
    /// copy usages, a repeated call creates nothing on the GPU. Without them it makes views for each mip.
    ///
    /// # Errors
    /// When a usage is missing, or the format is not a renderable colour format.
    pub fn generate_mips(
        &mut self,
        encoder: &mut CommandEncoder,
        texture: &Texture,
    ) -> Result<(), CopyError> {
        if texture.mip_level_count() == 1 {
            return Ok(());
        }
        let plan = self.plan(Site::corner(texture, 0), Site::corner(texture, 1), Access::Scratch)?;
        for mip in 1..texture.mip_level_count() {
            let (from, to) = (Site::corner(texture, mip - 1), Site::corner(texture, mip));
            let (from_size, to_size) = (from.mip_size(), to.mip_size());
            let halves = from_size == [to_size.width * 2, to_size.height * 2, to_size.depth].into();
            let program = if halves { Program::Halve } else { Program::Area };
            for layer in 0..to_size.depth {
                let Footprint { first, count, weights } =
                    Footprint::of(layer, from_size.depth, to_size.depth);
                let (from, to) = (from.advance(0, first), to.advance(0, layer));
                let draw = Draw::new(program, from, from_size.depth(count), to, to_size.depth(1));
                self.draw(encoder, plan, Draw { slice_weights: weights, ..draw });
            }
        }
        Ok(())
    }
}

/// The layers that one layer of the next mip covers: itself in an array, and up to three in a volume.
#[derive(Debug, PartialEq)]
struct Footprint {
    first: u32,
    count: u32,
    weights: [f32; 4],
}

impl Footprint {
    fn of(layer: u32, from_depth: u32, to_depth: u32) -> Self {
        // In these units a source layer is `to_depth` thick, and a destination layer `from_depth`.
        let (start, end) = (layer * from_depth, (layer + 1) * from_depth);
        let first = start / to_depth;
        let weights = [0, 1, 2, 3].map(|index| {
            let low = (first + index) * to_depth;
            (low + to_depth).min(end).saturating_sub(low.max(start)) as f32 / from_depth as f32
        });
        Self { first, count: end.div_ceil(to_depth) - first, weights }
    }
}

#[cfg(test)]
mod tests {
    use super::Footprint;

    #[test]
    fn an_array_layer_covers_itself() {
        assert_eq!(Footprint::of(4, 6, 6), Footprint { first: 4, count: 1, weights: [1.0, 0.0, 0.0, 0.0] });
    }

    #[test]
    fn slices_of_an_odd_volume_share_the_one_between() {
        assert_eq!(Footprint::of(0, 5, 2), Footprint { first: 0, count: 3, weights: [0.4, 0.4, 0.2, 0.0] });
        assert_eq!(Footprint::of(1, 5, 2), Footprint { first: 2, count: 3, weights: [0.2, 0.4, 0.4, 0.0] });
    }
}
