//! Which texels of `previous` a quad may read.

use glam::UVec3;
use simtex_shader::Reach;

use crate::geometry::TexelBox;

/// Adds boxes that hold every texel that a pass of this reach may read while it draws `drawn`.
pub(super) fn add_reads(drawn: TexelBox, reach: Reach, extent: UVec3, reads: &mut Vec<TexelBox>) {
    match reach {
        Reach::Nothing => {}
        Reach::Anywhere => reads.push(TexelBox::whole(extent)),
        Reach::Near { radius: [0, 0, 0], .. } => reads.push(drawn),
        Reach::Near { radius, diagonal: true, wraps } => {
            add_grown(drawn, radius.into(), wraps, extent, reads)
        }
        // Leaving out the corners is what lets diagonal neighbours be drawn together.
        Reach::Near { radius, diagonal: false, wraps } => {
            for axis in UVec3::AXES {
                let arm = UVec3::from(radius) * axis;
                if arm != UVec3::ZERO {
                    add_grown(drawn, arm, wraps, extent, reads);
                }
            }
        }
    }
}

fn add_grown(drawn: TexelBox, radius: UVec3, wraps: bool, extent: UVec3, reads: &mut Vec<TexelBox>) {
    let grown = TexelBox::new(drawn.min.saturating_sub(radius), drawn.max.saturating_add(radius).min(extent));
    if !wraps {
        return reads.push(grown);
    }
    // What hangs over each side, and so comes in at the other.
    let from_low = radius.saturating_sub(drawn.min).min(extent);
    let from_high = radius.saturating_sub(extent - drawn.max).min(extent);
    let spans = |axis: usize| {
        let (start, end, side) = (grown.min[axis], grown.max[axis], extent[axis]);
        let spans = [(start, end), (0, from_high[axis].min(start)), ((side - from_low[axis]).max(end), side)];
        spans.into_iter().filter(|(start, end)| start < end)
    };
    for z in spans(2) {
        for y in spans(1) {
            reads.extend(
                spans(0).map(|x| TexelBox::new(UVec3::new(x.0, y.0, z.0), UVec3::new(x.1, y.1, z.1))),
            );
        }
    }
}

#[cfg(test)]
mod tests {
    use std::collections::HashSet;

    use proptest::prelude::*;

    use super::*;
    use crate::geometry::testing::{seeded, texel_box, texels_in};

    const EXTENT: UVec3 = UVec3::new(7, 5, 3);

    proptest! {
        #![proptest_config(seeded(128))]

        #[test]
        fn holds_just_the_texels_that_a_stencil_visits(
            drawn in texel_box(EXTENT),
            radius in [0..9u32, 0..3u32, 0..2u32],
            diagonal: bool,
            wraps: bool,
        ) {
            let mut reads = Vec::new();
            add_reads(drawn, Reach::Near { radius, diagonal, wraps }, EXTENT, &mut reads);

            let (radius, extent) = (UVec3::from(radius), EXTENT.as_ivec3());
            let offsets = texels_in(TexelBox::whole(2 * radius + 1)).map(|at| at.as_ivec3() - radius.as_ivec3());
            let mut visited = HashSet::new();
            for offset in offsets.filter(|offset| diagonal || offset.signum().abs().element_sum() <= 1) {
                visited.extend(texels_in(drawn).map(|texel| texel.as_ivec3() + offset).map(|at| {
                    if wraps { at.rem_euclid(extent) } else { at.min(extent - 1).max(glam::IVec3::ZERO) }.as_uvec3()
                }));
            }
            prop_assert_eq!(reads.into_iter().flat_map(texels_in).collect::<HashSet<_>>(), visited);
        }
    }
}
