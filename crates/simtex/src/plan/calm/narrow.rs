//! Narrows render passes that are in the plan to a part of the texture.

use crate::geometry::{TexelBox, TexelSet};
use crate::plan::builder::{Loaded, PlanBuilder};
use crate::plan::{Draw, Load, Plan, Step};

/// Past so many, boxes or draws cost more than the texels between them.
const MAX_BOXES: usize = 256;
const MAX_QUADS_DRAWN: usize = 4096;

/// The part of a texture that an update draws.
#[derive(Debug)]
pub(super) enum Part {
    /// They do not overlap, since a pass may blend.
    Boxes(Vec<TexelBox>),
    Tiles(u32),
}

impl Part {
    /// Boxes that hold these, to draw so many quads through.
    pub fn disjoint(boxes: &[TexelBox], quads: usize) -> Vec<TexelBox> {
        let mut set = TexelSet::default();
        for &texels in boxes {
            set.insert(texels);
            if set.boxes().len() > MAX_BOXES.min(MAX_QUADS_DRAWN / quads.max(1)) {
                return Vec::from_iter(boxes.iter().copied().reduce(TexelBox::hull));
            }
        }
        set.take()
    }
}

impl PlanBuilder<'_> {
    /// Narrows the steps from this one on, which draw the `loaded` quads.
    pub(super) fn narrow(&mut self, first_step: usize, loaded: &Loaded<'_>, part: &Part) {
        let Plan { steps, attachments, draws, tiles, .. } = &mut *self.plan;
        let whole = TexelBox::whole(self.size.extent());
        let bounds = |quad: u32| loaded.quads[(quad - loaded.first_quad) as usize].bounds;
        for (_, step) in &mut steps[first_step..] {
            let Step::Pass(pass) = step else { continue };
            attachments[pass.attachments.clone()].iter_mut().for_each(|attached| attached.load = Load::Keep);
            let (wide, start) = (draws[pass.draws.clone()].to_vec(), draws.len());
            match *part {
                Part::Boxes(ref boxes) => {
                    pass.texels = 0;
                    for (draw, texels) in wide.iter().flat_map(|draw| boxes.iter().map(move |&at| (draw, at)))
                    {
                        let drawn = draw.quads.clone().filter_map(|quad| bounds(quad).intersection(texels));
                        pass.texels += drawn.clone().map(TexelBox::volume).sum::<u64>();
                        draws.extend(
                            drawn
                                .reduce(TexelBox::hull)
                                .map(|clip| Draw { clip: Some(clip), ..draw.clone() }),
                        );
                    }
                }
                Part::Tiles(list) => {
                    for (draw, quad) in
                        wide.iter().flat_map(|draw| draw.quads.clone().map(move |at| (draw, at)))
                    {
                        draws.push(Draw { quads: quad..quad + 1, clip: Some(bounds(quad)), ..draw.clone() });
                    }
                    tiles.uses[list as usize].shaded += pass.texels as f64 / whole.volume() as f64;
                    (pass.texels, pass.tiles) = (0, Some(list));
                }
            }
            pass.draws = start..draws.len();
        }
        // A pass without draws would be taken for a clear.
        let is_empty = |step: &Step| matches!(step, Step::Pass(pass) if pass.draws.is_empty());
        steps.extract_if(first_step.., |(_, step)| is_empty(step)).for_each(drop);
    }
}
