//! Zones as texels: boxes, sets of boxes, and the quads that a zone is drawn in. Pure arithmetic.

mod draw_list;
mod footprint;
#[cfg(test)]
pub(crate) mod testing;
mod texel_box;
mod texel_set;
mod zone_checks;
mod zone_params;

pub(crate) use draw_list::{
    COUNT_BINDING, Count, DrawList, KernelTraits, MeshSize, PassOutput, PassTraits, PreviousRead,
    STORE_LOCATION, ZonePass, ZoneQuad,
};
pub(crate) use footprint::Canvas;
pub(crate) use texel_box::TexelBox;
pub(crate) use texel_set::TexelSet;
pub(crate) use zone_checks::check_zone;
pub(crate) use zone_params::{MaterialParams, ParamBlock, ParamSlice, ZoneParams};
