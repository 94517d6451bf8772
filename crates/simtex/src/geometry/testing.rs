//! What the unit tests share.

use glam::UVec3;
use proptest::prelude::*;

use crate::geometry::TexelBox;

pub fn seeded(cases: u32) -> ProptestConfig {
    let rng_seed = proptest::test_runner::RngSeed::Fixed(7);
    ProptestConfig { cases, rng_seed, failure_persistence: None, ..ProptestConfig::default() }
}

/// A box of at least one texel, inside `extent`.
pub fn texel_box(extent: UVec3) -> impl Strategy<Value = TexelBox> {
    let texel = || (0..extent.x, 0..extent.y, 0..extent.z).prop_map(UVec3::from);
    (texel(), texel()).prop_map(|(a, b)| TexelBox::new(a.min(b), a.max(b) + 1))
}

pub fn texels_in(TexelBox { min, max }: TexelBox) -> impl Iterator<Item = UVec3> {
    let row = move |y, z| (min.x..max.x).map(move |x| UVec3::new(x, y, z));
    (min.z..max.z).flat_map(move |z| (min.y..max.y).flat_map(move |y| row(y, z)))
}
