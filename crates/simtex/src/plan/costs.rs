//! What copying costs on the adapter at hand. Prices count in texels moved.

use wgpu::TextureFormat;

use crate::device::{Capabilities, Layout};
use crate::geometry::TexelBox;
use crate::settings::{CostModel, Options, TextureSize};

#[derive(Clone, Copy, Debug)]
pub(super) struct Adapter {
    pub cost_model: CostModel,
    /// It has what it takes to list tiles and to draw them.
    pub tracks_tiles: bool,
    /// A pass that replaces everything gains from not loading its attachment.
    pub loading_costs: bool,
    /// Along one axis of a dispatch.
    pub max_workgroups: u32,
}

impl Adapter {
    pub fn new(options: &Options, capabilities: &Capabilities) -> Self {
        let cost_model = options.cost_model.unwrap_or(capabilities.cost_model);
        // In software, the clear that takes the load's place writes every texel.
        let loading_costs = cost_model == CostModel::Card && !options.reference;
        let max_workgroups = capabilities.limits.max_compute_workgroups_per_dimension;
        Self { cost_model, tracks_tiles: capabilities.tracks_tiles(), loading_costs, max_workgroups }
    }
}

impl Default for Adapter {
    fn default() -> Self {
        Self::new(&Options::default(), &Capabilities::default())
    }
}

/// The prices for one texture.
#[derive(Clone, Copy, Debug)]
pub(super) struct Prices {
    /// Starting a copy command, with the barrier before it.
    transfer: u64,
    /// Where an instanced draw can copy the texture's boxes.
    draw: Option<DrawPrices>,
}

#[derive(Clone, Copy, Debug)]
struct DrawPrices {
    pass: u64,
    instance: u64,
    texel: u64,
}

impl Prices {
    pub fn new(model: CostModel, layout: &Layout) -> Self {
        let prices = match model {
            // A barrier drains the GPU for some microseconds, in which it could have moved 256² texels.
            CostModel::Card => {
                Self { transfer: 1 << 16, draw: Some(DrawPrices { pass: 1 << 16, instance: 64, texel: 1 }) }
            }
            // A copy is a `memcpy`, and a render pass wakes the worker threads.
            CostModel::Software => Self {
                transfer: 1 << 12,
                draw: Some(DrawPrices { pass: 1 << 17, instance: 1 << 11, texel: 4 }),
            },
        };
        let can_draw = matches!(layout.size, TextureSize::D2(..))
            && !layout.is_buffer
            && survives_a_shader(layout.format);
        if can_draw { prices } else { prices.without_draws() }
    }

    pub fn can_draw(&self) -> bool {
        self.draw.is_some()
    }

    pub fn without_draws(self) -> Self {
        Self { draw: None, ..self }
    }

    /// The price of copying these boxes in one step.
    pub fn of(&self, boxes: &[TexelBox]) -> u64 {
        self.by_draw(boxes).unwrap_or(u64::MAX).min(self.by_transfers(boxes))
    }

    pub fn prefers_draw(&self, boxes: &[TexelBox]) -> bool {
        self.by_draw(boxes).is_some_and(|price| price < self.by_transfers(boxes))
    }

    /// Replaces neighbours in the list, or all of it, by their hull where that is cheaper.
    pub fn merge(&self, boxes: &mut Vec<TexelBox>) {
        let per_box = match self.draw {
            Some(draw) if self.prefers_draw(boxes) => draw.instance / draw.texel,
            _ => self.transfer,
        };
        boxes.dedup_by(|next, kept| {
            let merges = kept.hull(*next).volume() <= kept.volume() + next.volume() + per_box;
            if merges {
                *kept = kept.hull(*next);
            }
            merges
        });
        if let Some(hull) = boxes.iter().copied().reduce(TexelBox::hull)
            && self.of(&[hull]) <= self.of(boxes)
        {
            *boxes = vec![hull];
        }
    }

    fn by_transfers(&self, boxes: &[TexelBox]) -> u64 {
        boxes.iter().map(|texels| self.transfer + texels.volume()).sum()
    }

    fn by_draw(&self, boxes: &[TexelBox]) -> Option<u64> {
        let DrawPrices { pass, instance, texel } = self.draw?;
        Some(pass + boxes.iter().map(|texels| instance + texel * texels.volume()).sum::<u64>())
    }
}

/// Loading a texel and storing it again gives the same bits. sRGB is converted both ways, and a signed normalised
/// format has two codes for -1.
fn survives_a_shader(format: TextureFormat) -> bool {
    use TextureFormat::*;
    !format.is_srgb()
        && !matches!(format, R8Snorm | Rg8Snorm | Rgba8Snorm | R16Snorm | Rg16Snorm | Rgba16Snorm)
}
