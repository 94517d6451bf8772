//! Mip chains.

use std::ops::Range;
use std::sync::{Mutex, PoisonError};

use wgpu::{Buffer, BufferSlice, CommandEncoder, Texture};

use super::Views;
use super::access::{Access, Route};
use super::pass::Draw;
use crate::pool::Program;
use crate::transfer::Location;
use crate::{Copier, CopyError, TextureInfo};

/// The passes that fill one texture's mips, from [`Copier::mip_chain`].
///
/// It keeps their views and bind groups, so that recording them again creates nothing on the GPU. It keeps the
/// texture alive too, so drop the two together.
#[derive(Debug)]
pub struct MipChain {
    texture: Texture,
    /// The mip and layer that each pass draws, and how.
    passes: Vec<(u32, u32, Route)>,
    by_alpha: bool,
    views: Mutex<Views>,
}

impl MipChain {
    /// Weighs each colour by its alpha, so that the colour of transparent texels does not bleed into the mips.
    /// It is for straight alpha: a premultiplied colour is weighted already.
    pub fn weighted_by_alpha(self, by_alpha: bool) -> Self {
        Self { by_alpha, ..self }
    }

    /// One for each layer of each mip after the first.
    pub fn pass_count(&self) -> usize {
        self.passes.len()
    }
}

/// Which texels of a mip a pass draws. Each texel that is drawn gets the same bits whichever is chosen.
///
/// A rectangle is four `u32`s in a vertex buffer: left, top, right and bottom in texels of mip 0, the last two
/// exclusive. It stands for every layer. A texture without `RENDER_ATTACHMENT` is always drawn whole.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum MipArea<'a> {
    /// All of them.
    All,
    /// Those that depend on some rectangles.
    Rects {
        /// The rectangles.
        rects: BufferSlice<'a>,
        /// Which of them to draw.
        instances: Range<u32>,
    },
    /// As `Rects`, with a count that is on the GPU.
    IndirectRects {
        /// The rectangles.
        rects: BufferSlice<'a>,
        /// Holds [`DrawIndirectArgs`](wgpu::util::DrawIndirectArgs) for four vertices.
        args: &'a Buffer,
        /// Where they start, in bytes.
        offset: u64,
    },
}

impl Copier {
    /// Fills every mip after the first of a 2D texture, an array, a cube or a volume.
    ///
    /// Each texel is the mean of what it covers in the mip before, so odd sizes keep the mean too. sRGB is
    /// averaged in linear light, and integers round to the nearest. A texture with one mip is left alone.
    ///
    /// The texture needs `TEXTURE_BINDING` or `COPY_SRC`, and `RENDER_ATTACHMENT` or `COPY_DST`; the first of
    /// each saves a copy, and makes views instead. For mips that change often, keep a [`MipChain`].
    ///
    /// # Errors
    /// When a usage is missing, or the format is not a renderable colour format.
    pub fn generate_mips(
        &mut self,
        encoder: &mut CommandEncoder,
        texture: &Texture,
    ) -> Result<(), CopyError> {
        let chain = self.mip_chain(texture)?;
        (0..chain.pass_count())
            .try_for_each(|index| self.record_mip_pass(encoder, &chain, index, MipArea::All))
    }

    /// Prepares the passes of [`generate_mips`](Self::generate_mips), for
    /// [`record_mip_pass`](Self::record_mip_pass).
    ///
    /// # Errors
    /// Those of [`generate_mips`](Self::generate_mips).
    pub fn mip_chain(&self, texture: &Texture) -> Result<MipChain, CopyError> {
        let (info, mut passes) = (TextureInfo::from(texture), Vec::new());
        for mip in 1..info.mips {
            let route = self.route(Location::corner(texture, mip - 1), Location::corner(texture, mip))?;
            passes.extend((0..info.texel_size(mip).depth).map(|layer| (mip, layer, route)));
        }
        Ok(MipChain { texture: texture.clone(), passes, by_alpha: false, views: Mutex::default() })
    }

    /// Records one pass of a chain. Record them in order; they may go into different submissions. An index
    /// past the last pass records nothing.
    ///
    /// # Errors
    /// Only those that come from the device.
    pub fn record_mip_pass(
        &mut self,
        encoder: &mut CommandEncoder,
        chain: &MipChain,
        index: usize,
        area: MipArea<'_>,
    ) -> Result<(), CopyError> {
        let Some(&(mip, layer, route)) = chain.passes.get(index) else { return Ok(()) };
        let (from, to) = (Location::corner(&chain.texture, mip - 1), Location::corner(&chain.texture, mip));
        let (from_size, to_size) = (from.mip_size(), to.mip_size());
        let halves = from_size == [to_size.width * 2, to_size.height * 2, to_size.depth].into();
        let program = match (chain.by_alpha, halves) {
            (true, _) => Program::AreaByAlpha,
            (false, true) => Program::Halve,
            (false, false) => Program::Area,
        };
        let Footprint { first, count, weights } = Footprint::of(layer, from_size.depth, to_size.depth);
        let (from, to) = (from.advance(0, first), to.advance(0, layer));
        let draw = Draw {
            slice_weights: weights,
            area: if route.to == Access::View { area } else { MipArea::All },
            ..Draw::new(program, from, from_size.depth(count), to, to_size.depth(1))
        };
        self.draw(encoder, &mut chain.views.lock().unwrap_or_else(PoisonError::into_inner), route, draw)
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
