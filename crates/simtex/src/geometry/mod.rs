//! Zones as texels: boxes, sets of boxes, and the pieces that a zone is drawn in. Pure arithmetic.

mod drawing;
mod footprint;
mod texel_box;
mod texel_set;

pub(crate) use drawing::{Drawing, PassTraits, Piece};
pub(crate) use footprint::Canvas;
pub(crate) use texel_box::TexelBox;
pub(crate) use texel_set::TexelSet;
